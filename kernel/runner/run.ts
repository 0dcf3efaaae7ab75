import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../src/errors.js';
import { writeAtomically } from '../../src/runs/atomic.js';
import type { Assignments } from './assignments.js';
import { checkLanguage, executeNotebook } from './execute.js';
import type { Notebook } from './notebook.js';
import { shareParameters } from './parameters.js';
import { readNotebook, serializeNotebook } from './read.js';

/** Executes each notebook in its own folder, and writes it to `out` under its name, also as far as a failure or a stop. */
export async function runNotebooks(
  paths: string[],
  out: string,
  assignments: Assignments,
  signal?: AbortSignal,
): Promise<void> {
  const notebooks = await Promise.all(paths.map(readNotebook));
  notebooks.forEach((notebook, index) => checkLanguage(notebook, paths[index]));
  const parameters = await shareParameters(notebooks, assignments);
  checkTargets(paths, out);

  for (const [index, path] of paths.entries()) {
    const target = join(out, basename(path));
    let written = false;
    const save = (notebook: Notebook): void => {
      writeAtomically([[target, serializeNotebook(notebook)]]);
      written = true;
    };
    const onProgress = ({ cell, cells }: { cell: number; cells: number }): void => {
      if (process.stderr.isTTY) process.stderr.write(`${path}: cell ${cell} of ${cells}\r`);
    };
    try {
      await executeNotebook(notebooks[index], {
        cwd: dirname(resolve(path)),
        name: path,
        parameters: parameters[index],
        signal,
        onProgress,
        onEnd: save,
      });
    } catch (error) {
      if (!signal?.aborted) throw error;
    } finally {
      if (process.stderr.isTTY) process.stderr.clearLine(0);
    }
    if (signal?.aborted) return console.error(written ? `Stopped. The notebook so far is in ${target}` : 'Stopped.');
    console.error(`Wrote ${target}`);
  }
}

function checkTargets(paths: string[], out: string): void {
  if (statSync(out, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${out} is a file, not a folder. Give --out a folder.`);
  const firstByName = new Map<string, string>();
  for (const path of paths) {
    const target = join(out, basename(path));
    // Many file systems ignore case.
    const twin = firstByName.get(target.toLowerCase());
    if (twin)
      throw new InputError(`${twin} and ${path} would both be written to ${target}. Rename one, or run them apart.`);
    firstByName.set(target.toLowerCase(), path);
    if (existsSync(target) && realpathSync(target) === realpathSync(path))
      throw new InputError(`${path} would be overwritten. Give --out another folder.`);
  }
}
