// Sites of version 1 hold bounces by models that were corrected since. No build of today can repeat those.
import type { Case } from '../../../src/cases/case.js';
import type { Sample } from '../../../src/methods/method.js';
import { correctedBounces, type MethodName } from '../../../src/methods/registry.js';
import type { Accuracy } from './accuracy.js';

export interface Correction {
  /** From this time on, the two models part. */
  landing: number;
  /** What was corrected. */
  reason: string;
}

/** The models agree down to this gap, in radii. */
const LANDING_GAP = 0.05;

/** The correction moves the height of a bounce by a few per cent, and the time of contact by far less. */
const CORRECTED = { bounce: 0.1, contact: 0.01 };

/** By the quantity's name. Those of the fall keep their usual allowance. */
export const correctedQuantities: Record<string, number | undefined> = {
  tContact: CORRECTED.contact,
  tJump: CORRECTED.bounce,
  dJump: CORRECTED.bounce,
};

/** Undefined for a run that today's model still gives. */
export function correctionOf(method: MethodName, setup: Case, samples: readonly Sample[]): Correction | undefined {
  const reason = correctedBounces[method];
  const landed = setup.kind === 'fall' && samples.find(({ gap }) => gap < LANDING_GAP * setup.ball.radius);
  return reason && landed ? { landing: landed.time, reason } : undefined;
}

export function widened(accuracy: Accuracy): Accuracy {
  return { ...accuracy, bounce: Math.max(accuracy.bounce, CORRECTED.bounce) };
}

export function correctionNote(file: string, label: string, { landing, reason }: Correction): string {
  return (
    `${file}: the model of the bounce (${label}) was corrected since this site's version: ${reason}. ` +
    `Up to the landing at ${landing.toPrecision(4)} s all was compared as usual. After it, the published gap, and the ` +
    `bounce's time and height, must be within ${100 * CORRECTED.bounce} % of today's, and the time of contact within ` +
    `${100 * CORRECTED.contact} %. The other curves and the ` +
    "fields after it, and the run's steps and unknowns, are not vouched for. Publish again for the corrected values."
  );
}
