import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { packagePath } from '#kernel/package.js';

/** An empty folder with a space in its path, removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'plummet test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function execute(program, args, { cwd, env } = {}) {
  return new Promise((resolve) =>
    execFile(program, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

export function plummet(args, options) {
  return execute(process.execPath, [packagePath('dist', 'cli', 'main.js'), ...args], options);
}

/** Each cell is its source, or `[source, ...tags]`. */
export function writeNotebook(path, cells) {
  const stored = cells.map((cell, index) => {
    const [source, ...tags] = [cell].flat();
    return { cell_type: 'code', id: `cell-${index}`, metadata: { tags }, source, outputs: [], execution_count: null };
  });
  const kernelspec = { name: 'plummet', display_name: 'Plummet (TypeScript)', language: 'typescript' };
  writeFileSync(path, JSON.stringify({ cells: stored, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 }));
  return path;
}
