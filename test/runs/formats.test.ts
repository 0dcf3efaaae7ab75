import { cpSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { cases, collectSweep, loadCase, loadRun, recorded, saveRun } from 'plummet';
import { readEntry } from '#src/runs/cache/entry.js';
import { drive } from '#src/runs/driver.js';
import { recordedNames } from '#src/runs/folder.js';
import { planSolve } from '#src/runs/plan.js';
import { column, scratch, solveToy, useEmptyCache } from './support.js';
import { methods } from './toy-methods.js';

useEmptyCache();

// Files as their first release wrote them. Never write them again: add a folder for each new version.
const sample = (name) => join('test', 'runs', 'samples', 'v1', name);

describe('stored samples open', () => {
  it('case', async () => {
    expect(await loadCase(sample('case.json'))).toMatchObject({
      name: 'Nylon in silicone oil',
      ball: { radius: 0.0075 },
    });
  });

  it('run', async () => {
    const run = await loadRun(sample('run'));
    expect(run).toMatchObject({ origin: 'recorded', status: 'complete', method: 'ale', case: cases.rubber22 });
    expect(run.quantities.vStar).toBeCloseTo(-0.3, 1);
    expect(run.trajectory.numRows).toBe(run.steps + 1);
    expect(run.fields().points.schema.names).toEqual(expect.arrayContaining(['r', 'z', 'pressure']));
  });

  it('sweep', async () => {
    const copy = scratch();
    cpSync(sample('sweep'), copy, { recursive: true });
    const table = await collectSweep(copy);
    expect(column(table, 'status')).toEqual(['complete', 'failed']);
    expect(column(table, 'force')[0]).toBeCloseTo(-4.43e-5, 6);
  });

  it('checkpoint', async () => {
    const rows = [];
    const report = ({ samples }) => rows.push(...samples);
    const resumeFrom = readEntry(sample('toy.checkpoint'));
    expect(resumeFrom.samples.length).toBeGreaterThan(10);
    drive(methods.ale, planSolve(methods, cases.rubber22), { report, resumeFrom });
    expect(rows.map(({ gap }) => gap)).toEqual(column((await solveToy(cases.rubber22)).trajectory, 'gap'));
  });
});

describe('a run folder', () => {
  it('holds all of a run, and nothing of the run that it replaced', async () => {
    const folder = scratch();
    await saveRun(await solveToy(cases.ptfe6), folder);
    const run = await solveToy(cases.rubber22, { frames: 1 });
    await saveRun(run, folder);
    const loaded = await loadRun(folder);
    expect(loaded.toJSON()).toEqual({ ...run.toJSON(), origin: 'recorded' });
    expect(loaded.frames).toEqual(run.frames);
    expect(readdirSync(join(folder, 'fields'))).toEqual(['cells-000.arrow', 'points-000.arrow']);
  });

  it('holds a run that was stopped before its start', async () => {
    const folder = scratch();
    await saveRun(await solveToy(cases.rubber22, { signal: AbortSignal.abort() }), folder);
    expect((await loadRun(folder)).trajectory.numRows).toBe(0);
  });

  it('is refused when damaged, or of a later version', async () => {
    const folder = scratch();
    cpSync(sample('run'), folder, { recursive: true });
    truncateSync(join(folder, 'trajectory.arrow'), 100);
    await expect(loadRun(folder)).rejects.toThrow(/trajectory.arrow is damaged.*plummet solve rubber22/);
    const path = join(folder, 'run.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('"version": 1', '"version": 2'));
    await expect(loadRun(folder)).rejects.toThrow('has version 2');
  });
});

describe('a folder beyond its limit is refused unread', () => {
  const inflated = (name, file, megabytes) => {
    const folder = scratch();
    cpSync(sample(name), folder, { recursive: true });
    truncateSync(join(folder, file), megabytes * 2 ** 20);
    return folder;
  };

  it('run', async () => {
    await expect(loadRun(inflated('run', 'fields/cells-000.arrow', 1100))).rejects.toThrow(
      /limit of 1024 MB for a run/,
    );
    await expect(loadRun(inflated('run', 'run.json', 5))).rejects.toThrow(/run.json is larger than the limit of 4 MB/);
  });

  it('sweep', async () => {
    const folder = inflated('sweep', 'members/f6cfe7528472f10f/trajectory.arrow', 3);
    vi.stubEnv('PLUMMET_FOLDER_MB', '2');
    await expect(collectSweep(folder)).rejects.toThrow(/limit of 2 MB for a sweep.*PLUMMET_FOLDER_MB/);
  });
});

describe('recorded runs', () => {
  it('all open, each complete and with its command', async () => {
    for (const name of recordedNames()) {
      const { command, status } = await recorded(name);
      expect([command, status], name).toEqual([expect.stringMatching(/^plummet solve /), 'complete']);
    }
    await expect(recorded('../paper')).rejects.toThrow('No recorded run is named ../paper');
  });
});
