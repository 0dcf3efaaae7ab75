import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { parameterValues } from '../../../kernel/runner/parameters.js';
import { entryTable, resultsOf, tablesOf } from '../figures.js';
import { MANIFEST_FILE, type PublishedNotebook } from '../manifest.js';
import { compareGrids, gridOf, type Grid } from './tables.js';

/** Fields are unpacked in single precision. */
const ROUNDING = 1e-6;

/** The data files and the manifest repeat what an executed notebook holds. Names each that does not. */
export async function checkCopies(site: string, published: PublishedNotebook, stored: Notebook): Promise<string[]> {
  const { name, notebook, data, results, parameters } = published;
  const compare = (place: string, read: () => Grid, original: Grid): string[] => {
    try {
      const { problems } = compareGrids(place, read(), original, ROUNDING);
      return problems.map((problem) => problem.replace(', but is now ', ', but its notebook has '));
    } catch (error) {
      return [`${place} cannot be read: ${(error as Error).message}`];
    }
  };
  const tables = stored.cells.flatMap(tablesOf);
  if (tables.length !== data.length)
    return [`${notebook} has ${tables.length} tables of data, the manifest ${data.length}.`];
  const files = data.flatMap(({ arrow, csv }, index) => {
    const original = gridOf(tables[index].table);
    return [
      ...compare(arrow, () => gridOf(tableFromIPC(readFileSync(join(site, arrow)))), original),
      ...compare(csv, () => gridOf(readFileSync(join(site, csv), 'utf8')), original),
    ];
  });
  const sameParameters = JSON.stringify(parameters) === JSON.stringify(await parameterValues(stored));
  return [
    ...files,
    ...compare(
      `${MANIFEST_FILE}, results of ${name}`,
      () => gridOf(entryTable(results)),
      gridOf(entryTable(resultsOf(stored))),
    ),
    ...(sameParameters ? [] : [`${MANIFEST_FILE}: the parameters of ${name} are not those in ${notebook}.`]),
  ];
}
