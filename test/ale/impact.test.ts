import { describe, expect, test } from 'vitest';
import { cases, InputError } from 'plummet';
import { ballMass } from '#src/cases/scales.js';
import { filmChart } from '#src/views/chart/film.js';
import { compute, energyDefect, rowsOf } from './support';

const SPEED = 0.426;
/** Steel thrown at a rigid floor from 0.02 radii, in a fluid of almost no inertia. */
const thrown = cases.rubber22.with({
  tank: { radius: 0.02, height: 0.04 },
  fluid: { density: 1, viscosity: 0.04 },
  gravity: 1e-6,
  ball: { radius: 0.002, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3, roughness: 2e-7, restitution: 1 },
  release: { gap: 4e-5, velocity: [0, 0, -SPEED] },
});
const coarseFlow = { degree: 3 };

/** The row, by interpolation, at which the undeformed ball passes a height on its way down or up. */
function passing(rows, height, direction) {
  const above = rows.map((row) => row.gap - row.indentation - height);
  const i = rows.findIndex((row, at) => row.velocity * direction > 0 && above[at] * above[at - 1] <= 0 && at > 1);
  const between = (name) =>
    rows[i - 1][name] + ((rows[i][name] - rows[i - 1][name]) * above[i - 1]) / (above[i - 1] - above[i]);
  return { time: between('time'), velocity: between('velocity') };
}

test.each([
  ['elastic', 0.761],
  ['rigid', 0.686],
])(
  'through the %s film a steel ball comes back with %f of its speed, as in an independent model',
  async (film, share) => {
    const run = await compute(thrown, { until: 3e-4, settings: { ...coarseFlow, film } });
    expect(Math.abs(passing(rowsOf(run), 4e-5, 1).velocity / SPEED - share)).toBeLessThan(0.007);
    expect(energyDefect(rowsOf(run))).toBeLessThan(1e-3);
    expect(run.warnings).toEqual([]);
    expect(filmChart(run, { quantity: 'pressure' }).series).toHaveLength(6);
  },
);

test('a film that cannot tear holds the ball back', async () => {
  const rows = rowsOf(await compute(thrown, { until: 3e-4, resolution: 'draft', settings: { ambientPressure: null } }));
  expect(rows.at(-1).velocity / SPEED).toBeLessThan(0.65);
});

describe('with almost no fluid', () => {
  const dry = thrown.with({ fluid: { density: 0.01, viscosity: 1e-7 }, release: { gap: 4e-6 } });
  const glass = { youngsModulus: 7e10, poissonRatio: 0.22 };

  test.each([
    ['a rigid floor', undefined, 2e11 / 0.91],
    ['glass', glass, 1 / (0.91 / 2e11 + (1 - 0.22 ** 2) / 7e10)],
  ])('an impact on %s lasts as long, and indents as far, as Hertz found', async (_, floor, modulus) => {
    const rows = rowsOf(await compute(dry.with({ floor }), { until: 4e-5, settings: coarseFlow }));
    const [mass, { radius, roughness }] = [ballMass(dry.ball), dry.ball];
    const duration = passing(rows, roughness, 1).time - passing(rows, roughness, -1).time;
    const deepest = Math.max(...rows.map(({ indentation }) => indentation));
    expect(Math.abs(duration / (2.868 * (mass ** 2 / (radius * modulus ** 2 * SPEED)) ** 0.2) - 1)).toBeLessThan(1e-3);
    expect(Math.abs(deepest / ((15 * mass * SPEED ** 2) / (16 * modulus * Math.sqrt(radius))) ** 0.4 - 1)).toBeLessThan(
      1e-3,
    );
  });

  test.each([
    [0.3, 5e-3],
    [0.8, 1e-3],
  ])('the ball has its dry restitution of %f, to %f', async (restitution, limit) => {
    const rows = rowsOf(await compute(dry.with({ ball: { restitution } }), { until: 4e-5, settings: coarseFlow }));
    expect(Math.abs(rows.at(-1).velocity / SPEED - restitution)).toBeLessThan(limit);
  });
});

test('a ball too soft for half-spaces is pointed out', async () => {
  const jelly = cases.rubber22.with({ ball: { youngsModulus: 2e4, restitution: 0.9001 }, release: { gap: 0.02 } });
  const { warnings } = await compute(jelly, { until: 'rebound', resolution: 'draft' });
  expect(warnings.map(({ code }) => code)).toContain('large-indentation');
});

test.each([
  [{ floor: { youngsModulus: 1e9 } }, { method: 'fsi' }, /fsi cannot take floor.youngsModulus/],
  [{ laws: { contact: '0' } }, { settings: { film: 'elastic' } }, /laws.contact replaces the elasticity/],
])('%o with %o is refused', async (changes, options, message) => {
  await expect(compute(thrown.with(changes), options)).rejects.toThrow(InputError);
  await expect(compute(thrown.with(changes), options)).rejects.toThrow(message);
});
