import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { median } from '../curve/points.js';
import { option } from '../options.js';
import type { MeasureOptions } from '../types.js';
import { chooseColumns, chooseTrack, holdsClock, nameOf } from './choice.js';
import { clockOf } from './clock.js';
import type { Row } from './grid.js';
import { readHeading, type Heading } from './headings.js';
import type { Layout } from './layout.js';
import { decimalOf, isMissing, isNumber, toNumber, type Decimal } from './numbers.js';

export interface Column extends Heading {
  /** As a message names it. */
  name: string;
  values: number[];
}

/** The two columns that matter, in the file's own units, from the rows that have both. */
export interface Columns {
  time: Column;
  height: Column;
  lines: number[];
  /** Lines that lack one of the two. */
  incomplete: number[];
  /** Which part of the file was read. */
  notes: string[];
  decimal: Decimal;
}

export function columnsOf(layout: Layout, options: MeasureOptions, chosen = chooseColumns(layout, options)): Columns {
  const { rows: ofTrack, note } = chooseTrack(layout, options);
  const needed = [chosen.time, chosen.height].filter((at) => at !== undefined);
  const isComplete = ({ cells }: Row): boolean => needed.every((at) => !isMissing(cells[at]));
  const rows = ofTrack.filter(isComplete);
  const numeric = needed.filter((at) => !holdsClock(layout, at));
  const decimal =
    options.decimal ?? decimalOf(numeric.flatMap((at) => rows.map(({ cells, line }) => ({ text: cells[at], line }))));

  const height = numberColumn(layout, rows, chosen.height, decimal);
  const { time, timeOf } = timeColumn(layout, rows, chosen.time, height, decimal, options.frameRate);
  const inRange = rangeOf(options, timeOf);
  const within = <T>(values: T[]): T[] => values.filter((_, row) => inRange(time.values[row]));
  const lines = within(rows).map(({ line }) => line);
  const isCut = lines.length < rows.length;
  if (lines.length < 2) {
    const range = isCut ? ` between ${option('from')} and ${option('to')}, which are read like ${time.name}` : '';
    throw new InputError(`A trajectory needs 2 rows with a time and a height, and this has ${lines.length}${range}.`);
  }
  return {
    time: { ...time, values: within(time.values) },
    height: { ...height, values: within(height.values) },
    lines,
    incomplete: ofTrack.filter((row) => !isComplete(row)).map(({ line }) => line),
    notes: [
      layout.part && `Read ${layout.part}.`,
      note,
      isCut && `Kept the ${lines.length} of ${rows.length} rows that are in the range of times.`,
    ].filter((text) => typeof text === 'string'),
    decimal,
  };
}

export function numberColumn(layout: Layout, rows: Row[], at: number, decimal: Decimal): Column {
  const fault = (text: string): string =>
    isNumber(text) && Number.isNaN(toNumber(text, decimal))
      ? `a number with a decimal ${decimal}`
      : 'a plain, finite number';
  return columnOf(layout, rows, at, (text) => toNumber(text, decimal), fault);
}

function columnOf(
  layout: Layout,
  rows: Row[],
  at: number,
  read: (text: string) => number,
  expected: (text: string) => string,
): Column {
  const name = nameOf(layout, at);
  const values = rows.map(({ cells: { [at]: text = '' }, line }) => {
    const value = read(text);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `Line ${line} has ${quote(text)} in ${name}, which is not ${expected(text)}. Correct or empty it.`,
    );
  });
  return { ...readHeading(layout.headings[at]), name, values };
}

function timeColumn(
  layout: Layout,
  rows: Row[],
  at: number | undefined,
  height: Column,
  decimal: Decimal,
  frameRate?: number,
): { time: Column; timeOf(text: string): number } {
  const plain = (text: string): number => toNumber(text, decimal);
  if (at === undefined) {
    const values = countFrames(rows, height.values);
    return { time: { name: "the row's place", role: 'frame', timeUnit: 'frame', values }, timeOf: plain };
  }
  if (!holdsClock(layout, at) || rows.length === 0)
    return { time: numberColumn(layout, rows, at, decimal), timeOf: plain };
  const texts = rows.map(({ cells }) => cells[at]);
  const timeOf = clockOf(texts, frameRate);
  const column = columnOf(layout, rows, at, timeOf, () => 'a time of the clock like the others');
  return { time: { ...column, role: 'time', timeUnit: 'clock' }, timeOf };
}

/** A line without a height may be a lost frame or mere layout. The step that the ball takes across it says which. */
function countFrames(rows: Row[], heights: number[]): number[] {
  const step = (row: number): number => Math.abs(heights[row] - heights[row - 1]);
  const skips = rows.map(({ line }, row) => (row === 0 ? 0 : line - rows[row - 1].line));
  const spacing = median(skips.slice(1));
  let frame = 0;
  return skips.map((skip, row) => {
    if (skip <= spacing) return (frame += Math.min(skip, 1));
    const lines = Math.round(skip / spacing);
    const near = [-3, -2, -1, 1, 2, 3].map((by) => row + by).filter((other) => other > 0 && skips[other] === spacing);
    const usual = near.length > 0 ? median(near.map(step)) : 0;
    return (frame += usual > 0 && step(row) < 1.5 * usual ? 1 : lines);
  });
}

function rangeOf(options: MeasureOptions, timeOf: (text: string) => number): (time: number) => boolean {
  const [from = -Infinity, to = Infinity] = (['from', 'to'] as const).map((name) => {
    const given = options[name];
    const value = typeof given === 'string' ? timeOf(given.trim()) : given;
    if (!Number.isNaN(value)) return value;
    throw new InputError(`${option(name)} is ${quote(given)}, which is not written as the file's times are.`);
  });
  return (time) => time >= from && time <= to;
}
