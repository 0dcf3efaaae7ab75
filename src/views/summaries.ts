import type { Errors } from '../analysis/error-estimate.js';
import { methodLabels, quantityNames, scalarQuantities } from '../analysis/labels.js';
import type { Quantities } from '../analysis/quantities.js';
import type { Case } from '../cases/case.js';
import { parametersOf, textKeys, valueAt } from '../cases/parameters.js';
import type { Run } from '../runs/run.js';
import { formatNumber } from './text.js';
import { gistOf } from './warnings.js';

export interface QuantityRow {
  /** As in `run.quantities`. */
  quantity: string;
  value: number;
  'estimated error'?: number;
  unit: string;
}

export function quantityRows(quantities: Quantities, errors?: Errors): QuantityRow[] {
  const scalars = scalarQuantities
    .filter((key) => quantities[key] !== undefined)
    .map((key) => ({
      quantity: key,
      value: quantities[key]!,
      ...(errors && { 'estimated error': errors[key] }),
      unit: quantityNames[key].unit,
    }));
  const offset = quantities.finalOffset?.map((value, axis) => ({ quantity: `finalOffset[${axis}]`, value, unit: 'm' }));
  return [...scalars, ...(offset ?? [])];
}

export function caseRows(setup: Case): object[] {
  const numbers = parametersOf(setup).map(({ key, label, unit }) => {
    const value = [valueAt(setup, key)].flat().map((part) => formatNumber(part, 10));
    return { parameter: label, key, value: value.join(', '), unit };
  });
  const words = textKeys.map(({ key, label }) => ({
    parameter: label,
    key,
    value: valueAt<string>(setup, key),
    unit: '',
  }));
  return [...numbers, ...words.filter(({ value }) => value !== undefined)];
}

export function caseTitle({ name, kind }: Case): string {
  return name ?? { stationary: 'A fixed ball', moving: 'A driven ball', fall: 'A falling ball' }[kind];
}

export function runTitle(run: Run): string {
  const title = `${caseTitle(run.case)}, ${methodLabels[run.method] ?? run.method}, ${run.resolution}: ${outcomeOf(run)}`;
  // The others are shown when the solve ends.
  const unshown = run.warnings.filter(({ code }) => run.origin === 'recorded' || code === 'tolerance');
  return unshown.length > 0 ? `${title}. Warning: ${unshown.map(gistOf).join(' ')}` : title;
}

export function outcomeOf({ status, origin, dof, steps, seconds, resumedAt }: Run): string {
  const size = `${dof.toLocaleString('en')} unknowns, ${steps.toLocaleString('en')} ${steps === 1 ? 'step' : 'steps'}`;
  const resumed = resumedAt === undefined ? '' : `, resumed at t = ${formatNumber(resumedAt, 3)} s`;
  if (status !== 'complete') return `${status} after ${duration(seconds)} (${size}${resumed})`;
  const source = { computed: `solved in ${duration(seconds)}`, cached: 'from the cache', recorded: 'recorded' }[origin];
  return `${source} (${size}${resumed})`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${formatNumber(seconds, 2)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

export function progressNote(fraction: number, secondsLeft: number | undefined): string {
  const left = secondsLeft === undefined ? '' : `, about ${duration(Math.ceil(secondsLeft))} left`;
  return `${Math.floor(100 * fraction)} %${left}`;
}
