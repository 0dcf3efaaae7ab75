import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import type { Case } from '../cases/case.js';
import type { MethodName } from '../methods/registry.js';
import { nearestBenchmark, sameValue, type BenchmarkName } from './benchmark.js';
import { scalarQuantities, type ScalarQuantities } from './labels.js';

export * from './labels.js';

/** One row of published or independently computed values. */
export interface Reference {
  /** Converged by an independent solver, computed in the paper, or measured in its experiment. */
  origin: 'converged' | 'paper' | 'measured';
  method?: MethodName;
  /** Of a `paper` row: its place among the method's rows, coarsest first. */
  row?: '1' | '2' | '3' | 'extrapolated';
  youngsModulus?: number;
  dof?: number;
  quantities: ScalarQuantities;
  note?: string;
}

/**
 * Every reference value for a case, and none for one that differs physically from the paper's set-ups.
 * FSI rows are those with the case's Young's modulus.
 */
export function referencesFor(setup: Case, method?: MethodName): Reference[] {
  const { benchmark, changes } = nearestBenchmark(setup, method);
  if (changes.length > 0) return [];
  return benchmarkReferences(benchmark).filter(
    ({ youngsModulus }) => youngsModulus === undefined || sameValue(youngsModulus, setup.ball.youngsModulus),
  );
}

/** The paper's rows in its order, the experiment last among them, then the converged values. */
export function benchmarkReferences(benchmark: BenchmarkName): Reference[] {
  const printed = readRecords(`paper/${benchmark}.csv`).filter(({ row }) => row !== 'order');
  const converged = readRecords('converged.csv').filter(({ preset }) => preset === benchmark);
  return [
    ...printed.map(printedReference),
    ...converged.map((record): Reference => ({ origin: 'converged', quantities: quantitiesOf(record) })),
  ];
}

/** The paper's best values by one method: each from the last of its rows that has it. Else by its first that has it. */
export function bestOfPaper(references: Reference[], method?: MethodName): ScalarQuantities {
  const methods = method ? [method] : [...new Set(references.flatMap((row) => row.method ?? []))].reverse();
  const rows = methods.flatMap((name) => references.filter((row) => row.method === name));
  return Object.assign({}, ...rows.map((row) => row.quantities));
}

type CsvRecord = Partial<Record<string, string>>;

function printedReference(record: CsvRecord): Reference {
  const shared = { quantities: quantitiesOf(record), note: record.note || undefined };
  if (record.method === 'experiment') return { origin: 'measured', ...shared };
  return {
    origin: 'paper',
    method: record.method as MethodName,
    row: record.row as Reference['row'],
    youngsModulus: record.youngsModulus ? Number(record.youngsModulus) : undefined,
    dof: record.dof ? Number(record.dof) : undefined,
    ...shared,
  };
}

function quantitiesOf(record: CsvRecord): ScalarQuantities {
  return Object.fromEntries(scalarQuantities.filter((key) => record[key]).map((key) => [key, Number(record[key])]));
}

function readRecords(file: string): CsvRecord[] {
  const text = readFileSync(new URL(`../../../data/${file}`, import.meta.url), 'utf8');
  return Papa.parse<CsvRecord>(text, { header: true, skipEmptyLines: true }).data;
}
