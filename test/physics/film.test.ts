import { describe, expect, test } from 'vitest';
import { cases } from 'plummet';
import { Film } from '#src/physics/film/film.js';

const setup = cases.ptfe6.with({
  ball: { radius: 0.002, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3, roughness: 2e-7 },
  fluid: { viscosity: 0.04 },
  floor: { youngsModulus: 7e10, poissonRatio: 0.22 },
});
const modulus = 1 / (0.91 / 2e11 + (1 - 0.22 ** 2) / 7e10);
const filmOf = (options, own = setup) =>
  new Film(own, { film: 'elastic', filmRings: 24, ambientPressure: 101325, ...options });

/** One short step of backward Euler from an undeformed film. */
function solved(film, height, velocity, rate = 1e6) {
  const deformation = new Float64Array(film.rings.count);
  const approach = { height, velocity, rate, past: deformation.slice() };
  film.solve(approach, deformation);
  return { approach, deformation, fluid: film.rings.total(film.reynolds.pressure), asperities: film.contactForce };
}

test("the asperities' force and pressure are Hertz's, and converge", () => {
  const depth = 1.5e-6;
  const [coarse, fine] = [12, 48].map((filmRings) => {
    const film = filmOf({ film: 'rigid', filmRings });
    const { asperities } = solved(film, 2e-7 - depth, 0);
    expect(film.asperityPressure[2] / (((2 * modulus) / Math.PI) * Math.sqrt(depth / 0.002))).toBeCloseTo(1, 1);
    return Math.abs(asperities / ((4 / 3) * modulus * Math.sqrt(0.002) * depth ** 1.5) - 1);
  });
  expect(fine).toBeLessThan(3e-4);
  expect(fine).toBeLessThan(coarse / 4);
});

test.each([1e-7, 1e-6, 1e-5])("a round ball at a gap of %f m meets Reynolds' force", (gap) => {
  expect(Math.abs(filmOf().rigidForce(gap, -0.3) / ((6 * Math.PI * 0.04 * 0.002 ** 2 * 0.3) / gap) - 1)).toBeLessThan(
    0.012,
  );
});

test('a power-law film resists as its exact lubrication solution does, within 3 %', () => {
  const [n, gap, speed, radius] = [0.6, 1e-7, 0.1, 0.002];
  const film = filmOf({}, setup.with({ laws: { viscosity: 'viscosity * shearRate^(n - 1)', constants: { n } } }));
  // F = ∫ π r² (−p′) dr, where the flow through a slit gives −p′ = (2μ/h) ((2n + 1) r V / (n h²))^n.
  let exact = 0;
  for (let r = 1e-8; r < film.rings.edges.at(-1); r *= 1.001) {
    const h = gap + r ** 2 / (2 * radius);
    exact += Math.PI * r ** 2 * ((2 * 0.04) / h) * (((2 * n + 1) * r * speed) / (n * h * h)) ** n * 0.001 * r;
  }
  expect(Math.abs(film.rigidForce(gap, -speed) / exact - 1)).toBeLessThan(0.03);
});

describe('a film that is pulled apart', () => {
  const pulled = (ambientPressure) => {
    const film = filmOf({ film: 'rigid', ambientPressure });
    return { ...solved(film, 1e-6, 0.3), pressure: film.reynolds.pressure };
  };

  test('tears at the ambient pressure, and holds the ball with the exact force', () => {
    const { fluid, pressure } = pulled(1e5);
    // Outside a cavity whose rim has the thickness c and no gradient, p = −3μVa (1/h² − 2c/3h³). So the suction at the
    // rim is μVa/c², and the force 2πa ∫ p dh is −2πa p_ambient (3c − gap), less what lies beyond the last ring.
    const rim = Math.sqrt((0.04 * 0.3 * 0.002) / 1e5);
    expect(Math.min(...pressure)).toBe(-1e5);
    expect(Math.abs(fluid / (-2 * Math.PI * 0.002 * 1e5 * (3 * rim - 1e-6)) - 1)).toBeLessThan(0.02);
  });

  test('pulls far harder if it cannot tear', () => {
    expect(pulled(null).fluid / pulled(1e5).fluid).toBeGreaterThan(10);
  });
});

test.each([
  ['elastic', 6e-7, -0.3],
  ['elastic', -1e-6, -0.01],
  ['rigid', -1e-6, -0.2],
  ['elastic', 3e-7, 0.3],
])('the slopes of the %s film at a height of %f m are those of differences', (kind, height, velocity) => {
  const film = filmOf({ film: kind });
  const rate = height < 0 ? 1e4 : 1e6;
  const [ahead, behind] = [1e-7, -1e-7].map((change) => solved(film, height + change / rate, velocity + change, rate));
  const slopes = film.slopes(solved(film, height, velocity, rate).approach);
  const size = Math.abs(slopes.fluid) + Math.abs(slopes.asperities);
  for (const part of ['fluid', 'asperities'])
    expect(Math.abs(slopes[part] - (ahead[part] - behind[part]) / 2e-7)).toBeLessThan(1e-4 * size);
});
