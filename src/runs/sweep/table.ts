import type { Table } from 'apache-arrow';
import { quantityNames } from '../../analysis/labels.js';
import { constantsOf, parameters, textKeys, valueAt } from '../../cases/parameters.js';
import { defaultMethod } from '../../methods/registry.js';
import { makeTable, textVector, type Column } from '../../tables/table.js';
import type { Member, MemberResult } from './member.js';

type NamedColumn = [name: string, column: Column];

/** One row for each member. It holds no timings, so it is the same wherever and however the members ran. */
export function sweepTable(members: Member[], results: MemberResult[]): Table {
  const columns = {
    member: { values: Int32Array.from(members.keys()) },
    name: text(members.map((member) => member.case?.name)),
    method: text(members.map(({ choices }) => choices.method ?? defaultMethod)),
    resolution: text(members.map(({ choices }) => choices.resolution ?? 'standard')),
    ...Object.fromEntries(variedColumns(members)),
    status: text(results.map(({ status }) => status)),
    dof: numbers(results, 'run.dof'),
    steps: numbers(results, 'run.steps'),
    ...Object.fromEntries(quantityColumns(results)),
    error: text(results.map(({ error }) => error)),
    warnings: text(results.map(warningText)),
  };
  return makeTable(columns, 'sweep', { cases: members.map((member) => member.case) });
}

function text(values: unknown[]): Column {
  return { values: textVector(values.map((value) => (typeof value === 'string' ? value : null))) };
}

function warningText({ run }: MemberResult): string | undefined {
  return run?.warnings.map(({ code, message }) => `${code}: ${message}`).join(' | ') || undefined;
}

/** The case's keys, and the numeric settings, that differ between members. */
function variedColumns(members: Member[]): NamedColumn[] {
  const settings = new Set(members.flatMap(({ choices }) => Object.keys(choices.settings ?? {})));
  const constants = new Map(
    members.flatMap((member) => constantsOf(member.case ?? {})).map((each) => [each.key, each]),
  );
  const words = textKeys.map(({ key }) => [key, members.map((member) => valueAt<unknown>(member.case, key))] as const);
  const varied = [
    ...[...parameters, ...constants.values()].flatMap(({ key, unit, length }) =>
      columnsOf(members, 'case', key, unit, length),
    ),
    ...[...settings].flatMap((key) => columnsOf(members, 'choices', `settings.${key}`, '')),
  ].filter(([, { values }]) => new Set(values as number[]).size > 1);
  return [
    ...varied,
    ...words.filter(([, values]) => new Set(values).size > 1).map(([key, values]): NamedColumn => [key, text(values)]),
  ];
}

function quantityColumns(results: MemberResult[]): NamedColumn[] {
  return [
    ...Object.entries(quantityNames).flatMap(([key, { unit }]) => columnsOf(results, 'run.quantities', key, unit)),
    ...columnsOf(results, 'run.quantities', 'finalOffset', 'm', 2),
  ].filter(([, { values }]) => (values as (number | null)[]).some((value) => value !== null));
}

/** A vector gets a column for each component: `release.offsetX`, `release.offsetY`. */
function columnsOf(rows: object[], parent: string, key: string, unit: string, length?: number): NamedColumn[] {
  if (length === undefined) return [[key, numbers(rows, `${parent}.${key}`, unit)]];
  return [...'XYZ'.slice(0, length)].map((axis, index) => [
    key + axis,
    numbers(rows, `${parent}.${key}.${index}`, unit),
  ]);
}

/** A refused member's case can have any shape, so whatever is not a number is missing. */
function numbers(rows: object[], path: string, unit = ''): Column {
  const valueIn = (row: unknown): unknown =>
    path.split('.').reduce((node, key) => (node as Record<string, unknown> | undefined)?.[key], row);
  return { unit, values: rows.map(valueIn).map((value) => (Number.isFinite(value) ? (value as number) : null)) };
}
