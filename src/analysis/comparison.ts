import type { Case } from '../cases/case.js';
import type { Resolution, Settings, Until } from '../methods/method.js';
import type { MethodName } from '../methods/registry.js';
import { isElastic, nearestBenchmark, type BenchmarkMatch } from './benchmark.js';
import { bestOfPaper, referencesFor, type Reference, type ScalarQuantities } from './references.js';

/** In the order of the tables: our own from coarse to fine, then the paper's. */
export const resolutions = ['draft', 'standard', 'fine', 'paper-1', 'paper-2', 'paper-3'] as const;

/** What a comparison reads of a run. Another code's result has a label in place of the rest. */
export interface Result {
  case: Case;
  label?: string;
  method?: MethodName;
  resolution?: Resolution;
  settings?: Settings;
  until?: Until;
  status?: 'complete' | 'stopped' | 'failed';
  origin: 'computed' | 'cached' | 'recorded' | 'external';
  dof?: number;
  quantities: ScalarQuantities;
}

export interface ComparedResult {
  result: Result;
  /** What tells this result from the others of its method and resolution; empty if there are none. */
  variant: string;
  references: Reference[];
  /** The paper's row at the result's own resolution, where it has one. Else `paper` holds its best by that method. */
  paperRow?: Reference;
  against: Record<Reference['origin'], ScalarQuantities>;
}

/** Results for one and the same physical case. */
export interface CaseComparison extends BenchmarkMatch {
  results: ComparedResult[];
}

/** Groups results by physical case, and finds the reference values that apply to each. */
export function compareResults(results: readonly Result[]): CaseComparison[] {
  const groups = new Map<string, { match: BenchmarkMatch; members: Result[] }>();
  for (const result of distinct(results)) {
    const match = nearestBenchmark(result.case, result.method);
    const key = JSON.stringify(match);
    groups.set(key, { match, members: [...(groups.get(key)?.members ?? []), result] });
  }
  return [...groups.values()].map(({ match, members }) => ({
    ...match,
    results: coarsestFirst(members).map((result) => withReferences(result, variantOf(result, members))),
  }));
}

/** A study often solves again what the notebook has solved before. */
function distinct(results: readonly Result[]): Result[] {
  const identities = results.map(({ case: setup, label, method, resolution, settings, origin, quantities }) =>
    JSON.stringify([setup, label, method, resolution, settings, origin === 'recorded', quantities]),
  );
  return results.filter((_, index) => identities.indexOf(identities[index]) === index);
}

/** Methods keep the order in which they come. */
function coarsestFirst(results: Result[]): Result[] {
  const place = ({ method }: Result): number => results.findIndex((other) => other.method === method);
  const level = ({ resolution }: Result): number => resolutions.indexOf(resolution ?? 'draft');
  return results.toSorted((a, b) => place(a) - place(b) || level(a) - level(b));
}

/** Positive where the value is the larger in magnitude. */
export function relativeDifference(value: number, reference: number): number {
  return value / reference - 1;
}

function withReferences(result: Result, variant: string): ComparedResult {
  const references = referencesFor(result.case, result.method);
  const paperRow = references.find(
    ({ method, row }) => method && method === result.method && `paper-${row}` === result.resolution,
  );
  const valuesOf = (origin: Reference['origin']): ScalarQuantities =>
    references.find((reference) => reference.origin === origin)?.quantities ?? {};
  const paper = paperRow?.quantities ?? bestOfPaper(references, result.method);
  const against = { converged: valuesOf('converged'), paper, measured: valuesOf('measured') };
  return { result, variant, references, paperRow, against };
}

function variantOf(result: Result, group: Result[]): string {
  if (result.origin === 'external') return '';
  const peers = group.filter((other) => methodKey(other) === methodKey(result)).map(choicesOf);
  return Object.entries(choicesOf(result))
    .filter(([key, value]) => peers.some((peer) => peer[key] !== value))
    .map(([key, value]) => `${key} = ${typeof value === 'number' ? Number(value.toPrecision(6)) : value}`)
    .join(', ');
}

/** An elastic ball's modulus is part of the method's label, as in the paper's table. */
function methodKey({ method, resolution, case: { ball } }: Result): string {
  return [method, resolution, isElastic(method) ? ball.youngsModulus : ''].join();
}

function choicesOf({ settings, until, case: { ball } }: Result): Partial<Settings> {
  return { ...settings, until, roughness: ball.roughness, restitution: ball.restitution };
}
