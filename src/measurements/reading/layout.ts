import { InputError } from '../../errors.js';
import type { Grid, Row } from './grid.js';
import { readHeading } from './headings.js';
import { isMissing, isValue } from './numbers.js';

/** A table apart from the titles and remarks around it. */
export interface Layout {
  /** One for each column, with the entry of a row of units joined on; empty where there is none. */
  headings: string[];
  /** The rows above the table that have a cell for each column, where a header has several. */
  aliases: string[][];
  /** The columns that hold numbers. */
  numeric: number[];
  body: Row[];
  part?: string;
}

const commentMark = /^(#|%|\/\/)+\s*/;

export function layoutOf({ rows, aligned, part }: Grid): Layout {
  const counts = rows.map(({ cells }) => (isComment(cells) ? 0 : cells.filter(isValue).length));
  const [singles, pairs] = [1, 2].map((least) => rows.filter((_, index) => counts[index] >= least));
  const full = pairs.length > singles.length / 100 && pairs.length > Number(singles.length > 2) ? pairs : singles;
  if (full.length === 0) throw new InputError('No row has both a time and a height as plain numbers.');
  const typical = full[full.length >> 1].cells;
  const numeric = typical.map((_, column) => column).filter((column) => mostlyNumbers(full, column));
  // A number or a date on its own, above the header, is a title.
  let start = rows.indexOf(full.find(({ cells }) => isData(cells, numeric))!);
  while (start > 0 && isData(rows[start - 1].cells, numeric)) start--;
  const width = filledWidth(typical);

  const above = rows.slice(0, Math.max(start, 0)).map(({ cells }) => headingsOf(cells, width, aligned));
  const header = headerAmong(above);
  const headings = header < 0 ? [] : joinUnits(above[header]!, above[header + 1]);
  const body = rows
    .slice(header < 0 ? Math.max(start, 0) : header + 1)
    .filter(({ cells }) => !isComment(cells) && cells.some(isValue));
  // The cells of a sheet or a matrix cannot have slipped into the wrong column.
  for (const row of part ? [] : body) checkWidth(row, header < 0 ? width : headings.length, aligned);
  const aliases = above.slice(-4).filter((cells): cells is string[] => (cells?.length ?? 0) >= width);
  return { headings: typical.map((_, column) => headings[column] ?? ''), aliases, numeric, body, part };
}

function isComment([first]: string[]): boolean {
  return commentMark.test(first) && !/^#[A-Z/0]+[!?]?$/.test(first);
}

function mostlyNumbers(rows: Row[], column: number): boolean {
  const stride = Math.ceil(rows.length / 100);
  const given = rows.filter(({ cells }, index) => index % stride === 0 && !isMissing(cells[column]));
  return given.filter(({ cells }) => isValue(cells[column])).length > given.length / 2;
}

function isData(cells: string[], numeric: number[]): boolean {
  const given = numeric.map((column) => cells[column]).filter((text) => !isMissing(text));
  return !isComment(cells) && given.length > 0 && given.every(isValue);
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The cells of a row that could head the table. Blanks may lie within headings as well as between them. */
function headingsOf(cells: string[], width: number, aligned: boolean): string[] | undefined {
  if (cells.some(isValue)) return undefined;
  if (!aligned && cells.filter(Boolean).length > 1) return cells;
  const text = cells.join(' ').replace(commentMark, '').trim();
  const splittings = [/\s*[,;]\s*/, /(?<!\/)\s+(?![[(/])/, /(?<=[\])])\s+/, /\s+/];
  const fitting = splittings.map((pattern) => text.split(pattern)).find((parts) => parts.length === width);
  return fitting ?? (aligned && cells.length === width ? cells : undefined);
}

/** The nearest row above the numbers that names a time, or else a height, or else that could be a header at all. */
function headerAmong(above: (string[] | undefined)[]): number {
  const naming = (roles: RegExp): number =>
    above.findLastIndex(
      (cells, index) =>
        index >= above.length - 3 &&
        // A cell in brackets, such as "(frame)", is a unit.
        cells?.some((cell) => !/^[[(]/.test(cell) && roles.test(readHeading(cell).role ?? '')),
    );
  const named = [/time|frame/, /gap|centre|height/].map(naming).find((index) => index >= 0);
  return named ?? (above.at(-1) ? above.length - 1 : -1);
}

function joinUnits(names: string[], units: string[] = []): string[] {
  return names.map((name, column) => `${name} ${isMissing(units[column]) ? '' : units[column]}`.trim());
}

function checkWidth({ line, cells }: Row, width: number, aligned: boolean): void {
  const found = filledWidth(cells);
  if (aligned && found > 1 && found !== width) {
    throw new InputError(
      `Line ${line} has ${found} values where the table has ${width} columns, so it is unclear which is which. ` +
        'Write NaN for a missing value.',
    );
  }
  if (cells.slice(width).some(isValue)) {
    throw new InputError(
      `Line ${line} has ${found} values where the table has ${width} columns. ` +
        'Name every column, and with decimal commas separate the columns by semicolons or tabs.',
    );
  }
}
