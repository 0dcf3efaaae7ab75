import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Notebook } from '../../kernel/runner/notebook.js';
import type { Destination } from './destination.js';
import { chooseInputs } from './inputs.js';
import type { Introduction } from './manifest.js';
import { fileSize } from './paths.js';

const INTRODUCTION_FILE = 'index.md';

/** Copies what the first folder's own introduction shows or links to, and returns its entry in the manifest. */
export function writeIntroduction(
  site: Destination,
  paths: string[],
  siblings: string[],
  report: (line: string) => void,
): Introduction | undefined {
  const home = paths.find((path) => fileSize(join(path, INTRODUCTION_FILE)) !== undefined);
  if (home === undefined) return undefined;
  const text = new TextDecoder().decode(readFileSync(join(home, INTRODUCTION_FILE))).replaceAll('\r\n', '\n');
  const notebook = { cells: [{ cell_type: 'markdown', metadata: {}, source: text }] } as Notebook;
  const source = { name: INTRODUCTION_FILE, folder: realpathSync(home), notebook, siblings };
  const { folder, files } = chooseInputs(source, [], []);
  report(`${join(home, INTRODUCTION_FILE)} opens the index`);
  for (const [copy, original] of files) {
    site.write(copy, readFileSync(original));
    report(`${INTRODUCTION_FILE} links to ${original}, which is published with it`);
  }
  return { text, folder, inputs: [...files.keys()] };
}
