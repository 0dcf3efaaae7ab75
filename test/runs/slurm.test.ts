import { spawnSync, execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { delimiter, join } from 'node:path';
import timers from 'node:timers/promises';
import { randomLcg, randomNormal } from 'd3-random';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { cases, collectSweep } from 'plummet';
import { sweep } from '#src/runs/sweep/sweep.js';
import { column, scratch, toyRegistry, useEmptyCache } from './support.js';

useEmptyCache();
const sweepToy = (items, options = {}) => sweep(items, options, toyRegistry);
const rowsOf = (table) => JSON.parse(JSON.stringify(table.toArray()));
const some = (count) =>
  Array.from({ length: count }, (_, index) => cases.rubber22.with({ fluid: { viscosity: 0.006 + 0.002 * index } }));
const fluids = some(3);
const faulty = (fault) => ({ case: cases.rubber22, settings: { fault } });
const statuses = async (out) => column(await collectSweep(out), 'status');
const memberFiles = (out, name) =>
  JSON.parse(readFileSync(join(out, 'sweep.json'), 'utf8')).members.map(({ id }) => join(out, 'members', id, name));
const jobsOf = (out) => memberFiles(out, 'job.txt').map((file) => readFileSync(file, 'utf8'));

/** Puts shell scripts on the PATH in place of commands. `real` runs the command itself. */
function standIns(scripts) {
  const folder = scratch();
  const rewrite = (name, script) =>
    writeFileSync(
      join(folder, name),
      `#!/bin/sh\nreal() { PATH=\${PATH#*:} ${name} "$@"; }\necho "$*" >>"$0.calls"\n${script}\n`,
      { mode: 0o755 },
    );
  for (const [name, script] of Object.entries(scripts)) rewrite(name, script);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  const calls = (name) =>
    readFileSync(join(folder, `${name}.calls`), { encoding: 'utf8', flag: 'a+' })
      .split('\n')
      .slice(0, -1);
  return { rewrite, calls };
}

/** Makes every pause pass at once, and calls back with the time that has seemed to pass. */
function skipPauses(onTime) {
  const [start, { setTimeout }] = [Date.now(), timers];
  let passed = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => start + passed);
  timers.setTimeout = async (ms) => void onTime((passed += ms));
  syncBuiltinESMExports();
  onTestFinished(() => {
    timers.setTimeout = setTimeout;
    syncBuiltinESMExports();
  });
}

// For what one node without accounting cannot show. The lines are in the formats that Slurm 22.05 prints.
describe.skipIf(process.platform === 'win32')('a sweep on a mock Slurm', () => {
  const mock = (scripts) =>
    standIns({ sbatch: 'echo 7', squeue: '', sacct: 'exit 1', scontrol: '', sinfo: '', scancel: '', ...scripts });
  const submit = (out, items = some(1), slurm = true) => sweepToy(items, { out, slurm, detach: true });
  const running = `echo '7_0|RUNNING|NONE|plummet-a'`;

  it('follows a job to the cluster that took it', async () => {
    const { calls } = mock({
      sbatch: `echo '7;far'`,
      squeue: `case "$*" in *--clusters=far\\ *) echo 'CLUSTER: far'; ${running};; esac`,
    });
    const out = scratch();
    await submit(out, some(1), ['--clusters=near,far']);
    expect(await statuses(out)).toEqual(['pending']);
    skipPauses(() => {});
    await sweepToy(some(1), { out, slurm: true, signal: AbortSignal.abort() });
    expect([calls('sbatch').length, calls('scancel')]).toEqual([1, ['--clusters=far --quiet 7']]);
  });

  it('asks sacct about jobs that the queue has forgotten, and believes no job of another name', async () => {
    mock({
      squeue: `echo '7_0|RUNNING|NONE|bash'`,
      sacct: `printf '%s|plummet-a\\n' '7_0|OUT_OF_MEMORY|1000' '7_1|REQUEUED|Unknown' '7_[0-3%2]|CANCELLED by 0|1000' '7|DEADLINE|1000'`,
    });
    const table = await submit(scratch(), some(5));
    expect(column(table, 'status')).toEqual(['failed', 'pending', 'failed', 'failed', 'failed']);
    expect(column(table, 'error').join()).toMatch(
      /7_0 .*OUT_OF_MEMORY.*7_2 .*CANCELLED.*7_3 .*CANCELLED.*7_4 .*DEADLINE/,
    );
  });

  it('gives a late result time to show, when nothing remembers the job', async () => {
    mock({ squeue: `echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1` });
    const [out, local] = [scratch(), scratch()];
    await sweepToy(some(1), { out: local });
    const [from] = memberFiles(local, '');
    skipPauses((time) => {
      if (time === 8000) for (const name of readdirSync(from)) renameSync(join(from, name), memberFiles(out, name)[0]);
    });
    expect(column(await submit(out), 'status')).toEqual(['complete']);
    expect(column(await submit(scratch()), 'error')[0]).toContain('cancelled or killed before');
  });

  it('submits nothing while the controller does not answer', async () => {
    const { calls, rewrite } = mock({ squeue: running });
    const out = scratch();
    await submit(out);
    rewrite('squeue', `echo 'Unable to contact slurm controller' >&2; exit 1`);
    await expect(submit(out)).rejects.toThrow('Unable to contact');
    expect(calls('sbatch')).toHaveLength(1);
  });

  it('keeps earlier runs when sbatch refuses', async () => {
    mock({ sbatch: `echo 'sbatch: error: invalid partition specified' >&2; exit 1` });
    const out = scratch();
    await sweepToy(some(1), { out });
    await expect(sweepToy(some(1), { out, slurm: true, cache: false })).rejects.toThrow('invalid partition');
    expect(await statuses(out)).toEqual(['complete']);
  });

  it('asks for its own jobs only: three times in the first minute, and then once a minute', async () => {
    const { calls } = mock({ squeue: running });
    const [controller, counts] = [new AbortController(), []];
    skipPauses((time) => {
      counts[Math.floor((time - 1000) / 60_000)] = calls('squeue').length;
      if (time > 301_000) controller.abort();
    });
    await sweepToy(some(1), { out: scratch(), slurm: true, signal: controller.signal });
    expect(counts.slice(0, 5)).toEqual([3, 4, 5, 6, 7]);
    for (const call of calls('squeue')) expect(call).toContain(`--user=${process.getuid()} --jobs=7`);
  });
});

// Only ever the private one-node cluster that scripts/slurm.sh starts, never a real one that happens to be in reach.
const slurmConf = process.env.PLUMMET_TEST_SLURM_CONF;

describe.skipIf(!slurmConf)('a Slurm sweep (needs scripts/slurm.sh)', () => {
  beforeEach(() => void vi.stubEnv('SLURM_CONF', slurmConf));
  const onSlurm = (items, options) => sweepToy(items, { slurm: true, ...options });
  const hold = (items, out, ...flags) => onSlurm(items, { out, detach: true, slurm: ['--hold', ...flags] });
  const slurm = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();
  /** One field of each task that was ever submitted from a folder. */
  const tasksIn = (out, field = '%i') =>
    slurm('squeue', '--noheader', '--array', '--states=all', '--sort=i', `--format=%Z|${field}`)
      .split('\n')
      .filter((line) => line.startsWith(`${out}|`))
      .map((line) => line.split('|')[1]);
  const until = (value) => expect.poll(value, { interval: 200, timeout: 200_000 });

  it('gives the local table, and treats names and paths as data', async () => {
    const parent = scratch();
    const name = `'"; touch ${join(parent, 'ran')}; $(touch ran) \`touch ran\`\n#SBATCH --hold`;
    const items = [fluids[0].with({ name }), fluids[1], faulty('throw')];
    const out = join(parent, `it's $(touch ran) 100%a`);
    const table = await onSlurm(items, { out, slurm: ['--time=5'] });
    expect(rowsOf(table)).toEqual(rowsOf(await sweepToy(items, { cache: false })));
    expect(column(table, 'name')[0]).toBe(name);
    expect([parent, out].some((folder) => existsSync(join(folder, 'ran')))).toBe(false);
  });

  it('gives the table of one worker and of two, for seeded releases in three dimensions', async () => {
    const normal = randomNormal.source(randomLcg(2021))(0, 1e-3);
    const releases = [0, 1].map(() =>
      cases.rubber22.with({ release: { offset: [normal(), normal()], velocity: [normal(), normal(), 0] } }),
    );
    const tableWith = async (options) =>
      rowsOf(await sweep(releases, { method: 'ale3d', resolution: 'draft', until: 0.03, cache: false, ...options }));
    const one = await tableWith({ workers: 1 });
    expect(one.map(({ status }) => status)).toEqual(['complete', 'complete']);
    expect(await tableWith({ workers: 2 })).toEqual(one);
    expect(await tableWith({ slurm: true, out: scratch() })).toEqual(one);
  });

  it('reports a killed member, and submits only that one again', async () => {
    const [out, items] = [scratch(), [fluids[0], faulty('kill')]];
    const table = await onSlurm(items, { out });
    expect(column(table, 'status')).toEqual(['complete', 'failed']);
    expect(
      existsSync(/killed \(FAILED\) before it wrote a result: see (.*)\.$/.exec(column(table, 'error')[1])[1]),
    ).toBe(true);
    const before = jobsOf(out);
    await onSlurm(items, { out });
    expect(jobsOf(out).map((job, index) => job === before[index])).toEqual([true, false]);
  });

  it('detaches, is collected later, and is cancelled by a stop', async () => {
    const out = scratch();
    expect(column(await onSlurm(fluids.slice(0, 1), { out, detach: true, slurm: ['--hold'] }), 'status')).toEqual([
      'pending',
    ]);
    expect(column(await collectSweep(out), 'status')).toEqual(['pending']);
    const stopped = await onSlurm(fluids.slice(0, 1), { out, signal: AbortSignal.abort() });
    expect(column(stopped, 'error')[0]).toContain('cancelled');

    await onSlurm(fluids.slice(0, 1), { out, detach: true });
    await until(() => statuses(out)).toEqual(['complete']);
  });

  it('finds its jobs through a link, and whatever defaults the user has for squeue', async () => {
    const [out, link] = [scratch(), join(scratch(), 'link')];
    symlinkSync(out, link);
    await hold(fluids, out);
    const defaults = {
      SQUEUE_STATES: 'RUNNING',
      SQUEUE_PARTITION: 'other',
      SQUEUE_USERS: 'nobody',
      SQUEUE_FORMAT2: 'name',
    };
    for (const [name, value] of Object.entries(defaults)) vi.stubEnv(name, value);
    expect(await statuses(link)).toEqual(Array(3).fill('pending'));
    await hold(fluids, link);
    for (const name of Object.keys(defaults)) vi.stubEnv(name, undefined);
    expect([tasksIn(out).length, tasksIn(link).length]).toEqual([3, 0]);
  });

  it('waits for the result of a job that has completed, while the file system hides it', async () => {
    const out = scratch();
    await onSlurm(some(1), { out });
    await until(() => tasksIn(out, '%T')).toEqual(['COMPLETED']);
    const [file] = memberFiles(out, 'run.json');
    renameSync(file, `${file}.hidden`);
    expect(column(await hold(some(1), out), 'status')).toEqual(['pending']);
    renameSync(`${file}.hidden`, file);
    expect([await statuses(out), tasksIn(out).length]).toEqual([['complete'], 1]);
  });

  it('counts a requeued job as pending, though it has left a stopped run', async () => {
    vi.stubEnv('PLUMMET_CHECKPOINT_SECONDS', '0');
    const [out, items] = [scratch(), [{ case: cases.rubber22, settings: { pauseMs: 50 } }]];
    await onSlurm(items, { out, detach: true });
    await until(() => readdirSync(process.env.PLUMMET_CACHE_DIR).join()).toContain('checkpoint');
    const [job] = jobsOf(out);
    slurm('scontrol', 'requeuehold', job);
    await until(() => existsSync(memberFiles(out, 'run.json')[0])).toBe(true);
    expect(column(await hold(items, out), 'status')).toEqual(['pending']);
    await until(() => tasksIn(out, '%T')).toEqual(['PENDING']);
    // Slurm revokes a requeued job's credential to the second, and drops a job that starts again too soon.
    await timers.setTimeout(3000);
    slurm('scontrol', 'update', `JobId=${job}`, 'StartTime=now');
    slurm('scontrol', 'release', job);
    await until(() => statuses(out)).toEqual(['complete']);
    expect(tasksIn(out)).toEqual([job]);
  });

  // scripts/slurm.sh sets MaxArraySize to 4.
  it('splits a long sweep into arrays that fit, and keeps to the throttle across them', async () => {
    const out = scratch();
    await hold(some(10), out, '--array=0-99%2');
    const arrays = [...new Set(jobsOf(out).map((job) => job.split('_')[0]))];
    const shown = arrays.map((array) => slurm('scontrol', 'show', 'job', array));
    expect(shown.map((text) => /ArrayTaskId=(\S+)/.exec(text)[1])).toEqual(['0-3%2', '0-3%2', '0-1%2']);
    expect(shown.map((text) => /Dependency=afterany:(\d+)/.exec(text)?.[1])).toEqual([
      undefined,
      ...arrays.slice(0, 2),
    ]);
  });

  it("asks for the processors that a method's threads use, unless the user does", async () => {
    const [threaded, plain, chosen] = [scratch(), scratch(), scratch()];
    await hold(some(1), threaded);
    await sweep(some(1), { out: plain, slurm: ['--hold'], detach: true });
    await hold(some(1), chosen, '-c1');
    expect([threaded, plain, chosen].flatMap((out) => tasksIn(out, '%c'))).toEqual(['2', '1', '1']);
  });

  describe('never submits a long sweep twice', () => {
    const items = some(10);
    const second = (script) => `if [ $(wc -l <"$0.calls") = 2 ]; then ${script}; else real "$@"; fi`;
    const expectOnce = async (out) => {
      expect(column(await hold(items, out), 'status')).toEqual(Array(10).fill('pending'));
      expect(tasksIn(out).sort()).toEqual(jobsOf(out).sort());
    };

    it('when two start at once', async () => {
      const out = scratch();
      await Promise.all([hold(items, out), hold(items, out)]);
      await expectOnce(out);
    });

    it('when one array is refused', async () => {
      standIns({ sbatch: second('echo QOSMaxSubmitJobPerUserLimit >&2; exit 1') });
      const out = scratch();
      await expect(hold(items, out)).rejects.toThrow('QOSMax');
      await expectOnce(out);
    });

    it("when sbatch's answer is lost", async () => {
      standIns({ sbatch: second(`real "$@" >/dev/null; echo 'Socket timed out on send/recv operation' >&2; exit 1`) });
      const out = scratch();
      await hold(items, out);
      await expectOnce(out);
    });

    it('when it is killed as Slurm takes an array', async () => {
      standIns({ sbatch: second('real "$@"; kill -9 $PPID') });
      const out = scratch();
      const script = `import { sweep } from '#src/runs/sweep/sweep.js';
        await sweep(...${JSON.stringify([items, { out, slurm: ['--hold'], detach: true }, toyRegistry])})`;
      expect(spawnSync(process.execPath, ['--input-type=module', '--eval', script]).signal).toBe('SIGKILL');
      expect(tasksIn(out)).toHaveLength(8);
      await expectOnce(out);
    });
  });
});
