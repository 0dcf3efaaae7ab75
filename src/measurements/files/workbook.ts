import { read, SSF, type CellObject, type WorkSheet } from '@e965/xlsx';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { option } from '../options.js';
import { gridOfCells, MOST_LINES, type Grid } from '../reading/grid.js';
import { isValue } from '../reading/numbers.js';
import { MOST_UNPACKED, orDamaged, tooLargeUnpacked } from './unpacking.js';

const MOST_COLUMNS = 1000;

/** Deflate packs at most about a thousandfold, so one piece unpacks to a few megabytes. */
const PIECE_BYTES = 4096;

/** The chosen sheet, or else the only one that holds a table of numbers. Formulas give their saved values. */
export async function gridOfWorkbook(bytes: Uint8Array, sheet?: string | number): Promise<Grid> {
  const { SheetNames: names, Sheets: sheets } = await orDamaged('workbook', () => {
    if (bytes[0] === 'P'.charCodeAt(0)) checkUnpackedSize(bytes);
    const sparing = { cellFormula: false, cellHTML: false, cellText: false, sheetRows: MOST_LINES + 1 };
    return read(bytes, { ...sparing, type: 'buffer', dense: true, cellNF: true });
  });
  const gridOf = (name: string): Grid => ({
    ...gridOfCells(withoutMargin(cellsOf(sheets[name]))),
    part: `the sheet ${quote(name)}`,
  });
  const list = (some: string[]): string => some.slice(0, 12).map(quote).join(', ');
  if (sheet !== undefined) {
    const named = names.find((name) => name.trim().toLowerCase() === String(sheet).trim().toLowerCase());
    const name = named ?? (typeof sheet === 'number' ? names[sheet - 1] : undefined);
    if (name !== undefined) return gridOf(name);
    throw new InputError(`${option('sheet')} is ${quote(sheet)}, but the sheets are ${list(names)}.`);
  }
  const grids = new Map(names.map((name) => [name, gridOf(name)]));
  // A sheet of settings has one number in a row.
  const [pairs, singles] = [2, 1].map((least) => names.filter((name) => hasRowsOf(least, grids.get(name)!)));
  const tables = pairs.length > 0 ? pairs : singles;
  if (tables.length === 1) return grids.get(tables[0])!;
  if (tables.length === 0) throw new InputError('No sheet of the workbook holds a table of numbers.');
  throw new InputError(`More than one sheet holds a table: ${list(tables)}. Choose with ${option('sheet')}.`);
}

function hasRowsOf(least: number, { rows }: Grid): boolean {
  return rows.filter(({ cells }) => cells.filter(isValue).length >= least).length >= 2;
}

/** By what the archive declares, and then by unpacking it piece by piece, since a damaged one declares less. */
function checkUnpackedSize(bytes: Uint8Array): void {
  let [declared, found] = [0, 0];
  unzipSync(bytes, { filter: ({ originalSize }) => ((declared += originalSize), false) });
  const archive = new Unzip((file) => {
    file.ondata = (_, piece) => void (found += piece?.length ?? 0);
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    if (Math.max(declared, found) <= MOST_UNPACKED) archive.push(bytes.subarray(at, at + PIECE_BYTES));
    if (Math.max(declared, found) > MOST_UNPACKED) throw tooLargeUnpacked();
  }
}

function cellsOf(sheet: WorkSheet | undefined): string[][] {
  const rows: (CellObject[] | undefined)[] = sheet?.['!data'] ?? [];
  const cut = sheet?.['!fullref'] !== undefined && rows[MOST_LINES] !== undefined;
  return Array.from(rows.slice(0, MOST_LINES + Number(cut)), (row = []) => {
    const width = row.slice(0, MOST_COLUMNS).findLastIndex((cell) => cell?.v !== undefined) + 1;
    return Array.from(row.slice(0, width), textOf);
  });
}

/** The columns of the table, in every row. What stands to their right in a few rows is a side note. */
function withoutMargin(rows: string[][]): string[][] {
  const widths = rows.filter((cells) => cells.some(isValue)).map(({ length }) => length);
  const width = widths.sort((a, b) => a - b)[Math.floor(0.7 * (widths.length - 1))] ?? 0;
  return rows.map((cells) => (cells.length === 0 ? cells : Array.from({ length: width }, (_, at) => cells[at] ?? '')));
}

function textOf(cell: CellObject | undefined): string {
  if (cell?.v === undefined || cell.t === 'e') return '';
  if (typeof cell.v !== 'number' || !SSF.is_date(cell.z ?? '')) return String(cell.v);
  // A date or a time is a count of days. As a clock's reading it keeps all its digits, which its format may hide.
  const microseconds = Math.round(cell.v * 86_400e6);
  const minutes = Math.floor(microseconds / 60e6);
  const seconds = ((microseconds - 60e6 * minutes) / 1e6).toFixed(6).padStart(9, '0');
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${seconds}`;
}
