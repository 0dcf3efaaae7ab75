import { beyondTolerance } from '../analysis/error-estimate.js';
import type { Warning } from '../methods/method.js';
import type { RunSummary } from './run.js';

/** One warning for each code: the last, in the place of the first. */
export function mergeWarnings(...lists: (readonly Warning[] | undefined)[]): Warning[] {
  const all = lists.flatMap((list) => list ?? []);
  return [...new Map(all.map(({ code, message }) => [code, { code, message }])).values()];
}

export function toleranceWarnings({ quantities, errors, tolerance }: RunSummary): Warning[] {
  const missed = errors && tolerance ? beyondTolerance(quantities, errors, tolerance) : [];
  if (missed.length === 0) return [];
  const message = `The tolerance of ${tolerance} is not met for ${missed.join(', ')}. Go by the estimated errors.`;
  return [{ code: 'tolerance', message }];
}

/** A line for a terminal. The message may come from a saved file, so it loses its control characters. */
export function warningLine({ message }: Warning): string {
  return `Warning: ${message.replace(/\p{Cc}/gu, ' ')}`;
}
