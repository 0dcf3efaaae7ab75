import { quote } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { option } from '../options.js';
import { isClock } from './clock.js';

export type Decimal = 'point' | 'comma';

interface Cell {
  text: string;
  line: number;
}

function grammar(mark: string, grouping: string): RegExp {
  const whole = `(?:[1-9]\\d{0,2}(?:[${grouping}' ]\\d{3})+|\\d+)`;
  return new RegExp(`^[+-]?(?:${whole}(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?$`, 'i');
}

const grammars = { point: grammar('.', ','), comma: grammar(',', '.') };

export function isNumber(text: string): boolean {
  return grammars.point.test(text) || grammars.comma.test(text);
}

/** A number, or a time of the clock. */
export function isValue(text: string): boolean {
  return isNumber(text) || isClock(text);
}

/** What trackers and spreadsheets write where they have no value. */
export function isMissing(text = ''): boolean {
  return /^(|-+|\?|nan|na|n\/a|null|none|#[\w/]+[!?]?)$/i.test(text);
}

/** NaN for text that is no number under that decimal mark. */
export function toNumber(text: string, decimal: Decimal): number {
  if (!grammars[decimal].test(text)) return NaN;
  return Number(decimal === 'point' ? text.replace(/[,' ]/g, '') : text.replace(/[.' ]/g, '').replace(',', '.'));
}

/** The decimal mark that most cells need. Only a cell like 1,234 can be read with either. */
export function decimalOf(cells: Cell[]): Decimal {
  const misfits = (decimal: Decimal): number => cells.filter(({ text }) => !grammars[decimal].test(text)).length;
  const lead = misfits('point') - misfits('comma');
  if (lead !== 0) return lead > 0 ? 'comma' : 'point';
  const doubtful = cells.find(({ text }) => text.includes(',') && grammars.point.test(text));
  if (!doubtful) return 'point';
  throw new InputError(
    `The comma of ${quote(doubtful.text)} on line ${doubtful.line} may mark decimals or thousands. ` +
      `Set ${option('decimal')} to comma or point.`,
  );
}
