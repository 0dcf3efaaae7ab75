import { VIEW_MIME, type FieldHistory, type View } from '../../../src/views/format.js';
import type { Cell, Notebook, Output } from '../../../kernel/runner/notebook.js';
import { bundlesOf, tablesOf } from '../figures.js';
import { specOf } from '../own-charts.js';
import { pictureOf } from '../pages/addresses.js';
import { textOf } from '../pages/sanitize.js';
import { loosest } from '../runs/accuracy.js';
import type { Solved } from '../runs/relays.js';
import type { Tube } from './curves.js';
import { compareFields } from './fields.js';
import { Findings } from './findings.js';
import { atLeast, tubeOf, type Strictness } from './runs.js';
import { compareGrids, gridOf, type Grid } from './tables.js';
import { compareTexts } from './texts.js';

/** Tags a cell whose output is not meant to repeat. */
const VARIES_TAG = 'varies';

/** Parts of a view that are compared as tables or fields, or that merely follow from those. */
const NO_TEXT = new Set(['data', 'history', 'time', 'clock', 'marks', 'rows']);

export interface Executions {
  /** The published notebook's path in the site. */
  file: string;
  stored: Notebook;
  fresh: Notebook;
  /** As it comes out of nudged runs. */
  nudged: Notebook[];
  solved: Solved[];
}

/** Compares all that a published notebook shows with a fresh execution. */
export function compareOutputs(executions: Executions, strictness: Strictness): Findings {
  const { file, stored, fresh } = executions;
  const found = new Findings();
  const skipped: number[] = [];
  const redrawn: number[] = [];
  for (const [index, cell] of stored.cells.entries()) {
    if (cell.metadata.tags?.includes(VARIES_TAG)) {
      skipped.push(index + 1);
      continue;
    }
    found.add(compareCell(executions, index, strictness));
    if (picturesOf(cell) !== picturesOf(fresh.cells[index])) redrawn.push(index + 1);
  }
  if (skipped.length > 0) found.unchecked.push(`${file}: cells tagged "${VARIES_TAG}": ${skipped.join(', ')}.`);
  if (redrawn.length > 0)
    found.unchecked.push(
      `${file}: the still pictures of cells ${redrawn.join(', ')}, which are not drawn byte for byte alike.`,
    );
  return found;
}

function compareCell(executions: Executions, index: number, strictness: Strictness): Findings {
  const { file, stored, fresh, nudged, solved } = executions;
  const { tolerance } = strictness;
  const place = `${file}, cell ${index + 1}`;
  const cells = [stored, fresh, ...nudged].map(({ cells }) => cells[index]);
  const found = new Findings();
  const [tables, newTables, ...nudgedTables] = cells.map(gridsOf);
  const [fields, newFields] = cells.slice(0, 2).map(historiesOf);
  // Another build may show more.
  const isMatched = (then: unknown[], now: unknown[]): boolean =>
    strictness.sameBuild ? then.length === now.length : then.length <= now.length;
  if (!isMatched(tables, newTables) || !isMatched(fields, newFields)) {
    found.problems.push(`${place}: it now shows other figures or tables than were published.`);
    return found;
  }

  const accuracy = atLeast(loosest(solved.map(({ run }) => run.resolution)), tolerance);
  const tubeFor = (xs: number[]): Tube => {
    const source = solved.find(({ run }) => xs.slice(-2).every((x) => run.trajectory.time?.includes(x)));
    return source ? tubeOf(source, tolerance) : { accuracy, contact: Infinity };
  };
  for (const [order, { name, grid }] of tables.entries()) {
    const variants = nudgedTables.flatMap((all) => all[order]?.grid ?? []);
    const leeway = nudged.length > 0 ? { nudged: variants, tubeFor } : undefined;
    found.add(compareGrids(`${place}, ${name}`, grid, newTables[order].grid, tolerance, leeway));
  }
  for (const [order, history] of fields.entries()) {
    const source = solved.find(({ run }) => newFields[order].frames.every(({ time }) => run.frameTimes.includes(time)));
    found.add(compareFields(place, history, newFields[order], accuracy.field, source?.correction?.landing));
  }

  // A table's preview or a notebook's own chart may list a run's rows, which repeat only where the run is the published one.
  const previews = solved.every(({ repeats }) => repeats !== undefined);
  const [text, newText, ...nudgedTexts] = cells.map((cell) =>
    cell.cell_type === 'code' ? cell.outputs.map((output) => textIn(output, previews)).join('') : '',
  );
  if (found.problems.length === 0) found.add(compareTexts(place, text, newText, nudgedTexts, strictness));
  return found;
}

function gridsOf(cell: Cell): { name: string; grid: Grid }[] {
  return tablesOf(cell).flatMap(({ name, table, ofField }) => (ofField ? [] : [{ name, grid: gridOf(table) }]));
}

function historiesOf(cell: Cell): FieldHistory[] {
  return bundlesOf(cell).flatMap((bundle) => {
    const view = bundle[VIEW_MIME] as View | undefined;
    const shown = view?.kind === 'form' ? view.result?.figure : view;
    return shown && 'history' in shown ? [shown.history] : [];
  });
}

function picturesOf(cell: Cell): string {
  return bundlesOf(cell)
    .map((bundle) => (pictureOf(bundle) ?? '') + (bundle['image/png'] ?? ''))
    .join('');
}

/** What an output says in words and numbers, other than diagnostics. */
function textIn(output: Output, previews: boolean): string {
  if (output.output_type === 'stream') return output.name === 'stdout' ? output.text : '';
  if (output.output_type === 'error') return '';
  const { data } = output;
  const view = data[VIEW_MIME] as View | undefined;
  const settings = view && JSON.stringify(view, (key, value) => (NO_TEXT.has(key) ? undefined : sorted(value)), ' ');
  const html = typeof data['text/html'] === 'string' ? textOf(data['text/html'].replaceAll('<', ' <')) : undefined;
  const texts = [data['text/markdown'], data['text/latex'], html, data['application/json'], data['text/plain']];
  const shown = !view || (view.kind === 'table' && previews) ? texts : [];
  const ownChart = !view && previews ? specOf(data) : undefined;
  return [...new Set([settings, ...shown, ownChart])]
    .map((text) => (text === undefined ? '' : `\n${typeof text === 'string' ? text : JSON.stringify(text)}\n`))
    .join('');
}

/** The order of an object's keys says nothing. */
function sorted(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
