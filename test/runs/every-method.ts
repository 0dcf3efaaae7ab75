// Checks that hold for every method. The quick and the slow tests run them at different sizes.
import { setTimeout as sleep } from 'node:timers/promises';
import { randomLcg } from 'd3-random';
import fc from 'fast-check';
import { expect } from 'vitest';
import { cases, InputError, loadRun } from 'plummet';
import { assignUnchecked } from '#src/cases/edit.js';
import { parametersOf } from '#src/cases/parameters.js';
import { methods } from '#src/methods/registry.js';
import { listCache } from '#src/runs/cache/store.js';
import { drive } from '#src/runs/driver.js';
import { planSolve } from '#src/runs/plan.js';
import { Recording } from '#src/runs/recording.js';
import { column, plummet, scratch, startPlummet } from './support.js';

export const methodNames = Object.keys(methods);

/** Kills a solve that checkpoints at every step, each time at a random moment after it has got further. */
export async function solveBothWays(flags, kills) {
  const random = randomLcg(0.5);
  const [straight, resumed] = [scratch(), scratch()];
  expect((await plummet('solve', ...flags, '--no-cache', '--out', straight)).code).toBe(0);
  const reference = await loadRun(straight);
  const latest = () =>
    listCache(process.env.PLUMMET_CACHE_DIR)
      .find(({ kind }) => kind === 'checkpoint')
      ?.used.getTime();

  for (let kill = 0; kill < kills; kill++) {
    const before = latest();
    const { child, ended } = startPlummet(['solve', ...flags], { PLUMMET_CHECKPOINT_SECONDS: '0' });
    while (latest() === before && child.exitCode === null) await sleep(5);
    await sleep((random() * 1000 * reference.seconds) / (4 * kills));
    // Every other kill waits for a write to be under way.
    const writes = () => listCache(process.env.PLUMMET_CACHE_DIR).filter(({ kind }) => kind === 'partial').length;
    for (let tries = 0, scraps = writes(); kill % 2 === 1 && writes() <= scraps && tries < 500; tries++);
    child.kill('SIGKILL');
    await ended;
    expect(child.signalCode, 'the solve ended before it was killed').toBe('SIGKILL');
  }
  const { code, stderr } = await plummet('solve', ...flags, '--out', resumed);
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/resumed from a checkpoint/);
  expect(stderr).not.toContain('damaged');
  return [reference, await loadRun(resumed)];
}

export function expectSameRun(reference, resumed, tolerance) {
  for (const name of ['time', 'gap', 'velocity']) {
    const [expected, actual] = [reference, resumed].map((run) => column(run.trajectory, name));
    const scale = Math.max(...expected.map(Math.abs));
    expect(Math.abs(actual.at(-1) - expected.at(-1)), name).toBeLessThanOrEqual(tolerance * scale);
  }
  expect(Object.keys(resumed.quantities)).toEqual(Object.keys(reference.quantities));
}

const logUniform = (low, high) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => Math.min(high, low * (high / low) ** (step / 1000)));
const share = fc.oneof(logUniform(1e-4, 0.999), logUniform(0.1, 0.9));

/** Cases from all over the schema's range, with the lengths drawn as shares so that most fit their tank. */
const anyCase = fc
  .constantFrom(cases.rubber22, cases.rubber22, cases.stationary, cases.movingSphere)
  .chain((preset) => {
    const scalars = parametersOf(preset.kind).filter(
      ({ length, unit, key }) => !length && unit !== 'm' && key !== 'ball.density',
    );
    const extremes = scalars.map(({ key, min, max }) => [
      key,
      fc.option(logUniform(Math.max(min, 1e-7), max), { freq: 2, nil: undefined }),
    ]);
    const lengths = {
      size: logUniform(1e-3, 10),
      aspect: logUniform(2.1, 30),
      blockage: share,
      place: share,
      swing: share,
    };
    return fc
      .record({ ...lengths, excess: logUniform(1e-4, 30), values: fc.record(Object.fromEntries(extremes)) })
      .map((drawn) => {
        const [radius, height] = [drawn.size * drawn.blockage, drawn.size * drawn.aspect];
        const room = height - 2 * radius;
        const gap = room * drawn.place;
        const placed = {
          fall: { 'release.gap': gap },
          stationary: { centre: radius + gap },
          moving: { centre: radius + gap, amplitude: drawn.swing * Math.min(gap, room - gap) },
        };
        return assignUnchecked(preset, {
          ...drawn.values,
          ...placed[preset.kind],
          tank: { radius: drawn.size, height },
          ball: {
            radius,
            roughness: radius / 1000,
            density: (drawn.values['fluid.density'] ?? 1141) * (1 + drawn.excess),
          },
        });
      });
  });

/** Returns how many cases were solved, failed with a reason, and were refused. */
export function checkAnyCase(method, { cases: count, steps, bytes, seed = 2021 }) {
  const tally = { solved: 0, failed: 0, refused: 0 };
  const property = fc.property(anyCase, (setup) => {
    try {
      const plan = planSolve(methods, setup, { method, resolution: 'draft', frames: 1 }, bytes);
      const recording = new Recording(plan);
      let taken = 0;
      drive(methods[method], plan, { report: (update) => recording.add(update), shouldStop: () => taken++ >= steps });
      const { samples, quantities, error = '' } = recording.data();
      expect([...samples, quantities].flatMap(Object.values).flat().every(Number.isFinite)).toBe(true);
      expect(error).not.toMatch(/unexpected error|undefined|= NaN/);
      tally[error ? 'failed' : 'solved']++;
    } catch (error) {
      if (!(error instanceof InputError) || /NaN|undefined/.test(error.message)) throw error;
      tally.refused++;
    }
  });
  fc.assert(property, { seed, numRuns: count, endOnFailure: true });
  return tally;
}
