import { inspect } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { cases, FailedSolve, InputError, SolverError } from 'plummet';
import { observeSolves } from '#src/runs/observe.js';
import { workerPool } from '#src/runs/workers/pool.js';
import { column, solveToy, start, toyProcess, toyRegistry, useEmptyCache } from './support.js';

useEmptyCache();
const { rubber22 } = cases;
const failureOf = (settings, options = {}) => solveToy(rubber22, { settings, ...options }).catch((error) => error);

function stopAfter(steps) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (progress) => progress.steps >= steps && controller.abort() };
}

describe('solve', () => {
  it('returns quantities, the trajectory and the nearest fields', async () => {
    const rows = [];
    const run = await solveToy(rubber22, { fieldsAt: [0.1234], onProgress: (progress) => rows.push(...progress.rows) });
    expect(run).toMatchObject({ status: 'complete', origin: 'computed', method: 'ale', until: 'rebound', dof: 2 });
    expect(run.quantities.dJump).toBeGreaterThan(0);
    expect(run.trajectory.schema.names).toEqual(['time', 'gap', 'velocity', 'force', 'energy']);
    expect(column(run.trajectory, 'gap')).toEqual(rows.map(({ gap }) => gap));
    expect(run.trajectory.numRows).toBe(run.steps + 1);
    expect(run.fields(0.1234).time).toBeCloseTo(0.125, 9);
    expect(run.fields().time).toBe(rows.at(-1).time);
    expect(inspect(run).length).toBeLessThan(2000);
  });

  it('gives a stationary case one row and one frame', async () => {
    const run = await solveToy(cases.stationary);
    expect([run.steps, run.trajectory.numRows, run.frames.length]).toEqual([1, 1, 1]);
    expect(run.quantities).toEqual({ force: column(run.trajectory, 'force')[0] });
  });

  it.each([
    [{ resolutoin: 'draft' }, 'Unknown option resolutoin: did you mean resolution?'],
    [{ resolution: 'coarse' }, 'resolution must be one of draft, standard, fine, paper-1'],
    [{ until: -1 }, 'until must be one of near-wall, rebound, rest, or a number greater than 0 s'],
    [{ settings: { timestep: 1 } }, 'Unknown setting timestep: did you mean timeStep?'],
    [{ settings: { timeStep: 0 } }, 'timeStep must be a number greater than 0 s, not 0.'],
    [
      { settings: { bytes: 2 ** 50 } },
      /too large for memory: resolution standard with your bytes.*limit here is .* GB/,
    ],
    [{ settings: { fault: 'refuse' } }, 'The mesh does not fit.'],
  ])('refuses %j', async (options, message) => {
    const refusal = solveToy(rubber22, options);
    await expect(refusal).rejects.toThrow(InputError);
    await expect(refusal).rejects.toThrow(message);
  });

  it('refuses 3D release data for an axisymmetric method', async () => {
    const tilted = rubber22.with({ release: { offset: [0.001, 0], spin: [0, 0, 1] } });
    await expect(solveToy(tilted)).rejects.toThrow('The method ale cannot take release.offset or release.spin.');
  });

  it('refuses to carry a prescribed motion on and out of the tank', async () => {
    const brief = cases.movingSphere.with({ centre: 0.05, duration: 5 });
    await expect(solveToy(brief, { until: 10 })).rejects.toThrow('outside the tank');
  });
});

describe('a failed solve', () => {
  it.each([
    ['throw', /after step 20, at t = 0.1 s. Newton did not converge. Halve timeStep/],
    ['nan', /at t = 0.095 s. It diverged: the force is no longer finite. Choose/],
    ['nan-field', /the field pressure is no longer finite/],
    ['stall', /The time stopped advancing/],
    ['exhaust', /It ran out of memory. Choose a coarser resolution/],
  ])('by %s says when and why, and carries the run so far', async (fault, message) => {
    const error = await failureOf({ fault });
    expect(error).toBeInstanceOf(FailedSolve);
    expect(error).toBeInstanceOf(SolverError);
    expect(error.message).toMatch(message);
    expect(error.run.status).toBe('failed');
    expect(error.run.trajectory.numRows).toBeGreaterThan(15);
    expect(column(error.run.trajectory, 'force').every(Number.isFinite)).toBe(true);
    expect(column(error.run.fields().points, 'pressure').every(Number.isFinite)).toBe(true);
  });

  it('that fills its heap fails alone, and the process goes on', async () => {
    const next = `
      const leaking = solveWith(${JSON.stringify(toyRegistry)}, cases.ptfe6, { settings: { fault: 'leak' } });
      console.log(await leaking.catch((error) => error.message));
      console.log((await solveWith(${JSON.stringify(toyRegistry)}, cases.ptfe6)).status);`;
    const { stdout } = await start(process.execPath, ['--max-old-space-size=96', ...toyProcess({}, next)]).ended;
    expect(stdout).toMatch(/It ran out of memory.*\ncomplete\n$/);
  });

  it('whose worker dies spoils no other', async () => {
    const [error, run] = await Promise.all([failureOf({ fault: 'exit' }), solveToy(rubber22)]);
    expect(error.run.status).toBe('failed');
    expect(run.status).toBe('complete');
    expect((await solveToy(cases.ptfe6)).status).toBe('complete');
  });
});

describe('stopping', () => {
  it('keeps the run so far, and does not cache it', async () => {
    const settings = { pauseMs: 5, timeStep: 1e-5 };
    const run = await solveToy(rubber22, { settings, ...stopAfter(5) });
    expect(run.status).toBe('stopped');
    expect(run.trajectory.numRows).toBeGreaterThan(5);
    expect((await solveToy(rubber22, { settings, ...stopAfter(5) })).origin).toBe('computed');
  });

  it('ends a worker that is stuck in a step', async () => {
    const run = await solveToy(rubber22, { settings: { fault: 'hang', faultAt: 0 }, ...stopAfter(0) });
    expect([run.status, run.trajectory.numRows, run.frames.length]).toEqual(['stopped', 1, 1]);
  });

  it('before the start gives an empty run', async () => {
    const run = await solveToy(rubber22, { signal: AbortSignal.abort() });
    expect([run.status, run.trajectory.numRows]).toEqual(['stopped', 0]);
    expect(() => run.fields()).toThrow('kept no fields');
  });

  it('is open to an observer, which sees the start, the progress and the end', async () => {
    const seen = [];
    const forget = observeSolves(({ label, stop }) => {
      seen.push(label);
      return { onProgress: stop, onEnd: (run) => seen.push(run.status) };
    });
    await solveToy(rubber22, { settings: { pauseMs: 5, timeStep: 1e-5 } }).finally(forget);
    await solveToy(rubber22);
    expect(seen).toEqual(['rubber22, ale, standard', 'stopped']);
  });

  it('follows an error in onProgress, which is thrown', async () => {
    const onProgress = () => expect.fail('my own mistake');
    await expect(solveToy(rubber22, { settings: { pauseMs: 5, timeStep: 1e-5 }, onProgress })).rejects.toThrow(
      'my own',
    );
  });
});

describe('workers', () => {
  it('are reused, and replaced once they hold much memory', async () => {
    const created = vi.fn();
    await solveToy(rubber22);
    workerPool().on('workerCreate', created);
    const destroyed = new Promise((done) => workerPool().once('workerDestroy', done));
    for (let count = 0; count < 20; count++) await solveToy(rubber22, { cache: false });
    expect(created.mock.calls.length).toBeLessThanOrEqual(1);
    expect((await solveToy(rubber22, { settings: { fault: 'hoard' } })).status).toBe('complete');
    await destroyed;
  });

  it('give a method helper threads, and end them', async () => {
    const solving = start(process.execPath, toyProcess({ settings: { helpers: 2 } }), { PLUMMET_THREADS: '3' });
    expect(JSON.parse((await solving.ended).stdout).status).toBe('complete');
  });

  it('do not keep the process alive', async () => {
    const { code, stdout } = await start(process.execPath, toyProcess({})).ended;
    expect([code, JSON.parse(stdout).status]).toEqual([0, 'complete']);
  });
});
