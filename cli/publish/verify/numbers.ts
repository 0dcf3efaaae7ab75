import { stripVTControlCharacters } from 'node:util';
import type { Table } from 'apache-arrow';
import Papa from 'papaparse';
import { toCsv } from '../../../src/tables/csv.js';

/** A table as the text of its cells, the header first. Arrow and CSV files are compared in this one form. */
export type Grid = string[][];

export interface Check {
  /** How many numbers were compared. */
  count: number;
  /** The first disagreement. */
  problem?: string;
}

/** Fields are stored rounded, so a tiny change can move a value by a whole step. */
export const FIELD_TOLERANCE = 1e-3;
/** A value that passes through zero is judged against this fraction of its column's largest. */
const COLUMN_FLOOR = 0.01;

export function gridOf(source: Table | string): Grid {
  return Papa.parse<string[]>((typeof source === 'string' ? source : toCsv(source)).trimEnd(), { delimiter: ',' }).data;
}

export function compareGrids(published: Grid, fresh: Grid, tolerance: number, rounded: boolean): Check {
  const [header, ...rows] = fresh;
  if (String(published[0]) !== String(header)) {
    return { count: 0, problem: `the columns were published as ${published[0]}, but are now ${header}` };
  }
  // Rows of a comparison hold different quantities, so none gives the scale for another.
  const mixed = header.includes('quantity');
  const scales = header.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.abs(Number(row[column])) || 0), 0),
  );
  const allowance = (value: number, column: number): number =>
    rounded
      ? Math.max(tolerance, FIELD_TOLERANCE) * scales[column]
      : tolerance * Math.max(Math.abs(value), mixed ? 0 : COLUMN_FLOOR * scales[column]);

  let count = 0;
  for (const [index, row] of rows.slice(0, published.length - 1).entries()) {
    for (const [column, now] of row.entries()) {
      // Timings and cache hits are no results.
      if (header[column] === 'seconds' || header[column] === 'origin') continue;
      const then = published[index + 1][column];
      const [a, b] = [numberIn(then), numberIn(now)];
      if (!Number.isNaN(b)) count++;
      if (then === now || Math.abs(a - b) <= allowance(b, column)) continue;
      const where = `${header[column]} in row ${index + 1}${mixed ? ` (${row[header.indexOf('quantity')]})` : ''}`;
      return { count, problem: `${where} was published as ${then || 'empty'}, but is now ${now || 'empty'}` };
    }
  }
  if (published.length === fresh.length) return { count };
  return { count, problem: `${published.length - 1} rows were published, but there are now ${rows.length}` };
}

const NUMBER = /(?<![\w./\\])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/gi;
const CLOCK_READINGS = /\b(?:seconds|elapsed|took)\W{1,4}[\d.e+-]+|: [\d.]+m?s$|\d{4}-\d\d-\d\dT[\d:.]+/gim;

/** Compares the numbers in two texts, in order. */
export function compareTexts(published: string, fresh: string, tolerance: number): Check {
  const [before, after] = [numbersIn(published), numbersIn(fresh)];
  for (const [index, { text, context }] of before.slice(0, after.length).entries()) {
    const now = after[index].text;
    const allowance = Math.max(tolerance * Math.abs(Number(now)), lastDigit(text));
    if (text === now || Math.abs(Number(text) - Number(now)) <= allowance) continue;
    return { count: index, problem: `the number after "${context}" was published as ${text}, but is now ${now}` };
  }
  if (before.length === after.length) return { count: after.length };
  return { count: 0, problem: `${before.length} numbers were published, but there are now ${after.length}` };
}

function numbersIn(output: string): { text: string; context: string }[] {
  const text = stripVTControlCharacters(output).replaceAll('−', '-').replace(CLOCK_READINGS, '');
  return [...text.matchAll(NUMBER)].map(({ 0: number, index }) => ({
    text: number,
    context: text
      .slice(Math.max(0, index - 30), index)
      .replace(/\s+/g, ' ')
      .trim(),
  }));
}

/** A decimal printed to three digits or more may round the other way. */
function lastDigit(number: string): number {
  const [, whole, fraction = '', exponent = '0'] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(number)!;
  const digits = (whole + fraction).replace(/^0+/, '').length;
  return fraction !== '' && digits >= 3 ? 1.01 * 10 ** (Number(exponent) - fraction.length) : 0;
}

function numberIn(cell: string | undefined): number {
  return cell?.trim() ? Number(cell) : NaN;
}
