// Node cannot redirect its own file descriptors, so a child that inherited them would print past the notebook.
import childProcess, { ChildProcess, type StdioOptions } from 'node:child_process';
import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { currentOrigin } from './origin.js';
import type { Outputs } from './outputs.js';

type Stream = 'stdout' | 'stderr';
type Options = { stdio?: StdioOptions };

/** More than a cell may print, so the notice of a flood appears. */
const MOST_BYTES = 2 ** 24;

/** Gives the notebook what a child would print to the kernel's own streams. A child that reads finds no input. */
export function captureChildren(outputs: Outputs): void {
  // Every asynchronous function of child_process ends in this method.
  const prototype = ChildProcess.prototype as ChildProcess & { spawn(options: Options): unknown };
  const { spawn } = prototype;
  prototype.spawn = function (options) {
    const origin = currentOrigin() ?? outputs.latest;
    const piped = new Map<number, Stream>();
    const result = spawn.call(
      this,
      redirect(options, (name, index) => (piped.set(index, name), 'pipe')),
    );
    for (const [index, name] of piped) {
      const decoder = new TextDecoder();
      this.stdio?.[index]?.on('data', (chunk) => outputs.write(name, decoder.decode(chunk, { stream: true }), origin));
    }
    return result;
  };

  for (const name of ['spawnSync', 'execSync', 'execFileSync'] as const) {
    const original = childProcess[name] as (...args: unknown[]) => unknown;
    Object.assign(childProcess, { [name]: (...args: unknown[]) => runSpooled(original, args, outputs) });
  }
}

/** Through files: a pipe would change what the call returns, and limit the output to `maxBuffer`. */
function runSpooled(run: (...args: unknown[]) => unknown, args: unknown[], outputs: Outputs): unknown {
  const files = new Map<Stream, number>();
  let folder: string | undefined;
  const fileFor = (name: Stream): number => {
    folder ??= mkdtempSync(join(tmpdir(), 'plummet-child-'));
    if (!files.has(name)) files.set(name, openSync(join(folder, name), 'a+'));
    return files.get(name)!;
  };
  try {
    return run(...args.map((argument) => redirect(argument as Options, fileFor)));
  } finally {
    for (const [name, file] of files) {
      const bytes = Buffer.alloc(Math.min(fstatSync(file).size, MOST_BYTES));
      const text = bytes.toString('utf8', 0, readSync(file, bytes, 0, bytes.length, 0));
      closeSync(file);
      if (text) outputs.write(name, text);
    }
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

function redirect(options: Options, replace: (name: Stream, index: number) => 'pipe' | number): Options {
  const stdio = options?.stdio === 'inherit' ? [0, 1, 2] : options?.stdio;
  if (!Array.isArray(stdio)) return options;
  const redirected = stdio.map((entry, index) => {
    const descriptor = entry === 'inherit' ? index : ((entry as { fd?: number } | null)?.fd ?? entry);
    if (descriptor === 1 || descriptor === 2) return replace(descriptor === 1 ? 'stdout' : 'stderr', index);
    return descriptor === 0 ? 'ignore' : entry;
  });
  return { ...options, stdio: redirected };
}
