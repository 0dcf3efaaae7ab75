import {
  Field,
  Float64,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Utf8,
  Vector,
  makeData,
  makeVector,
  vectorFromArray,
} from 'apache-arrow';
import type { Case } from '../cases/case.js';

const TABLE_VERSION = 1;

export interface Column {
  /** Absent for text, counts and pure numbers. */
  unit?: string;
  values: Float64Array | Float32Array | Int32Array | Uint8Array | (number | null)[] | (string | null)[] | Vector;
}

/**
 * An Arrow table that describes itself. Its schema's metadata has `format` (`plummet.<kind>`), `version`, and as JSON
 * `units` and every entry of `about`. Each field repeats its `unit`.
 */
export function makeTable(
  columns: Record<string, Column>,
  kind: string,
  about: { case?: Case; [key: string]: unknown } = {},
): Table {
  const entries = Object.entries(columns).map(([name, { unit = '', values }]) => ({
    name,
    unit,
    vector: toVector(values),
  }));
  const fields = entries.map(({ name, unit, vector }) => new Field(name, vector.type, true, new Map([['unit', unit]])));
  const units = Object.fromEntries(entries.map(({ name, unit }) => [name, unit]));
  const described = Object.entries({ units, ...about }).filter(([, value]) => value !== undefined);
  const metadata = new Map([
    ['format', `plummet.${kind}`],
    ['version', String(TABLE_VERSION)],
    ...described.map(([key, value]): [string, string] => [key, JSON.stringify(value)]),
  ]);
  const children = entries.map(({ vector }) => vector.data[0]);
  const rows = makeData({ type: new Struct(fields), length: children[0]?.length ?? 0, children });
  return new Table(new RecordBatch(new Schema(fields, metadata), rows));
}

function toVector(values: Column['values']): Vector {
  if (values instanceof Vector) return values;
  // A copy, because Arrow's writer truncates a file whose neighbouring columns share memory.
  if (!Array.isArray(values)) return makeVector((values as Float64Array).slice());
  if (values.some((value) => typeof value === 'string')) return textVector(values as (string | null)[]);
  return values.includes(null)
    ? vectorFromArray(values, new Float64())
    : makeVector(Float64Array.from(values as number[]));
}

/** A column that is text even where every value is missing. */
export function textVector(values: (string | null)[]): Vector {
  return vectorFromArray(values, new Utf8());
}
