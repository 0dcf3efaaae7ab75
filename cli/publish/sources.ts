import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { InputError } from '../../src/errors.js';
import type { Assignments } from '../../kernel/runner/assignments.js';
import { checkLanguage } from '../../kernel/runner/execute.js';
import type { Notebook } from '../../kernel/runner/notebook.js';
import { shareParameters } from '../../kernel/runner/parameters.js';
import { readNotebook } from '../../kernel/runner/read.js';
import { pageOf } from './pages/addresses.js';

export interface Source {
  /** The file's name without its extension, which names everything that the site makes of it. */
  name: string;
  path: string;
  folder: string;
  notebook: Notebook;
  overrides: Assignments;
}

/** Reads and checks every notebook before any runs. A folder stands for the notebooks in it. */
export async function readSources(paths: string[], assignments: Assignments): Promise<Source[]> {
  const files = paths.flatMap(notebooksAt);
  const notebooks = await Promise.all(files.map(readNotebook));
  notebooks.forEach((notebook, index) => checkLanguage(notebook, files[index]));
  const names = files.map((file) => parse(file).name);
  checkNames(names, files);
  const overrides = await shareParameters(notebooks, assignments);
  return files.map((path, index) => ({
    name: names[index],
    path,
    folder: realpathSync(dirname(path)),
    notebook: notebooks[index],
    overrides: overrides[index],
  }));
}

function notebooksAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /^[^.].*\.ipynb$/i.test(name));
  if (names.length === 0) throw new InputError(`${path} holds no .ipynb file.`);
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(path, name));
}

function checkNames(names: string[], files: string[]): void {
  // Many file systems ignore case.
  const pages = names.map((name) => pageOf(name).toLowerCase());
  for (const [index, page] of pages.entries()) {
    if (/^\.|\\/.test(page))
      throw new InputError(`A page's name cannot start with a dot or hold a backslash. Rename ${files[index]}.`);
    const first = pages.indexOf(page);
    if (first < index)
      throw new InputError(`${files[first]} and ${files[index]} would share the page ${page}. Rename one.`);
  }
}
