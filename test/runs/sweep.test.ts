import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { describe, expect, it, vi } from 'vitest';
import { cases, collectSweep, InputError } from 'plummet';
import { sweep } from '#src/runs/sweep/sweep.js';
import { unitsOf } from '#src/tables/metadata.js';
import { column, scratch, solveToy, toyRegistry, useEmptyCache } from './support.js';

useEmptyCache();
const sweepToy = (items, options = {}) => sweep(items, options, toyRegistry);
const rowsOf = (table) => JSON.parse(JSON.stringify(table.toArray()));
const fluids = [0.006, 0.008, 0.01].map((viscosity) => cases.rubber22.with({ fluid: { viscosity } }));
const faulty = (fault) => ({ case: cases.rubber22, settings: { fault } });

describe('a local sweep', () => {
  it('has a row for each case, with what varies and the quantities', async () => {
    const table = await sweepToy(fluids);
    expect(unitsOf(table)).toMatchObject({ 'fluid.viscosity': 'Pa·s', tStar: 's', vStar: 'm/s' });
    expect(table.schema.names).not.toContain('ball.radius');
    expect(rowsOf(table)[1]).toMatchObject({
      member: 1,
      'fluid.viscosity': 0.008,
      ...(await solveToy(fluids[1])).quantities,
    });
    expect(table.runs.map((run) => run.case)).toEqual(fluids);
  });

  it('is the same with one worker and with two', async () => {
    const [one, two] = [
      await sweepToy(fluids, { workers: 1, cache: false }),
      await sweepToy(fluids, { workers: 2, cache: false }),
    ];
    expect(rowsOf(two)).toEqual(rowsOf(one));
  });

  it('reports members that are refused, fail or die, and loses no other', async () => {
    const items = [{ ...cases.rubber22, gravity: -1 }, faulty('throw'), faulty('exit'), null, ...fluids];
    const table = await sweepToy(items);
    expect(column(table, 'status')).toEqual([...Array(4).fill('failed'), ...Array(3).fill('complete')]);
    expect(column(table, 'error').join('\n')).toMatch(/^gravity must be.*\n.*Newton.*\n.*exited.*\nA case must be/);
    expect((await sweepToy(items)).runs.slice(4).map(({ origin }) => origin)).toEqual(Array(3).fill('cached'));
  });

  it('does only what its folder lacks, even without the cache that it filled', async () => {
    const out = scratch();
    await sweepToy(fluids.slice(1), { out });
    vi.stubEnv('PLUMMET_CACHE_DIR', scratch());
    const table = await sweepToy(fluids, { out });
    expect(table.runs.map(({ origin }) => origin)).toEqual(['computed', 'recorded', 'recorded']);
    expect(rowsOf(tableFromIPC(readFileSync(join(out, 'sweep.arrow'))))).toEqual(rowsOf(table));
    expect(rowsOf(await collectSweep(out))).toEqual(rowsOf(table));
  });

  it('stops as a whole', async () => {
    const controller = new AbortController();
    const options = { workers: 1, settings: { pauseMs: 5, timeStep: 1e-5 }, signal: controller.signal };
    const table = await sweepToy(fluids, { ...options, onProgress: () => controller.abort() });
    expect(column(table, 'status')).toEqual(['stopped', 'pending', 'pending']);
  });

  it.each([
    [[], {}, 'at least one case'],
    [fluids, { worker: 2 }, 'did you mean workers?'],
    [fluids, { detach: true }, 'Only a Slurm sweep can detach'],
    [fluids, { settings: { step: 1 } }, 'Unknown setting step'],
  ])('refuses bad input (%#)', async (items, options, message) => {
    await expect(sweepToy(items, options)).rejects.toThrow(message);
  });

  it('explains a missing Slurm', async () => {
    vi.stubEnv('PATH', scratch());
    await expect(sweepToy(fluids, { slurm: true, out: scratch() })).rejects.toThrow(InputError);
  });
});
