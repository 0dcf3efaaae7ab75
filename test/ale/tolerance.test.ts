import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { compute, convergedOf } from './support';

test.each([
  ['stationary', 1e-4],
  ['moving-sphere', 1e-2],
  ['rubber22', 1e-2],
])('the error estimates for %s meet a tolerance of %f, and cover the true error', async (name, tolerance) => {
  const { quantities, errors, command } = await compute(cases[name], { tolerance });
  expect(Object.keys(errors)).toEqual(Object.keys(quantities));
  for (const [key, converged] of Object.entries(convergedOf(cases[name]))) {
    expect(Math.abs(quantities[key] - converged), key).toBeLessThan(errors[key]);
    expect(errors[key], key).toBeLessThan(tolerance * Math.abs(converged));
  }
  expect(command).toContain(`--tolerance ${tolerance}`);
});

test("a user's settings are refined too, and a tolerance out of reach is said to be", async () => {
  const run = await compute(cases.stationary, { tolerance: 1e-9, settings: { degree: 2, refinement: 0.5 } });
  expect(run.settings).toMatchObject({ degree: 8, refinement: 0.5 });
  expect(Math.abs(run.quantities.force - convergedOf(cases.stationary).force)).toBeLessThan(run.errors.force);
  expect(run.warnings.at(-1).message).toMatch(/not met for force/);
});

test('a bad tolerance, or a method without estimates, is refused', async () => {
  await expect(compute(cases.stationary, { tolerance: -1 })).rejects.toThrow(/tolerance is a relative error/);
  await expect(compute(cases.rubber22, { tolerance: 0.1, method: 'fsi' })).rejects.toThrow(/no error estimate/);
});
