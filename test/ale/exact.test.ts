import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { Spline } from '#src/analysis/spline.js';
import { ballVolume, netWeight } from '#src/cases/scales.js';
import { compute, rowsOf } from './support';

const radius = 0.001;
const creeping = cases.rubber22.with({
  fluid: { viscosity: 10 },
  ball: { radius, roughness: 1e-4 * radius, youngsModulus: 1e12 },
});
const stokesSpeed = netWeight(creeping) / (6 * Math.PI * 10 * radius);

test.each([
  [0.1, 0.792],
  [0.2, 0.595],
  [0.3, 0.422],
])('a ball %f times as wide as its tube creeps at %f of the Stokes speed', async (ratio, factor) => {
  const tube = radius / ratio;
  const setup = creeping.with({ tank: { radius: tube, height: 12 * tube }, release: { gap: 6 * tube } });
  const rows = rowsOf(await compute(setup, { until: radius / stokesSpeed }));
  expect(-rows.at(-1).velocity / stokesSpeed).toBeCloseTo(factor, 3);
});

function brenner(gap) {
  const alpha = Math.acosh(1 + gap / radius);
  let sum = 0;
  for (let n = 1; n * alpha < 20; n++) {
    const m = 2 * n + 1;
    const ratio =
      (2 * Math.sinh(m * alpha) + m * Math.sinh(2 * alpha)) /
      (4 * Math.sinh((m * alpha) / 2) ** 2 - (m * Math.sinh(alpha)) ** 2);
    sum += ((n * (n + 1)) / ((m - 2) * (m + 2))) * (ratio - 1);
  }
  return (4 / 3) * Math.sinh(alpha) * sum;
}

test("the drag toward the floor is Brenner's, from a gap of one radius to a thousandth", async () => {
  const setup = creeping.with({ tank: { radius: 100 * radius, height: 100 * radius }, release: { gap: 1.2 * radius } });
  const rows = rowsOf(await compute(setup, { until: (10 * radius) / stokesSpeed })).slice(1);
  const errors = rows
    .filter(({ gap }) => gap < 1.1 * radius && gap > 0.9e-3 * radius)
    .map(({ gap, velocity, force }) => Math.abs(force / (-6 * Math.PI * 10 * radius * velocity * brenner(gap)) - 1));
  expect(rows.at(-1).gap).toBeLessThan(1e-3 * radius);
  expect(errors.length).toBeGreaterThan(20);
  // Below about 0.005 radii Reynolds' equation takes over from the mesh.
  const onMesh = rows.filter(({ gap }) => gap < 1.1 * radius && gap > 6e-3 * radius).length;
  expect(Math.max(...errors.slice(0, onMesh))).toBeLessThan(2e-4);
  expect(Math.max(...errors)).toBeLessThan(2e-3);
});

test('a nearly buoyant ball starts with the added mass of half the displaced fluid', async () => {
  const setup = cases.rubber22.with({
    tank: { radius: 0.5, height: 1 },
    ball: { density: 1142 },
    release: { gap: 0.5 },
  });
  const rows = rowsOf(await compute(setup, { until: 0.01, settings: { timeStep: 2e-4, refinement: 2 } }));
  const velocity = new Spline(
    rows.map((row) => row.time),
    rows.map((row) => row.velocity),
  );
  const addedMass = (time) => (netWeight(setup) / -velocity.slope(time) / ballVolume(setup.ball) - 1142) / 1141;
  // The history force adds a term in √t, which two times eliminate.
  expect(2 * addedMass(0.002) - addedMass(0.008)).toBeCloseTo(0.5, 2);
});
