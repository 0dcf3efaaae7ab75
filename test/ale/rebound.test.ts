import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { stokesNumber } from '#src/cases/scales.js';
import { compute, energyDefect, peaksOf, rowsOf, steelInOil } from './support';

test('a ball bounces ever lower and comes to rest on its roughness, with its energy accounted for', async () => {
  const setup = cases.ptfe6.with({ release: { gap: 0.012 } });
  const rows = rowsOf(await compute(setup, { resolution: 'draft', until: 'rest' }));
  const peaks = peaksOf(rows);
  expect(peaks.length).toBeGreaterThan(1);
  expect(peaks).toEqual(peaks.toSorted((a, b) => b - a));
  expect(Math.min(...rows.map(({ gap }) => gap))).toBe(setup.ball.roughness);
  expect(rows.at(-1).gap).toBe(setup.ball.roughness);
  expect(energyDefect(rows)).toBeLessThan(0.015);
});

test('there is no visible bounce at a Stokes number of 10', async () => {
  const setup = steelInOil.with({ fluid: { viscosity: 0.066 }, release: { gap: 0.03 } });
  const run = await compute(setup, { resolution: 'draft', until: 'rebound' });
  const speed = Math.max(...rowsOf(run).map(({ velocity }) => -velocity));
  expect(stokesNumber(setup, speed)).toBeGreaterThan(9.5);
  expect(run.quantities.dJump ?? 0).toBeLessThan(0.02 * 2 * setup.ball.radius);
});

test('a smooth ball is refused a run to the floor', async () => {
  const smooth = cases.ptfe6.with({ ball: { roughness: 0 } });
  await expect(compute(smooth, { until: 'rebound' })).rejects.toThrow(
    /ball\.roughness is 0 m, but .* at least 3\.0e-9 m/,
  );
});

test('a rubber ball leaves the floor under the step control of standard', async () => {
  const low = cases.rubber22.with({ release: { gap: 0.015 } });
  const run = await compute(low, { until: 'rebound', settings: { degree: 4, refinement: 0.7 } });
  expect(run.quantities.dJump).toBeGreaterThan(1e-3);
  expect(energyDefect(rowsOf(run))).toBeLessThan(0.005);
});
