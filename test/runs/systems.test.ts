// Only Linux runs these tests, so the other systems, and the cgroups, are mocks that follow their documentation.
import fs, { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ownDataFolder } from '#cli/installation/jupyter.js';
import { parentHasGone } from '#kernel/protocol/parent.js';
import { writeAtomically } from '#src/runs/atomic.js';
import { cgroupMemoryLimit } from '#src/runs/cgroup.js';
import { cacheFolder } from '#src/runs/environment.js';
import { scratch } from './support.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  syncBuiltinESMExports();
});

const pretend = (platform) => vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
const failWith = (code) => {
  throw Object.assign(new Error(code), { code });
};

describe('the memory limit of a cgroup', () => {
  const v2 = '30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw';
  const v1 = '36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory';
  it.each([
    ['a container', '0::/', v2, { 'memory.max': 5e8 }, 5e8],
    [
      'a job, limited above its task',
      '0::/job_7/step/task',
      v2,
      { 'job_7/step/task/memory.max': 'max', 'job_7/memory.max': 2e9, 'job_8/memory.max': 1 },
      2e9,
    ],
    ['a lower soft limit', '0::/a', v2, { 'a/memory.max': 2e9, 'a/memory.high': 1e9 }, 1e9],
    [
      'version 1 beside 2',
      '4:memory:/docker/abc/x\n0::/',
      `${v2}\n${v1}`,
      { 'memory/memory.limit_in_bytes': 3e9 },
      3e9,
    ],
    ['no limit', '0::/a', v2, { 'a/memory.max': 'max' }, Infinity],
    ['no cgroups', '', '', {}, Infinity],
  ])('is seen for %s', (_, groups, mounts, limits, expected) => {
    const root = scratch();
    const files = Object.entries(limits).map(([path, limit]) => [`sys/fs/cgroup/${path}`, limit]);
    for (const [path, text] of [['proc/self/cgroup', groups], ['proc/self/mountinfo', mounts], ...files]) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), `${text}\n`);
    }
    expect(cgroupMemoryLimit(root)).toBe(expected);
  });
});

describe('a rename over an open file', () => {
  function replaceWhileOpen(platform, refusals) {
    const [file, { renameSync }] = [join(scratch(), 'table.csv'), fs];
    writeFileSync(file, 'old');
    pretend(platform);
    vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) =>
      refusals-- > 0 ? failWith('EPERM') : renameSync(from, to),
    );
    syncBuiltinESMExports();
    try {
      writeAtomically([[file, 'new']]);
      return readFileSync(file, 'utf8');
    } catch (error) {
      expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['old', ['table.csv']]);
      return error.message;
    }
  }

  it('is tried again on Windows', () => expect(replaceWhileOpen('win32', 5)).toBe('new'));
  it('is given up in the end', () => expect(replaceWhileOpen('win32', Infinity)).toContain('has it open'));
  it('is not tried again elsewhere', () => expect(replaceWhileOpen('linux', 1)).toContain('Cannot write'));
});

describe("the kernel's parent", () => {
  it.each([
    ['on Windows is not the handle in JPY_PARENT_PID', 'win32', process.ppid],
    ['elsewhere is the process in JPY_PARENT_PID, behind any wrapper', 'linux', 1234],
  ])('%s', (_, platform, jupyter) => {
    const alive = new Set([process.ppid, 1234]);
    pretend(platform);
    vi.spyOn(process, 'kill').mockImplementation((pid) => alive.has(pid) || failWith('ESRCH'));
    const hasGone = parentHasGone('1234');
    expect(hasGone()).toBe(false);
    alive.delete(jupyter);
    expect(hasGone()).toBe(true);
  });
});

describe("the user's folders", () => {
  it.each([
    ['linux', {}, join(homedir(), '.cache', 'plummet')],
    ['linux', { XDG_CACHE_HOME: '/x' }, join('/x', 'plummet')],
    ['darwin', {}, join(homedir(), 'Library', 'Caches', 'plummet')],
    ['darwin', { XDG_CACHE_HOME: '/x' }, join('/x', 'plummet')],
    ['win32', { LOCALAPPDATA: '/x' }, join('/x', 'plummet', 'Cache')],
  ])('hold the cache on %s with %j', (platform, variables, expected) => {
    for (const [name, value] of Object.entries({ PLUMMET_CACHE_DIR: '', XDG_CACHE_HOME: '', ...variables }))
      vi.stubEnv(name, value);
    pretend(platform);
    expect(cacheFolder()).toBe(expected);
  });

  it('hold our data where it already is', () => {
    const roaming = scratch();
    vi.stubEnv('APPDATA', roaming);
    vi.stubEnv('LOCALAPPDATA', '/x');
    pretend('win32');
    expect(ownDataFolder()).toBe(join('/x', 'plummet', 'Data'));
    mkdirSync(join(roaming, 'plummet'));
    expect(ownDataFolder()).toBe(join(roaming, 'plummet'));
  });
});
