import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CellError, executeNotebook } from '../../../kernel/runner/execute.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { bundlesOf } from '../figures.js';
import type { PublishedNotebook } from '../manifest.js';
import { drawOwnCharts } from '../own-charts.js';
import { readRuns, type ArchivedRun } from '../runs/archive.js';
import { correctionNote } from '../runs/corrections.js';
import type { Direction } from '../runs/nudge.js';
import type { Solved } from '../runs/relays.js';
import { watchingSolves } from '../runs/watch.js';
import { Findings } from './findings.js';
import { compareOutputs } from './outputs.js';
import { compareRuns, type Strictness } from './runs.js';

export interface Rerun extends Strictness {
  site: string;
  published: PublishedNotebook;
  stored: Notebook;
  /** Whether the site is of version 1. */
  firstRelease: boolean;
  signal: AbortSignal;
}

/** Executes a published notebook again, and compares its runs and its outputs. */
export async function rerun(task: Rerun): Promise<Findings> {
  const { site, published, stored } = task;
  const found = new Findings();
  let runs: ArchivedRun[];
  try {
    runs = published.runs ? readRuns(join(site, published.runs)) : [];
  } catch (error) {
    found.problems.push(`${published.runs} cannot be read: ${(error as Error).message}.`);
    return found;
  }

  const store = mkdtempSync(join(tmpdir(), 'plummet-verify-'));
  try {
    const { result: fresh, solved } = await execute(task, store);
    await drawOwnCharts(fresh.cells.flatMap(bundlesOf), published.notebook);
    found.add(compareRuns(published.runs ?? '', runs, solved, task));
    const executions = { file: published.notebook, stored, fresh, solved, nudged: [] };
    const exact = compareOutputs(executions, task);
    if (exact.problems.length === 0 || !dependsOnNewRuns(task, solved)) return found.add(exact);

    const notes = solved.flatMap(({ label, correction }) =>
      correction ? correctionNote(published.notebook, label, correction) : [],
    );
    found.unchecked.push(...new Set(notes));
    const nudged: Notebook[] = [];
    for (const direction of [1, -1] as const) {
      const attempt = await execute(task, store, direction).catch(orCellError);
      if (!(attempt instanceof CellError)) nudged.push(attempt.result);
    }
    return found.add(compareOutputs({ ...executions, nudged }, task));
  } catch (error) {
    found.problems.push(orCellError(error).message);
    return found;
  } finally {
    rmSync(store, { recursive: true, force: true });
  }
}

/** Whether the notebook's code may have used a number that was computed here: of a run that the site lacks, or a field. */
function dependsOnNewRuns({ site, published, stored }: Rerun, solved: Solved[]): boolean {
  const code = [
    ...stored.cells.flatMap(({ cell_type, source }) => (cell_type === 'code' ? [source] : [])),
    ...published.inputs
      .filter((file) => /\.[cm]?[jt]s$/.test(file))
      .map((file) => readFileSync(join(site, file), 'utf8')),
  ];
  const mayReadFields = code.some((text) => /\b(fields|frames)\b(?!:)/.test(text));
  return solved.some(({ repeats }) => mayReadFields || repeats === undefined);
}

/** In a scratch folder with copies of its inputs, so that it cannot alter the site by accident. */
function execute(
  { site, published, stored, firstRelease, signal }: Rerun,
  store: string,
  nudge?: Direction,
): Promise<{ result: Notebook; solved: Solved[] }> {
  const scratch = mkdtempSync(join(store, 'files-'));
  const cwd = join(scratch, published.folder);
  mkdirSync(cwd, { recursive: true });
  for (const file of published.inputs) cpSync(join(site, file), join(scratch, file));
  // Other packages that the notebook imports are taken from where verify was started.
  if (existsSync('node_modules')) symlinkSync(resolve('node_modules'), join(scratch, 'node_modules'), 'junction');
  const options = { cwd, name: published.notebook, env: { PLUMMET_CACHE: 'off' }, signal };
  const archive = published.runs && resolve(site, published.runs);
  return watchingSolves((execArgv) => executeNotebook(stored, { ...options, execArgv }), {
    archive,
    store,
    nudge,
    firstRelease,
  });
}

function orCellError(error: unknown): CellError {
  if (error instanceof CellError) return error;
  throw error;
}
