import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cases, collectSweep, loadRun, recorded, saveRun, solve } from 'plummet';
import { describe, expect, it, vi } from 'vitest';
import { solveWith } from '#src/runs/solve.js';
import { sweep } from '#src/runs/sweep/sweep.js';
import { warningNote } from '#src/views/warnings.js';
import { column, plummet, scratch, useEmptyCache } from './support.js';

useEmptyCache();

const registry = new URL('./wary-methods.js', import.meta.url).href;
const solveWary = (setup, options = {}) => solveWith(registry, setup, options);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const doubtful = cases.rubber22.with({ gravity: 11 });
const fine = cases.rubber22.with({ fluid: { viscosity: 0.02 } });

describe("a method's warnings", () => {
  it('are none for a run that is fine', async () => expect((await solveWary(fine)).warnings).toEqual([]));

  it('come back from the worker, the cache and a folder', async () => {
    const [computed, cached, folder] = [await solveWary(doubtful), await solveWary(doubtful), scratch()];
    await saveRun(computed, folder);
    expect([codesOf(computed), cached.origin]).toEqual([['fast', 'repair'], 'cached']);
    const copies = [cached, await loadRun(folder), JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'))];
    for (const copy of copies) expect(copy.warnings).toEqual(computed.warnings);
  });

  it('outlast a checkpoint', async () => {
    vi.stubEnv('PLUMMET_CHECKPOINT_SECONDS', '0');
    const [settings, controller] = [{ pauseMs: 3 }, new AbortController()];
    const onProgress = ({ steps }) => steps && controller.abort();
    expect(codesOf(await solveWary(doubtful, { settings, signal: controller.signal, onProgress }))).toContain('repair');
    const resumed = await solveWary(doubtful, { settings });
    expect(resumed.resumedAt).toBeGreaterThan(0);
    expect(codesOf(resumed)).toEqual(['fast', 'repair']);
  });

  it('stay with a run that failed', async () => {
    const { run } = await solveWary(doubtful, { settings: { fault: 'throw' } }).catch((error) => error);
    expect(codesOf(run)).toEqual(['repair']);
  });

  it("fill a column of a sweep's table", async () => {
    const out = scratch();
    for (const table of [await sweep([fine, doubtful], { out }, registry), await collectSweep(out)])
      expect(column(table, 'warnings')).toEqual([null, 'fast: It is fast. Slow it down. | repair: A step was mended.']);
  });
});

describe('a real fall', () => {
  const inWater = {
    fluid: { density: 998, viscosity: 0.001 },
    ball: { radius: 0.0015, density: 7800 },
    release: { gap: 0.02 },
  };
  const flags = Object.entries(inWater).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);

  it('of a steel ball in water names its Reynolds number, on standard error and in JSON', async () => {
    const { stdout, stderr } = await plummet('solve', 'ptfe6', ...flags, '--resolution', 'draft', '--json');
    const { quantities, warnings } = JSON.parse(stdout);
    const [, reynolds] = /Warning: The Reynolds number reaches (\d+), and above 210/.exec(stderr);
    expect(reynolds / ((0.003 * 998 * -quantities.vStar) / 0.001)).toBeCloseTo(1, 1);
    expect(warnings[0]).toEqual({ code: 'axisymmetric-wake', message: expect.stringContaining(reynolds) });
  });

  it('that creeps has no warning', async () => {
    const creeping = cases.ptfe6.with({ fluid: { viscosity: 1 }, release: { gap: 0.03 } });
    expect((await solve(creeping, { resolution: 'draft', frames: 0 })).warnings).toEqual([]);
  });

  it('that was saved before there were warnings gets them when it is opened', async () => {
    expect(codesOf(await loadRun(join('test', 'runs', 'samples', 'v1', 'run')))).toEqual(['axisymmetric-wake']);
    expect(codesOf(await recorded('fsi-ptfe6-paper-1'))).toContain('damped-impact');
    expect(codesOf(await recorded('ale-moving-sphere-paper-1'))).toEqual([]);
  });
});

it('a notebook shows the first sentence, and keeps the text as text', () => {
  const bundle = warningNote([{ code: 'x', message: 'Re < 1.5 here. <b>Mind</b> it. Then go.' }])[
    Symbol.for('Jupyter.display')
  ]();
  expect(bundle['text/html']).toContain(
    '<summary>Warning: Re &#60; 1.5 here. &#60;b&#62;Mind&#60;/b&#62; it.</summary>',
  );
});
