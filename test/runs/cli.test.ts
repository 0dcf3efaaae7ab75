import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cases, loadRun } from 'plummet';
import { plummet, scratch, start, startPlummet, useEmptyCache } from './support.js';

useEmptyCache();
const draft = ['--resolution', 'draft'];

describe('plummet solve', () => {
  it('prints one object, writes a folder, and records a command that hits the cache', async () => {
    const [file, out] = [join(scratch(), 'my case.json'), scratch()];
    writeFileSync(file, JSON.stringify(cases.stationary));
    const first = await plummet(
      'solve',
      file,
      ...draft,
      '--set',
      'inflowSpeed=0.005',
      '--setting',
      'degree=2',
      '--json',
      '--out',
      out,
    );
    const result = JSON.parse(first.stdout);
    expect(Object.keys(result)).toEqual(['case', 'method', 'dof', 'steps', 'seconds', 'quantities', 'warnings']);
    expect(result.case).toEqual(cases.stationary.with({ inflowSpeed: 0.005 }));

    const run = await loadRun(out);
    expect([run.quantities, run.settings.degree]).toEqual([result.quantities, 2]);
    const second = await plummet(...run.command.split(' ').slice(1));
    expect(second.stderr).toContain('Cache hit');
    expect(second.stdout).toMatch(/^force +-1\.\d+e-5 N\n$/);

    expect((await plummet('export', out)).code).toBe(0);
    expect(readFileSync(join(out, 'fields.pvd'), 'utf8')).toContain('fields-000.vtu');
  });

  it.each([
    [['--set', 'ball.radius=-1'], 'ball.radius must be a number of at least 1e-6 m'],
    [['--until', 'soon'], 'until must be one of near-wall, rebound, rest'],
    [['--setting', 'refinement=64', '--setting', 'degree=10'], 'too large for memory'],
    [['--out', 'package.json'], 'Cannot write to package.json'],
  ])('exits 2 with one line for %j', async (flags, message) => {
    const { code, stdout, stderr } = await startPlummet(['solve', 'rubber22', ...flags], { PLUMMET_MEMORY_MB: '4000' })
      .ended;
    expect([code, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
    expect(stderr).toContain(message);
  });

  it('exits 1 when the solve fails, and still writes the run so far', async () => {
    const out = scratch();
    // This map cannot follow the ball to the floor.
    const flags = [
      '--resolution',
      'paper-1',
      '--setting',
      'refinement=0.25',
      '--setting',
      'timeStep=0.02',
      '--until',
      '2',
    ];
    const { code, stdout, stderr } = await plummet('solve', 'rubber22', ...flags, '--out', out);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/failed after step \d+, at t = .* The run so far is in/);
    expect((await loadRun(out)).trajectory.numRows).toBeGreaterThan(5);
  });

  it.skipIf(process.platform === 'win32')('keeps the run so far and a checkpoint on Ctrl-C under npm', async () => {
    const out = scratch();
    const solve = `node dist/cli/main.js solve rubber22 --resolution draft --setting timeStep=1e-6 --out "${out}"`;
    // bash gives way to the command, which then hears the signal from npm as well as from the terminal.
    const npm = spawn('npm', ['exec', '--offline', '--script-shell=bash', '--call', solve], {
      detached: true,
      env: { ...process.env, PLUMMET_CHECKPOINT_SECONDS: '1000' },
    });
    onTestFinished(() => void (npm.exitCode ?? npm.signalCode ?? process.kill(-npm.pid, 'SIGKILL')));
    let log = '';
    npm.stderr.on('data', (text) => (log += text));
    await expect.poll(() => log, { timeout: 100_000 }).toMatch(/[1-9]\d* steps/);
    process.kill(-npm.pid, 'SIGINT');
    expect(await once(npm, 'close')).toEqual([130, null]);
    expect(await loadRun(out)).toMatchObject({ status: 'stopped', steps: expect.toSatisfy((steps) => steps > 0) });
    expect(readdirSync(process.env.PLUMMET_CACHE_DIR)).toEqual([expect.stringMatching(/checkpoint$/)]);
  });

  it.skipIf(process.platform === 'win32')(
    'takes a signal for an echo within a second, and for a demand later',
    async () => {
      const script = `import { interruptSignal } from '#cli/commands/interrupt.js';
      interruptSignal();
      for (const ms of [100, 1500, 20_000]) {
        console.log('alive');
        process.kill(process.pid, 'SIGINT');
        await new Promise((go) => setTimeout(go, ms));
      }`;
      const { ended } = start(process.execPath, ['--input-type=module', '--eval', script]);
      expect(await ended).toMatchObject({ stdout: 'alive\n'.repeat(3), signal: 'SIGINT' });
    },
  );
});

describe('plummet sweep', () => {
  it('spans a grid, reports a bad member, and can be collected', async () => {
    const out = scratch();
    const grid = ['--vary', 'fluid.viscosity=[0.02,-1]', '--vary', 'settings.degree=[2,3]'];
    const { code, stdout, stderr } = await plummet('sweep', 'stationary', ...draft, ...grid, '--out', out, '--json');
    const rows = JSON.parse(stdout).map((row) => [row['fluid.viscosity'], row['settings.degree'], row.status].join());
    expect(rows).toEqual(['0.02,2,complete', '0.02,3,complete', '-1,2,failed', '-1,3,failed']);
    expect(code).toBe(1);
    expect(stderr).toContain('Member 2: fluid.viscosity must be');
    expect((await plummet('sweep', '--collect', out)).stdout).toBe(readFileSync(join(out, 'sweep.csv'), 'utf8'));
  });
});
