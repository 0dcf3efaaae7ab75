import { Worker } from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { cases } from 'plummet';
import { Partner } from '#src/linalg/partner.js';
import { FlowEquations } from '#src/methods/ale/flow-equations.js';
import { manufactured } from './manufactured-flow';
import { compute, rowsOf } from './support';

afterEach(() => vi.unstubAllEnvs());

test('two halves give the residual and the Newton step of the whole', () => {
  const { domain, unknowns, imposeEverywhere } = manufactured({ degree: 3, refinement: 1 });
  imposeEverywhere();
  const [whole, halved] = [false, true].map((halved) => {
    const equations = new FlowEquations(domain, cases.movingSphere, unknowns, { precision: 'double', halved });
    const residual = new Float64Array(unknowns.size);
    equations.residual(residual);
    equations.factor();
    const step = residual.slice();
    unknowns.collect(step);
    equations.solve(step, step);
    return [residual, step];
  });
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (const [i, values] of whole.entries())
    expect(largest(values.map((value, k) => value - halved[i][k])) / largest(values)).toBeLessThan(1e-8);
});

test('a second thread changes no bit of a fine fall', async () => {
  const runs = [];
  for (const threads of ['1', '2']) {
    vi.stubEnv('PLUMMET_THREADS', threads);
    runs.push(await compute(cases.rubber22, { resolution: 'fine', until: 0.1 }));
  }
  expect(runs[0].dof).toBeGreaterThan(14_000);
  expect(rowsOf(runs[1])).toEqual(rowsOf(runs[0]));
});

test('a partner that keeps the first thread waiting is given no more work', async () => {
  const partner = new Partner();
  const script = `import('#src/linalg/partner.js').then(({ Partner }) => {
    const { workerData } = require('node:worker_threads');
    new Partner(workerData).serve(() => {});
  })`;
  const worker = new Worker(script, { eval: true, workerData: partner.buffer });
  await vi.waitUntil(() => partner.isOfUse, 60_000);
  // The clock is the test's: no time passes in the first thread's own work, and half a second in its wait.
  vi.spyOn(performance, 'now').mockReturnValueOnce(0).mockReturnValueOnce(0).mockReturnValueOnce(500);
  expect(partner.alongside(0, () => {})).toBe(true);
  expect(partner.isOfUse).toBe(false);
  await worker.terminate();
});
