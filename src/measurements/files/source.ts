import { InputError } from '../../errors.js';
import { readBounded } from '../../runs/case-file.js';
import type { Rows } from '../../views/options.js';
import { asTable, unitOf } from '../../views/rows.js';
import { withUnit } from '../../views/text.js';
import { option } from '../options.js';
import { gridOfCells, gridOfText, MOST_BYTES, type Grid } from '../reading/grid.js';
import type { MeasureOptions } from '../types.js';

/** Reads a file or rows with `read`. A refusal then starts with the file's path. */
export async function readSource<T>(
  source: string | Rows,
  options: MeasureOptions,
  read: (grid: Grid) => T,
): Promise<T> {
  if (typeof source !== 'string') return read(gridOfRows(source, options));
  const bytes = await readBounded(source, MOST_BYTES);
  try {
    return read(await gridOfFile(source, bytes, options));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}

/** A file's first bytes say what it is; its name may not. */
async function gridOfFile(path: string, bytes: Uint8Array, options: MeasureOptions): Promise<Grid> {
  const opening = Buffer.from(bytes.subarray(0, 128)).toString('latin1');
  const isWorkbook = ['PK\x03\x04', '\xd0\xcf\x11\xe0'].some((mark) => opening.startsWith(mark));
  const isMatlab = /^MATLAB \d\.\d MAT-file/.test(opening);
  checkParts(options, isWorkbook, isMatlab);
  if (isWorkbook) return (await import('./workbook.js')).gridOfWorkbook(bytes, options.sheet);
  if (isMatlab) return (await import('./matlab.js')).gridOfMatlab(path, bytes, options.variable);
  return gridOfText(bytes);
}

function checkParts({ sheet, variable }: MeasureOptions, isWorkbook: boolean, isMatlab: boolean): void {
  if (sheet !== undefined && !isWorkbook) throw new InputError(`${option('sheet')} is for workbooks: leave it out.`);
  if (variable !== undefined && !isMatlab)
    throw new InputError(`${option('variable')} is for MATLAB files: leave it out.`);
}

/** Rows in memory pass the same checks as a file's, with the header as line 1. */
function gridOfRows(rows: Rows, options: MeasureOptions): Grid {
  checkParts(options, false, false);
  const table = asTable(rows);
  const names = table.schema.fields.map(({ name }) => name);
  const header = names.map((name) => withUnit(name, unitOf(table, name)));
  const body = table.toArray().map((row) => names.map((name) => String(row[name] ?? '')));
  return gridOfCells([header, ...body]);
}
