import type { Case, FallCase } from '../../../cases/case.js';
import { featuresOf, freeRelease, isLopsided, type Feature } from '../../../cases/features.js';
import { reynoldsNumber, speedScale } from '../../../cases/scales.js';
import { InputError, Unsupported } from '../../../errors.js';
import type { Resolution, Settings, Until } from '../../method.js';

/** `fewest` modes serve a wake that only tilts. `decay` is how far the series of an off-centre tank is to fall. */
const levels = {
  draft: { fewest: 2, decay: 3e-2, stepTolerance: 3e-3, newtonTolerance: 3e-5 },
  standard: { fewest: 3, decay: 3e-3, stepTolerance: 3e-4, newtonTolerance: 3e-6 },
  fine: { fewest: 5, decay: 3e-4, stepTolerance: 3e-5, newtonTolerance: 3e-7 },
};

const asymmetriesOf = (setup: Case): Feature[] =>
  featuresOf(setup).filter((name) => freeRelease.includes(name) || name === 'ball.centreOfMass');

/** The estimated Reynolds numbers from which a wake tilts, and sheds in earnest. */
const [TILTING, SHEDDING] = [200, 290];

/** Whether the wake grows too long for any mesh to hold all of it. */
export const isLongFall = (setup: Case): boolean => setup.kind === 'fall' && setup.release.gap > 80 * setup.ball.radius;

/** Beyond this the modes are coupled too strongly for their blocks to precondition the step. */
const MOST_ECCENTRICITY = 0.93;

/** What a resolution changes for a run with modes. */
export function modalDefaults(
  setup: Case,
  resolution: Resolution,
  overrides: Settings,
  until: Until = 'near-wall',
): Settings {
  if (setup.kind !== 'fall' || !(resolution in levels) || !(overrides.modes ?? asymmetriesOf(setup).length)) return {};
  const { fewest, decay, stepTolerance, newtonTolerance } = levels[resolution as keyof typeof levels];
  const lands = typeof until === 'number' ? until * speedScale(setup) > 1.2 * setup.release.gap : until !== 'near-wall';
  const sheds = isLongFall(setup) && reynoldsNumber(setup, speedScale(setup)) >= SHEDDING;
  const needed = Math.max(fewest * wakeFactor(setup, lands), Math.log(decay) / Math.log(offCentre(setup)));
  return {
    // A ball that only twirls about the axis stirs mode 0 alone.
    modes: isLopsided(setup) ? Math.min(Math.ceil(needed), 6 * fewest) : 1,
    // No run follows a chaotic path for long, and its means need less care for each step.
    stepTolerance: (sheds ? 3 : 1) * (setup.tank.lid === 'surface' ? stepTolerance / 2 : stepTolerance),
    newtonTolerance: (sheds ? 6 : 1) * newtonTolerance,
    ...(sheds && { gradDiv: 0.05 }),
    precision: 'single',
  };
}

/** Throws InputError where the modes do not suit the case or the other settings. */
export function checkModes(setup: Case, { modes, element, map }: Settings): void {
  const asked = asymmetriesOf(setup).join(' or ');
  if (modes === 0 && !asked) return;
  if (setup.kind !== 'fall')
    throw new InputError(`modes must be 0 for a ${setup.kind} case, which is symmetric: they are for a fall.`);
  if (element !== 'taylor-hood' || map !== 'graded')
    throw new Unsupported(
      `With the paper's elements or map, ale is axisymmetric and cannot take ${asked || 'modes'}. ` +
        'Resolution draft, standard and fine can.',
    );
  if (eccentricityOf(setup) > MOST_ECCENTRICITY)
    throw new Unsupported(
      'release.offset puts the ball too near the wall for the azimuthal modes of ale. Release it farther in.',
    );
  if (modes === 0) throw new InputError(`modes must be at least 1 for a case with ${asked}. Leave the setting out.`);
}

/** More modes are needed by a wake that has the time to tilt in full or to shed, breaks on the floor, or lies sideways. */
function wakeFactor(setup: FallCase, lands: boolean): number {
  const { ball, release } = setup;
  const speed = speedScale(setup);
  const reynolds = reynoldsNumber(setup, speed);
  const grown = release.gap < 30 * ball.radius || reynolds < TILTING ? 1 : reynolds < SHEDDING ? 4 / 3 : 2;
  const [velocity, spin] = [release.velocity, release.spin].map(([x, y]) => Math.hypot(x, y));
  // A mass beside the centre swings down, and so spins the ball up.
  const swing = Math.sqrt(5 * setup.gravity * Math.hypot(...(ball.centreOfMass ?? []).slice(0, 2)));
  const sideways = velocity + (ball.radius * spin + swing) / 2;
  const thrown = 0.5 + 0.5 * Math.min(1, (2 * sideways) / speed) * Math.cbrt(reynoldsNumber(setup, sideways));
  return Math.max(grown, lands && reynolds > 150 ? 2 : 1, Math.min(thrown, 3));
}

/** The release's offset, over that at which the box around the ball would meet the wall. */
function eccentricityOf({ tank, ball, release }: FallCase): number {
  const offset = Math.hypot(...release.offset);
  const room = tank.radius - ball.radius - offset;
  return offset / (offset + Math.max(room / 2, room - ball.radius));
}

/** The ratio of one term to the last in the Fourier series of the swayed mesh's metric. */
function offCentre(setup: FallCase): number {
  const eccentricity = eccentricityOf(setup);
  return eccentricity / (1 + Math.sqrt(1 - eccentricity ** 2));
}
