import { readFileSync } from 'node:fs';
import { tableToIPC } from 'apache-arrow';
import * as z from 'zod';
import { toCsv } from '../../src/tables/csv.js';
import type { Notebook } from '../../kernel/runner/notebook.js';
import { parameterValues } from '../../kernel/runner/parameters.js';
import { serializeNotebook } from '../../kernel/runner/read.js';
import type { Destination } from './destination.js';
import { resultsOf, tablesOf } from './figures.js';
import type { Inputs } from './inputs.js';
import type { FigureData, PublishedNotebook } from './manifest.js';
import { pageOf } from './pages/addresses.js';
import { openingOf } from './pages/prose.js';
import { serializeRuns, type ArchivedRun } from './runs/archive.js';
import type { Source } from './sources.js';

export interface Execution {
  notebook: Notebook;
  inputs: Inputs;
  runs: ArchivedRun[];
  seconds: number;
}

const ownMetadata = z.object({ reproduces: z.array(z.string()) }).catch({ reproduces: [] });

/** Writes an executed notebook, its runs, its inputs and its figures' data, and returns its entry in the manifest. */
export async function writeNotebookFiles(
  site: Destination,
  { name, overrides }: Source,
  { notebook, inputs, runs, seconds }: Execution,
): Promise<PublishedNotebook> {
  const path = `notebooks/${name}.ipynb`;
  site.write(path, serializeNotebook(notebook));
  const archive = `runs/${name}.json`;
  site.write(archive, serializeRuns(runs));
  for (const [copy, original] of inputs.files) site.write(copy, readFileSync(original));
  const { title, summary = '' } = openingOf(notebook);
  return {
    name,
    title: title || name,
    summary,
    reproduces: ownMetadata.parse(notebook.metadata.plummet).reproduces,
    page: pageOf(name),
    notebook: path,
    parameters: await parameterValues(notebook),
    overrides,
    inputs: [...inputs.files.keys()],
    folder: inputs.folder,
    data: writeFigureData(site, name, notebook),
    results: resultsOf(notebook),
    runs: archive,
    seconds: Math.round(seconds * 10) / 10,
  };
}

function writeFigureData(site: Destination, notebookName: string, { cells }: Notebook): FigureData[] {
  return cells.flatMap((cell, place) =>
    tablesOf(cell).map(({ figure, name, table }, index, all) => {
      // A table's name may come from the user, so a file takes only its plain characters, after numbers that are unique.
      const parts = ['cell', place + 1, all.length > 1 && index + 1, ...(name.toLowerCase().match(/[a-z0-9]+/g) ?? [])];
      const stem = `data/${notebookName}/${parts.filter(Boolean).join('-').slice(0, 60)}`;
      const [arrow, csv] = [`${stem}.arrow`, `${stem}.csv`];
      site.write(arrow, tableToIPC(table, 'file'));
      site.write(csv, toCsv(table));
      return { cell: place + 1, figure, table: name, arrow, csv };
    }),
  );
}
