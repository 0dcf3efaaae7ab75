import { isElastic } from '../../analysis/benchmark.js';
import { relativeDifference, type CaseComparison, type ComparedResult } from '../../analysis/comparison.js';
import { methodLabels, quantityNames, scalarQuantities, type ScalarQuantity } from '../../analysis/references.js';
import type { Resolution } from '../../methods/method.js';
import type { MethodName } from '../../methods/registry.js';

/** Carries `{ entries: ComparisonEntry[] }` in the output of `compare`. */
export const COMPARISON_MIME = 'application/vnd.plummet.comparison.v1+json';

/** One quantity of one run, beside its references. A reference that does not exist or does not apply is null. */
export interface ComparisonEntry {
  /** The paper's set-up that the run's case equals, or null for a changed case. */
  benchmark: string | null;
  /** The method as the tables name it, and what tells the run from others of its method and resolution. */
  label: string;
  variant: string;
  method: MethodName;
  resolution: Resolution;
  origin: 'computed' | 'recorded';
  dof: number;
  quantity: ScalarQuantity;
  unit: string;
  value: number;
  converged: number | null;
  paper: number | null;
  measured: number | null;
}

/** The same of another code's result. */
interface ExternalEntry extends Omit<ComparisonEntry, 'method' | 'resolution' | 'origin' | 'dof'> {
  method: null;
  resolution: null;
  origin: 'external';
  dof: number | null;
}

export type AnyEntry = ComparisonEntry | ExternalEntry;

export function entriesOf({ benchmark, changes, results }: CaseComparison): AnyEntry[] {
  return results.flatMap((compared) => {
    const { result, against, variant } = compared;
    return scalarQuantities
      .filter((quantity) => result.quantities[quantity] !== undefined)
      .map(
        (quantity) =>
          ({
            benchmark: changes.length === 0 ? benchmark : null,
            label: resultMethod(compared),
            variant,
            method: result.method ?? null,
            resolution: result.resolution ?? null,
            origin: result.origin === 'cached' ? 'computed' : result.origin,
            dof: result.dof ?? null,
            quantity,
            unit: quantityNames[quantity].unit,
            value: result.quantities[quantity]!,
            converged: against.converged[quantity] ?? null,
            paper: against.paper[quantity] ?? null,
            measured: against.measured[quantity] ?? null,
          }) as AnyEntry,
      );
  });
}

/** The entry that is relatively farthest from a reference, if any has that reference. */
export function farthest(
  entries: readonly AnyEntry[],
  reference: 'converged' | 'paper' | 'measured',
): { quantity: ScalarQuantity; difference: number } | undefined {
  return entries
    .filter((entry) => entry[reference] !== null)
    .map((entry) => ({ quantity: entry.quantity, difference: relativeDifference(entry.value, entry[reference]!) }))
    .sort((a, b) => Math.abs(b.difference) - Math.abs(a.difference))[0];
}

export function methodLabel(method: MethodName, youngsModulus?: number): string {
  const elastic = isElastic(method) && youngsModulus !== undefined;
  return (
    (methodLabels[method] ?? method) + (elastic ? `, E = ${Number((youngsModulus / 1e6).toPrecision(6))} MPa` : '')
  );
}

export function resultMethod({ result }: ComparedResult): string {
  return result.method ? methodLabel(result.method, result.case.ball.youngsModulus) : result.label!;
}
