import { describe, expect, test } from 'vitest';
import { cases, convergence, recorded } from 'plummet';
import { referencesFor } from '#src/analysis/references.js';
import { compute, convergedOf, expectWithin } from './support';

test('the stationary force at fine is converged to 2e-7', async () => {
  const { quantities } = await compute(cases.stationary, { resolution: 'fine' });
  expectWithin(quantities, convergedOf(cases.stationary), { force: 2e-7 });
});

test('the moving sphere at fine has its maximum to 1e-5, and the time of that to 0.1 ms', async () => {
  const { quantities } = await compute(cases.movingSphere, { resolution: 'fine', until: 5 });
  expectWithin(quantities, convergedOf(cases.movingSphere), { forceMax: 1e-5, timeOfMax: 1e-4 / 4.1 });
});

describe.each(['rubber22', 'ptfe6'])('%s', (name) => {
  test.each([
    ['draft', { tStar: 1.5e-3, vStar: 4e-3, fStar: 2e-3 }],
    ['standard', { tStar: 2e-5, vStar: 8e-5, fStar: 2e-4 }],
  ])('falls as the converged solution does at %s', async (resolution, limits) => {
    expectWithin((await compute(cases[name], { resolution })).quantities, convergedOf(cases[name]), limits);
  });
});

describe("the paper's discretisation", () => {
  test('converges to the stationary force at fourth order', async () => {
    const runs = [];
    for (const refinement of [0.5, 1, 2])
      runs.push(await compute(cases.stationary, { resolution: 'paper-1', settings: { refinement } }));
    const { order, extrapolated } = convergence(runs).of('force');
    expect(order).toBeGreaterThan(3);
    expectWithin({ force: extrapolated }, convergedOf(cases.stationary), { force: 1e-5 });
  });

  test('still gives the recorded first row for Rubber22', async () => {
    const { quantities } = await compute(cases.rubber22, { resolution: 'paper-1' });
    expectWithin(quantities, (await recorded('ale-rubber22-paper-1')).quantities, {
      tStar: 1e-6,
      vStar: 1e-6,
      fStar: 1e-5,
    });
  });

  test.each([
    ['rubber22', { tStar: 1e-4, vStar: 2e-4, fStar: 4e-4 }],
    ['ptfe6', { tStar: 1e-4, vStar: 2e-4, fStar: 4e-4 }],
    ['moving-sphere', { forceMax: 1e-4, timeOfMax: 3e-4 }],
  ])("is within 4e-4 of the paper's third row, as recorded for %s", async (name, limits) => {
    const row = referencesFor(cases[name], 'ale').find(({ origin, row }) => origin === 'paper' && row === '3');
    expectWithin((await recorded(`ale-${name}-paper-3`)).quantities, row.quantities, limits);
  });

  test('refuses what its map cannot hold', async () => {
    await expect(compute(cases.rubber22, { resolution: 'paper-1', until: 'rebound' })).rejects.toThrow(
      /one radius above the floor/,
    );
    await expect(compute(cases.rubber22.with({ tank: { radius: 0.02 } }), { resolution: 'paper-1' })).rejects.toThrow(
      /ball\.radius/,
    );
  });

  test('says when its map folds, and keeps the trajectory so far', async () => {
    const low = cases.rubber22.with({ release: { gap: 0.03 } });
    const error = await compute(low, { resolution: 'paper-1', until: 1, settings: { refinement: 0.5 } }).catch(
      (thrown) => thrown,
    );
    expect(error.message).toMatch(/at t = 0\.\d+ s.* map folds/);
    expect(error.run.quantities.vStar).toBeLessThan(0);
  });
});

test('a thrown ball shares its momentum with the added mass, rises and falls back', async () => {
  const thrown = cases.rubber22.with({ release: { gap: 0.05, velocity: [0, 0, 0.2] } });
  const run = await compute(thrown, { resolution: 'draft' });
  expect(run.trajectory.get(1).velocity / 0.2).toBeCloseTo(1361 / (1361 + 1141 / 2), 1);
  expect(Math.max(...run.trajectory.getChild('gap'))).toBeGreaterThan(0.054);
  expect(run.quantities.vStar).toBeLessThan(0);
});

test('a ball thrown against the lid ends with a message that says so', async () => {
  const thrown = cases.rubber22.with({ ball: { density: 7800 }, release: { gap: 0.175, velocity: [0, 0, 1] } });
  await expect(compute(thrown, { resolution: 'draft' })).rejects.toThrow(/reaches the lid/);
});
