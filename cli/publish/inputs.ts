import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { InputError } from '../../src/errors.js';
import type { Notebook } from '../../kernel/runner/notebook.js';
import { localPath, siblingAt } from './pages/addresses.js';
import { addressesIn } from './pages/notebook-page.js';
import { fileSize, isHidden, isWithin, withForwardSlashes } from './paths.js';
import type { FileAccess } from './trace-files.js';

const MAX_INPUT_BYTES = 200e6;

export interface Inputs {
  /** The site's stand-in for the notebook's folder. Copies keep their places relative to it. */
  folder: string;
  /** The original of each copy, by its path in the site. */
  files: Map<string, string>;
  /** Files that the notebook names but that cannot travel with it. */
  leftOut: string[];
}

/** Runs something that starts a Node process with the given environment, and reports the files that it read. */
export async function tracingReads<T>(
  action: (env: Record<string, string>) => Promise<T>,
): Promise<{ result: T; reads: FileAccess[] }> {
  const folder = mkdtempSync(join(tmpdir(), 'plummet-'));
  const log = join(folder, 'files.jsonl');
  try {
    writeFileSync(log, '');
    const preload = `--import=${new URL('trace-files.js', import.meta.url)}`;
    const result = await action({
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${preload}`,
      PLUMMET_FILE_LOG: log,
    });
    const lines = readFileSync(log, 'utf8').split('\n').filter(Boolean);
    const accesses = lines.map((line): FileAccess => JSON.parse(line));
    // The first access decides: what a notebook writes and reads back is not an input.
    const first = new Map(accesses.toReversed().map((access) => [access.path, access]));
    return { result, reads: [...first.values()].filter(({ written }) => !written) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Picks a notebook's own files from all that its process read: those below its folder or reached by a relative path,
 * and those that its page shows or links to. Hidden files stay behind, as does anything within the `foreign` folders.
 */
export function chooseInputs(
  source: { name: string; folder: string; notebook: Notebook; siblings: string[] },
  reads: FileAccess[],
  foreign: string[],
): Inputs {
  const { name, folder, notebook, siblings } = source;
  const route = (path: string): string => withForwardSlashes(relative(folder, path));
  const code = notebook.cells.flatMap((cell) => (cell.cell_type === 'code' ? [cell.source] : [])).join('\n');
  const isLocal = ({ path, relative: given }: FileAccess): boolean =>
    given || code.includes(route(path)) || (isWithin(folder, path) && !foreign.some((other) => isWithin(other, path)));

  const existing = reads.filter(({ path }) => fileSize(path) !== undefined);
  const linked = addressesIn(notebook)
    .filter((address) => siblingAt(address, siblings) === undefined)
    .flatMap((address) => localPath(address) ?? [])
    .map((path) => resolve(folder, path));
  const wanted = [
    ...existing.filter(isLocal).map(({ path }) => path),
    ...linked.filter((path) => fileSize(path) !== undefined),
  ];
  const chosen = [...new Set(wanted)].filter((path) => !isHidden(route(path))).sort();
  checkSize(name, chosen);

  let root = folder;
  while (!chosen.every((path) => isWithin(root, path)) && root !== dirname(root)) root = dirname(root);
  const inSite = (path: string): string => posix.join('inputs', name, withForwardSlashes(relative(root, path)));
  const named = existing.filter(({ path, relative: given }) => given || code.includes(withForwardSlashes(path)));
  return {
    folder: inSite(folder),
    files: new Map(chosen.map((path) => [inSite(path), path])),
    leftOut: named.map(({ path }) => path).filter((path) => !chosen.includes(path)),
  };
}

function checkSize(name: string, paths: string[]): void {
  const large = paths.find((path) => fileSize(path)! > MAX_INPUT_BYTES);
  if (large === undefined) return;
  throw new InputError(
    `${name} reads or links to ${large}, which is over the limit of ${MAX_INPUT_BYTES / 1e6} MB for a file that is published with it. ` +
      'Move it out of the notebook’s folder and read it by its absolute path.',
  );
}
