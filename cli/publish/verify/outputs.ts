import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { COMPARISON_MIME } from '../../../src/views/comparison/entries.js';
import { VIEW_MIME } from '../../../src/views/format.js';
import type { Cell, Notebook, Output } from '../../../kernel/runner/notebook.js';
import { entryTable, resultsOf, tablesOf } from '../figures.js';
import { MANIFEST_FILE, type PublishedNotebook } from '../manifest.js';
import { compareGrids, compareTexts, gridOf, type Check, type Grid } from './numbers.js';

/** Tags a cell whose output is not meant to repeat. */
export const VARIES_TAG = 'varies';

export interface Rerun {
  site: string;
  published: PublishedNotebook;
  stored: Notebook;
  fresh: Notebook;
  tolerance: number;
}

/** Compares a fresh execution with each place where the site states its numbers: notebook, data files and manifest. */
export function compareOutputs(rerun: Rerun): Check[] {
  const { published, stored, tolerance } = rerun;
  const cells = stored.cells.flatMap((cell, index) => (varies(cell) ? [] : compareCell(rerun, index)));
  const [claimed, shown] = [published.results, resultsOf(stored)].map((results) => gridOf(entryTable(results)));
  const { problem } = compareGrids(claimed, shown, tolerance, false);
  return [...cells, located(`${MANIFEST_FILE}, results of ${published.name}`, { count: 0, problem })];
}

export function varies(cell: Cell): boolean {
  return cell.metadata.tags?.includes(VARIES_TAG) ?? false;
}

function compareCell({ site, published, stored, fresh, tolerance }: Rerun, index: number): Check[] {
  const place = `${published.notebook}, cell ${index + 1}`;
  const [before, after] = [tablesOf(stored.cells[index]), tablesOf(fresh.cells[index])];
  const files = published.data.filter(({ cell }) => cell === index + 1);
  if (before.length !== after.length || files.length !== after.length) {
    return [{ count: 0, problem: `${place}: it now shows ${after.length} tables of data, not the published number.` }];
  }
  const tables = after.map(({ name, table, rounded }, order) => {
    const { arrow, csv } = files[order];
    const copies: [string, () => Grid][] = [
      [`${place}, ${name}`, () => gridOf(before[order].table)],
      [arrow, () => gridOf(tableFromIPC(readFileSync(join(site, arrow))))],
      [csv, () => gridOf(readFileSync(join(site, csv), 'utf8'))],
    ];
    const now = gridOf(table);
    const checks = copies.map(([where, read]) =>
      located(
        where,
        orUnreadable(() => compareGrids(read(), now, tolerance, rounded)),
      ),
    );
    return checks.find(({ problem }) => problem) ?? checks[0];
  });
  return [...tables, located(place, compareTexts(textOf(stored.cells[index]), textOf(fresh.cells[index]), tolerance))];
}

function orUnreadable(check: () => Check): Check {
  try {
    return check();
  } catch (error) {
    return { count: 0, problem: `it cannot be read: ${(error as Error).message}` };
  }
}

function located(where: string, { count, problem }: Check): Check {
  return { count, problem: problem && `${where}: ${problem}.` };
}

function textOf(cell: Cell): string {
  return cell.cell_type === 'code' ? cell.outputs.map(outputText).join('') : '';
}

/** What an output prints, other than diagnostics and figures. */
function outputText(output: Output): string {
  if (output.output_type === 'stream') return output.name === 'stdout' ? output.text : '';
  if (output.output_type === 'error' || VIEW_MIME in output.data || COMPARISON_MIME in output.data) return '';
  const texts = ['text/markdown', 'text/latex', 'text/html', 'application/json', 'text/plain'].map(
    (type) => output.data[type],
  );
  const distinct = [...new Set(texts.filter((text) => text !== undefined))];
  return distinct.map((text) => `\n${typeof text === 'string' ? text : JSON.stringify(text)}\n`).join('');
}
