import { Option } from 'commander';
import { InputError } from '../../src/errors.js';

/** Values by key, in the order given. A dotted key is left as it is. */
export type Assignments = Record<string, unknown>;

/** A repeatable option such as `--set key=JSON`, which parses to `Assignments`. */
export function assignmentsOption(description: string, flags: string = '--set <key=value>'): Option {
  return new Option(flags, description)
    .argParser((text: string, earlier: Assignments) => ({ ...earlier, ...Object.fromEntries([parseAssignment(text)]) }))
    .default({}, 'none');
}

/** Splits `key=JSON`. A bare word is a string, so that `resolution=draft` needs no quotes. */
export function parseAssignment(text: string): [key: string, value: unknown] {
  const equals = text.indexOf('=');
  const key = text.slice(0, equals).trim();
  if (equals < 0 || key === '') throw new InputError(`"${text}" is not an assignment. Write it as key=value.`);
  const value = text.slice(equals + 1).trim();
  try {
    return [key, JSON.parse(value)];
  } catch {
    if (/^laws\.\w+$/.test(key) || /^[\p{L}_/]|^\.\.?[/\\]/u.test(value)) return [key, value];
    throw new InputError(
      `The value of ${key} is not JSON: ${value || '(empty)'}. Write a number (0.01), a list ([0.001,0]), true, false, a word or "text".`,
    );
  }
}

const PYTHON_WORDS = new Map<string, unknown>([
  ['True', true],
  ['False', false],
  ['None', null],
]);

/** The value of `-p NAME VALUE`, as papermill reads it. JSON's lists, objects and words are understood as well. */
export function parsePapermillValue(text: string): unknown {
  if (PYTHON_WORDS.has(text)) return PYTHON_WORDS.get(text);
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
