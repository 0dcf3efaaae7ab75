import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';
import { solveWith } from '#src/runs/solve.js';

export const toyRegistry = new URL('./toy-methods.js', import.meta.url).href;
export const solveToy = (setup, options = {}) => solveWith(toyRegistry, setup, options);
export const column = (table, name) => [...table.getChild(name)];

export const python = ['.venv/bin/python', '.venv/Scripts/python.exe'].map((path) => resolve(path)).find(existsSync);

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'plummet runs '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Gives each test of the file an empty cache, which child processes inherit. */
export function useEmptyCache() {
  beforeEach(() => {
    vi.stubEnv('PLUMMET_CACHE', 'on');
    vi.stubEnv('PLUMMET_CACHE_DIR', scratch());
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });
}

export function start(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
  const ended = new Promise((done) => child.on('close', (code, signal) => done({ ...output, code, signal })));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}

export const startPlummet = (args, env = {}) => start(process.execPath, ['dist/cli/main.js', ...args], env);
export const plummet = (...args) => startPlummet(args).ended;

/** Node's arguments for a process that solves Rubber22 with the toy method and prints the run's summary. */
export function toyProcess(options, afterwards = '') {
  const script = `
    import { cases, saveRun } from 'plummet';
    import { solveWith } from '#src/runs/solve.js';
    const run = await solveWith(${JSON.stringify(toyRegistry)}, cases.rubber22, ${JSON.stringify(options)});
    console.log(JSON.stringify(run));
    ${afterwards}`;
  return ['--input-type=module', '--eval', script];
}
