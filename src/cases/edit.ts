import { InputError } from '../errors.js';
import type { Case } from './case.js';
import { parseCase } from './schema.js';
import { isRecord, quote } from './validate.js';

type Partly<T> = {
  [Key in keyof T]?: Part<T[Key]>;
};

type Part<T> = T extends unknown[] ? T : T extends object ? Partly<T> : T;

/** Any part of a case but its kind. Vectors are replaced whole. */
export type Changes<C extends Case> = Partly<Omit<C, 'kind'>>;

/** A case as plain JSON, with one hidden method. */
export type Editable<C extends Case> = C & {
  /** A checked copy with some values changed. */
  with(changes: Changes<C>): Editable<C>;
};

/** A checked, frozen copy of a case that has `with`. */
export function editable<C extends Case>(setup: C): Editable<C> {
  const copy = parseCase(setup) as C;
  const change = (changes: Changes<C>): Editable<C> => {
    if (!isRecord(changes)) throw new InputError(`with() takes an object of changes, not ${quote(changes)}.`);
    return editable(merge(copy, changes) as C);
  };
  return freeze(Object.defineProperty(copy, 'with', { value: change })) as Editable<C>;
}

/** Applies dotted keys, as `--set` gives them, and checks the result. */
export function assign(setup: unknown, assignments: Record<string, unknown>): Case {
  return parseCase(assignUnchecked(setup, assignments));
}

export function assignUnchecked(target: unknown, assignments: Record<string, unknown>): unknown {
  const nested = Object.entries(assignments).map(([key, value]) =>
    key.split('.').reduceRight((inner, part) => ({ [part]: inner }), value),
  );
  return nested.reduce(merge, target);
}

function merge(base: unknown, changes: unknown): unknown {
  if (!isRecord(base) || !isRecord(changes)) return changes === undefined ? base : changes;
  const merged = Object.entries(changes).map(([key, value]) => [key, merge(base[key], value)]);
  return { ...base, ...Object.fromEntries(merged) };
}

function freeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(freeze);
  return Object.freeze(value);
}
