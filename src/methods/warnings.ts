// Reasons to doubt a run that more than one method has.
import type { Case } from '../cases/case.js';
import { unusedConstants } from '../cases/laws.js';
import { parameters, valueAt } from '../cases/parameters.js';
import { ptfe6, rubber22 } from '../cases/presets.js';
import { reynoldsNumber, speedScale } from '../cases/scales.js';
import { amount } from '../cases/validate.js';
import type { Sample, Warning } from './method.js';

/** A sphere's wake tilts at Re ≈ 212 (Johnson and Patel 1999). */
const SYMMETRIC_WAKE = 210;
const MESHED_REYNOLDS = 1200;

export const warnIf = (condition: unknown, code: string, message: string): Warning[] =>
  condition ? [{ code, message }] : [];
export const rounded = (value: number, unit = ''): string => amount(Number(value.toPrecision(2)), unit);

/** Of ball against fluid. A thrown ball's first row is before it has shared its momentum, and does not count. */
function peakSpeed(setup: Case, samples: readonly Sample[]): number {
  if (setup.kind === 'stationary') return speedScale(setup);
  const speed = ({ velocity, velocityX = 0, velocityY = 0 }: Sample): number =>
    Math.hypot(velocity, velocityX, velocityY);
  return samples.slice(1).reduce((most, sample) => Math.max(most, speed(sample)), 0);
}

export function flowWarnings(setup: Case, samples: readonly Sample[], symmetric: boolean): Warning[] {
  const speed = peakSpeed(setup, samples);
  const reynolds = reynoldsNumber(setup, speed);
  const sizedFor = Math.min(MESHED_REYNOLDS, Math.max(20, 2 * reynoldsNumber(setup, speedScale(setup))));
  const excess = reynolds < 280 ? 'about 2' : reynolds < 1200 ? '5 to 11' : 'more than 10, and as much as 25';
  const reached = `The Reynolds number reaches ${amount(Number(reynolds.toPrecision(3)))}`;
  const unused = unusedConstants(setup);
  return [
    ...warnIf(
      symmetric && reynolds > SYMMETRIC_WAKE,
      'axisymmetric-wake',
      `${reached}, and above ${SYMMETRIC_WAKE} a real wake tilts or sheds, which this symmetric flow cannot. ` +
        `A long fall then comes out too fast by ${excess} %.` +
        (setup.kind === 'fall' ? ' To let it tilt, give the ball a small sideways release.velocity.' : ''),
    ),
    ...warnIf(
      reynolds > sizedFor,
      'mesh-range',
      `${reached}, and the mesh is sized for up to ${rounded(sizedFor)}. Check the result at a finer resolution.`,
    ),
    ...warnIf(
      unused.length,
      'unused-constant',
      `No law uses laws.constants.${unused.join(' or ')}. Check the spelling.`,
    ),
  ];
}

/** For a bounce that rests on these keys of the ball: those that have a preset's value, or the default. */
export function assumedBounce(setup: Case, keys: string[]): Warning[] {
  const guesses = (key: string): unknown[] => [
    parameters.find((parameter) => parameter.key === key)!.fallback,
    ...[ptfe6, rubber22].map((preset) => valueAt(preset, key)),
  ];
  const assumed = keys.filter((key) => guesses(key).includes(valueAt(setup, key)));
  const values = assumed.map((key) => `${key} = ${amount(valueAt<number>(setup, key))}`).join(' and ');
  return warnIf(
    assumed.length,
    'assumed-contact',
    `The bounce rests on ${values}, as a preset or the default assumes. Measure or fit your ball's.`,
  );
}

/** Backward differences damp an impact of first order at any usual step, and one of higher order if it has few steps. */
export function dampedImpact(samples: readonly Sample[], timeOrder: number): Warning[] {
  const strongest = samples.reduce((most, { contactForce = 0 }) => Math.max(most, contactForce), 0);
  const first = samples.findIndex(({ contactForce }) => contactForce > 0.02 * strongest);
  const steps = samples.slice(first).findIndex(({ contactForce }) => !(contactForce > 0.02 * strongest));
  return warnIf(
    first >= 0 && steps > 0 && steps < (timeOrder === 1 ? 200 : 12),
    'damped-impact',
    `The impact has ${steps} time steps of order ${timeOrder}, which damp it: the bounce is too low. Use shorter steps.`,
  );
}

export function retriedSteps(count: number): Warning[] {
  return warnIf(
    count,
    'retried-steps',
    `${count} of the steps failed and were halved, so they are shorter than the settings say.`,
  );
}
