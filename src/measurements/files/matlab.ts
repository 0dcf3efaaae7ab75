import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { option } from '../options.js';
import { checkLineCount, gridOfCells, type Grid } from '../reading/grid.js';
import { readHeading } from '../reading/headings.js';
import { readLevel5 } from './mat-level5.js';
import type { Fields, MatValue } from './mat-values.js';
import { orDamaged } from './unpacking.js';

/** A wider matrix is a picture or a field. */
const MOST_COLUMNS = 50;
const MOST_CELLS = 2e6;

/** A vector or a matrix, with its longer side as its rows. */
interface Block {
  /** As MATLAB writes it: `runs{2}.time`. */
  path: string;
  parent: string;
  name: string;
  rows: number;
  columns: number;
  cell(row: number, column: number): string;
}

/** The chosen variable, or else the only table: a matrix, or the variables of one length that lie side by side. */
export async function gridOfMatlab(path: string, bytes: Uint8Array, variable?: string): Promise<Grid> {
  const isHdf5 = Buffer.from(bytes.subarray(0, 10)).toString() === 'MATLAB 7.3';
  const variables = await orDamaged('MATLAB file', async () =>
    isHdf5 ? (await import('./mat-hdf5.js')).readHdf5(path) : readLevel5(bytes),
  );
  const blocks = blocksIn(variables, '');
  const tables = likeliest(variable === undefined ? tablesOf(blocks) : chosenTables(blocks, variable));
  if (tables.length === 1) return gridOf(tables[0]);
  if (tables.length > 1)
    throw new InputError(`More than one table is in it: ${listOf(tables)}. Choose with ${option('variable')}.`);
  const objects = [...variables.values()].some(({ kind }) => kind === 'object')
    ? " A table or a timetable cannot be read: save table2struct(T, 'ToScalar', true), or use writetable."
    : '';
  const others = blocks.length > 0 ? ` It has ${listOf(tablesOf(blocks))}.` : '';
  const named = variable === undefined ? '' : ` named ${quote(variable)}`;
  throw new InputError(`It has no vector or matrix of numbers${named}.${others}${objects}`);
}

function blocksIn(fields: Fields, parent: string): Block[] {
  return [...fields].flatMap(([name, value]) => blocksOf(value, parent, name, parent ? `${parent}.${name}` : name));
}

function blocksOf(value: MatValue, parent: string, name: string, path: string): Block[] {
  const block = ([height, width, ...more]: number[], entry: (index: number) => string): Block[] => {
    const [rows, columns] = [Math.max(height, width), Math.min(height, width)];
    if (!(rows > 1 && columns >= 1 && columns <= MOST_COLUMNS) || more.some((length) => length > 1)) return [];
    const cell = (row: number, column: number): string =>
      entry(height >= width ? row + height * column : column + height * row);
    return [{ path, parent, name, rows, columns, cell }];
  };
  if (value.kind === 'structure') return blocksIn(value.fields, path);
  if (value.kind === 'numbers') return block(value.size, (index) => String(value.values[index]));
  if (value.kind !== 'cells') return [];

  const { size, items } = value;
  if (items.every(isEntry)) return block(size, (index) => entryText(items[index]));
  const records = items.flatMap((item) => (item.kind === 'structure' ? [item.fields] : []));
  if (records.length === items.length && records.every((fields) => [...fields.values()].every(isEntry))) {
    // A structure for each frame: its fields are the columns.
    const column = (field: string): MatValue => ({ ...value, items: records.map((fields) => fields.get(field)!) });
    return blocksIn(new Map([...records[0].keys()].map((field) => [field, column(field)])), path);
  }
  return items.flatMap((item, index) => blocksOf(item, path, '', `${path}{${index + 1}}`));
}

function isEntry(value: MatValue | undefined): boolean {
  return value?.kind === 'numbers' ? value.values.length <= 1 : value?.kind !== 'structure' && value?.kind !== 'cells';
}

function entryText(value: MatValue | undefined): string {
  if (value?.kind === 'numbers') return String(value.values[0] ?? '');
  return value?.kind === 'text' ? value.text : '';
}

/** Vectors of one length make a table. A matrix joins them if it is the only one, and else is a table of its own. */
function tablesOf(blocks: Block[]): Block[][] {
  const groups = new Map<string, Block[]>();
  for (const block of blocks) {
    const key = `${block.rows} ${block.parent}`;
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)!
      .push(block);
  }
  return [...groups.values()].flatMap((group) => {
    const [vectors, matrices] = [true, false].map((flat) => group.filter(({ columns }) => (columns === 1) === flat));
    if (matrices.length <= 1) return [group];
    return [...matrices.map((matrix) => [matrix]), ...(vectors.length > 0 ? [vectors] : [])];
  });
}

function chosenTables(blocks: Block[], variable: string): Block[][] {
  const paths = variable.split(',').map((path) => path.trim().replace(/\((\d+)\)/g, '{$1}'));
  const within = (outer: string): Block[] =>
    blocks.filter(({ path }) => path === outer || path.startsWith(`${outer}.`) || path.startsWith(`${outer}{`));
  const chosen = paths.map(within);
  if (chosen.some((found) => found.length === 0)) return [];
  if (paths.length === 1) return tablesOf(chosen[0]);
  if (new Set(chosen.flat().map(({ rows }) => rows)).size === 1) return [chosen.flat()];
  throw new InputError(`The variables ${listOf(chosen)} differ in length.`);
}

/** A workspace holds other things beside the track, such as the corners of a frame. */
function likeliest(tables: Block[][]): Block[][] {
  const namesHeight = ({ name }: Block): boolean => /gap|centre|height/.test(readHeading(name).role ?? '');
  const long = tables.filter(([{ rows }]) => rows > 4);
  const candidates = long.length > 0 ? long : tables;
  const likely = candidates.filter((table) => table.length > 1 || table[0].columns > 1 || namesHeight(table[0]));
  return likely.length > 0 ? likely : candidates;
}

function listOf(tables: Block[][]): string {
  const names = tables.slice(0, 12).map((table) => `${quote(pathsOf(table))} (${table[0].rows} rows)`);
  return names.join(', ') + (tables.length > names.length ? ', …' : '');
}

function pathsOf(table: Block[]): string {
  return table.length > 1 && table[0].name && table[0].parent ? table[0].parent : table.map(({ path }) => path).join();
}

function gridOf(table: Block[]): Grid {
  const [{ rows }] = table;
  checkLineCount(rows);
  const columns = table.flatMap((block) => Array.from({ length: block.columns }, (_, column) => ({ block, column })));
  if (rows * columns.length > MOST_CELLS)
    throw new InputError(
      `The table has more than ${MOST_CELLS} values. Choose two vectors with ${option('variable')}.`,
    );
  const header = columns.map(({ block, column }) => (block.columns > 1 ? `${block.name} ${column + 1}` : block.name));
  const body = Array.from({ length: rows }, (_, row) => columns.map(({ block, column }) => block.cell(row, column)));
  const isHeaded = table.length > 1 || table[0].columns === 1;
  // Lines are then numbered as MATLAB's rows are.
  const grid = isHeaded ? gridOfCells([header, ...body], 0) : gridOfCells(body);
  return { ...grid, part: `the variable ${quote(pathsOf(table))}` };
}
