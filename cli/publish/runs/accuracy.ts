import type { Resolution } from '../../../src/methods/method.js';

/** How far two computations of one run may differ, relative to the value. */
export interface Accuracy {
  /** The force on a ball at rest. */
  steady: number;
  /** Quantities up to the first contact, and those of the bounce. */
  fall: number;
  bounce: number;
  /** A point of a trajectory before the first contact. */
  curve: number;
  /** A field around the ball, in the root mean square. */
  field: number;
}

// For quantities, twice the errors of docs/accuracy.md, since each of the two may be off by that much.
const draft: Accuracy = { steady: 2e-4, fall: 4e-3, bounce: 6e-2, curve: 6e-3, field: 2e-2 };
const standard: Accuracy = { steady: 1e-5, fall: 4e-4, bounce: 6e-3, curve: 2e-3, field: 5e-3 };
const fine: Accuracy = { steady: 1e-5, fall: 1e-4, bounce: 2e-3, curve: 1e-3, field: 2e-3 };

/** Unknowns and steps say what a run cost, not what it found. */
export const EFFORT_ALLOWED = 0.1;

export function accuracyOf(resolution: Resolution): Accuracy {
  return resolution === 'draft' ? draft : resolution === 'fine' ? fine : standard;
}

export function loosest(resolutions: Resolution[]): Accuracy {
  return resolutions.map(accuracyOf).reduce((most, next) => (next.fall > most.fall ? next : most), fine);
}

export function allowedFor(quantity: string, accuracy: Accuracy): number {
  if (quantity === 'force') return accuracy.steady;
  return quantity === 'tJump' || quantity === 'dJump' ? accuracy.bounce : accuracy.fall;
}

/** The time of a run's first contact; infinite if it has none. */
export function contactTime({ t0 = NaN, tContact = NaN }: { t0?: unknown; tContact?: unknown }): number {
  return Number(t0) + Number(tContact) || Infinity;
}
