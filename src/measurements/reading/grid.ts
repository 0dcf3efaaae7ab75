import { detect } from 'chardet';
import Papa from 'papaparse';
import { decodeText } from '../../cases/text.js';
import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { blankAfterDate } from './clock.js';
import { isNumber, isValue } from './numbers.js';

export const MOST_BYTES = 20 * 2 ** 20;
export const MOST_LINES = 250_000;
const LONGEST_LINE = 20_000;

export interface Row {
  /** Counted from 1, as an editor does. */
  line: number;
  cells: string[];
}

export interface Grid {
  /** Without the empty ones. */
  rows: Row[];
  /** Blanks separate the cells, so an empty cell leaves no trace. */
  aligned: boolean;
  /** Which of a file's sheets or variables it is. */
  part?: string;
}

/** A comma comes last, because it may be a decimal mark beside any of the others. */
const separators = ['\t', ';', '|', ' ', ','];

/** A grid of cells that come apart already. */
export function gridOfCells(table: string[][], firstLine = 1): Grid {
  checkLineCount(table.length + firstLine - 1);
  const rows = table.map((cells, index) => ({
    line: index + firstLine,
    cells: cells.map((cell) => plain(cell).trim()),
  }));
  return { rows: rows.filter(({ cells }) => cells.some(Boolean)), aligned: false };
}

export function checkLineCount(count: number): void {
  if (count > MOST_LINES)
    throw new InputError(`The table has more than the limit of ${MOST_LINES} lines. Cut it down to one fall.`);
}

export function gridOfText(bytes: Uint8Array): Grid {
  const lines = linesOf(bytes);
  const stride = Math.ceil(lines.length / 200);
  const sample = lines.filter((_, index) => index % stride === 0);
  const scoresFor = (least: number): number[] =>
    separators.map((separator) => sample.filter((line) => countValues(line, separator) >= least).length);
  const pairs = scoresFor(2);
  if (isOneColumn(sample, Math.max(...pairs))) return gridOfCells(lines.map((line) => [onlyCell(line)]));
  // Heights alone may have remarks beside them; between blanks, though, the word may be a unit.
  const scores = pairs.some(Boolean) ? pairs : scoresFor(1).with(separators.indexOf(' '), 0);
  const best = Math.max(...scores);
  if (best === 0) {
    const last = lines.findLastIndex((line) => line !== '');
    throw new InputError(
      `No row has both a time and a height as plain numbers. Line ${last + 1}, the last, is ${quote(lines[last])}.`,
    );
  }
  const separator = separators[scores.findIndex((score) => score > best / 2)];
  const rows = lines.map((line, index) => ({ line: index + 1, cells: split(line, separator) }));
  return { rows: rows.filter(({ cells }) => cells.some(Boolean)), aligned: separator === ' ' };
}

/** `separated` lines split into two numbers, as a lone number with a decimal comma does too. */
function isOneColumn(sample: string[], separated: number): boolean {
  const cells = sample.map(onlyCell);
  const numbers = cells.filter(isNumber).map(parseFloat);
  if (numbers.length < 2) return false;
  if (separated <= numbers.length / 20) return true;
  // Were the part before the comma a time, it would not fall.
  const hasTwoHeadings = cells.some((cell) => /^\D+,\D+$/.test(cell));
  return numbers.length >= separated && !hasTwoHeadings && numbers.at(-1)! < numbers[0] && !cells.some(isPadded);
}

const isPadded = (cell: string): boolean => isNumber(cell) && cell.includes(' ');

function onlyCell(line: string): string {
  let end = line.length;
  while (end > 0 && /[\s,;|]/.test(line[end - 1])) end--;
  return unquoted(line.slice(0, end));
}

function linesOf(bytes: Uint8Array): string[] {
  const text = decodeText(bytes, 'The file', legacyEncoding);
  if (text.includes('\0')) throw new InputError('This is neither text, a workbook nor a MATLAB file. Save it as CSV.');
  if (text.trim() === '') throw new InputError('The file is empty.');
  const lines = text.trimEnd().split(/\r\n?|\n/, MOST_LINES + 1);
  checkLineCount(lines.length);
  const long = lines.findIndex((line) => line.length > LONGEST_LINE);
  if (long >= 0) {
    throw new InputError(
      `Line ${long + 1} is longer than the limit of ${LONGEST_LINE} characters. Give each time a row of its own.`,
    );
  }
  return lines.map(plain);
}

/** Compatibility forms turn full-width digits and no-break spaces into plain ones. */
function plain(text: string): string {
  return text.normalize('NFKC').replace(/[−–]/g, '-').replaceAll('’', "'");
}

function legacyEncoding(bytes: Uint8Array): string {
  try {
    return new TextDecoder(detect(bytes.subarray(0, 2 ** 14)) ?? '').encoding;
  } catch {
    // Only titles and headings depend on the code page.
    return 'windows-1252';
  }
}

function countValues(line: string, separator: string): number {
  if (separator === ' ' && /,\s|\s,/.test(line)) return 0;
  return split(line, separator).filter(isValue).length;
}

/** Line by line, so that a stray quotation mark in a title cannot swallow the table. */
function split(line: string, delimiter: string): string[] {
  const text = delimiter === ' ' ? line.trim().replace(/\s+/g, ' ').replace(blankAfterDate, 'T') : line;
  const cells = text.includes('"') ? Papa.parse<string[]>(text, { delimiter }).data[0] : text.split(delimiter);
  return cells.map(unquoted);
}

function unquoted(cell: string): string {
  return cell.trim().replace(/^"(.*)"$/, '$1');
}
