import type { Table } from 'apache-arrow';
import Papa from 'papaparse';
import { toCsv } from '../../../src/tables/csv.js';
import { NUDGE_SHARE } from '../runs/nudge.js';
import { compareCurves, type Curves, type Tube } from './curves.js';
import { Findings, mismatch } from './findings.js';

/** A table as the text of its cells. Arrow and CSV files are compared in this one form. */
export interface Grid {
  header: string[];
  rows: string[][];
}

export interface Leeway {
  /** The table as it comes out of nudged runs. */
  nudged: Grid[];
  /** For a curve that follows from a run, told by its values of x. */
  tubeFor(xs: number[]): Tube;
}

/** A value that passes through zero is judged against this fraction of its column's largest. */
const COLUMN_FLOOR = 0.01;
/** Fewer rows than this are no curve. */
const CURVE_ROWS = 12;
/** Timings and cache hits are no results. */
const IGNORED = ['seconds', 'origin'];

export function gridOf(source: Table | string): Grid {
  const text = typeof source === 'string' ? source : toCsv(source);
  const [header = [], ...rows] = Papa.parse<string[]>(text.trimEnd(), { delimiter: ',' }).data;
  return { header, rows };
}

/** Row by row. With `leeway`, what depends on a run may differ as its accuracy allows, and curves may have other rows. */
export function compareGrids(place: string, then: Grid, now: Grid, tolerance: number, leeway?: Leeway): Findings {
  const found = new Findings();
  const lost = then.header.find((name) => !now.header.includes(name));
  if (lost !== undefined) {
    found.problems.push(`${place}: the columns were published as ${then.header}, but are now ${now.header}.`);
    return found;
  }
  const [before, after, ...variants] = [then, now, ...(leeway?.nudged ?? [])].map((grid) =>
    seriesOf(withColumns(grid, then.header), leeway !== undefined),
  );
  for (const label of new Set([...before.keys(), ...after.keys()])) {
    const [a, b, ...nudged] = [before, after, ...variants].map((all) => ({ ...then, rows: all.get(label) ?? [] }));
    const where = label ? `${place} (${label})` : place;
    const moves = nudged.some(({ rows }) => String(rows) !== String(b.rows));
    const curves = moves ? [a, b].flatMap((grid) => (curvesOf(grid) ? [curvesOf(grid)!] : [])) : [];
    if (curves.length === 2) compareCurves(found, where, curves[0], curves[1], leeway!.tubeFor(curves[1][0].values));
    else if (moves && a.rows.length !== b.rows.length && b.rows.length >= CURVE_ROWS)
      found.unchecked.push(
        `${where} follows the steps of a run, now ${b.rows.length} rows for ${a.rows.length}, and is no function of its first column.`,
      );
    else compareRows(found, where, a, b, nudged, tolerance);
  }
  return found;
}

function compareRows(found: Findings, place: string, then: Grid, now: Grid, nudged: Grid[], tolerance: number): void {
  const { header, rows } = now;
  // Rows of a comparison hold different quantities, so none gives the scale for another.
  const quantity = header.indexOf('quantity');
  const floors = header.map((_, column) =>
    quantity >= 0
      ? 0
      : COLUMN_FLOOR * rows.reduce((most, row) => Math.max(most, Math.abs(Number(row[column])) || 0), 0),
  );
  for (const [index, row] of rows.slice(0, then.rows.length).entries()) {
    for (const [column, text] of row.entries()) {
      const published = then.rows[index][column];
      const [a, b] = [numberIn(published), numberIn(text)];
      if (IGNORED.includes(header[column]) || (published === text && !Number.isFinite(b))) continue;
      const moves = nudged.map((grid) => Math.abs(numberIn(grid.rows[index]?.[column]) - b) || 0);
      const scale = Math.max(Math.abs(b), floors[column]) || Math.abs(a);
      const allowed = Math.max(tolerance * scale, Math.max(0, ...moves) / NUDGE_SHARE);
      const where = (): string =>
        `${place}: ${header[column]} in row ${index + 1}${quantity >= 0 ? ` (${row[quantity]})` : ''}`;
      if (found.weigh(Math.abs(a - b), allowed, scale, where)) continue;
      return void found.problems.push(`${where()} ${mismatch(published, text, allowed / scale)}.`);
    }
  }
  if (then.rows.length !== rows.length)
    found.problems.push(`${place}: ${then.rows.length} rows were published, but there are now ${rows.length}.`);
}

/** A later build may add columns. */
function withColumns(grid: Grid, header: string[]): Grid {
  if (String(grid.header) === String(header)) return grid;
  const columns = header.map((name) => grid.header.indexOf(name));
  return { header, rows: grid.rows.map((row) => columns.map((column) => row[column])) };
}

/** The rows of each series of a chart. Any other table is one series. */
function seriesOf({ header, rows }: Grid, split: boolean): Map<string, string[][]> {
  const series = new Map<string, string[][]>();
  for (const row of rows) {
    const label = split && header[0] === 'series' ? row[0] : '';
    if (!series.has(label)) series.set(label, []);
    series.get(label)!.push(row);
  }
  return series;
}

/** Undefined unless all columns hold numbers, and the first of them rises or falls throughout. */
function curvesOf({ header, rows }: Grid): Curves | undefined {
  const first = header[0] === 'series' ? 1 : 0;
  const isNumeric = rows.every((row) => row.slice(first).every((cell) => !cell || !Number.isNaN(Number(cell))));
  if (rows.length < CURVE_ROWS || !isNumeric) return undefined;
  const ordered = numberIn(rows[0][first]) < numberIn(rows[1][first]) ? rows : rows.toReversed();
  const columns = header.map((name, column) => ({ name, values: ordered.map((row) => numberIn(row[column])) }));
  const xs = columns[first].values;
  return xs.every((x, row) => row === 0 || x > xs[row - 1]) ? columns.slice(first) : undefined;
}

function numberIn(cell: string | undefined): number {
  return cell?.trim() ? Number(cell) : NaN;
}
