import type { Case, FallCase } from '../../../cases/case.js';
import { featuresOf, freeRelease, isLopsided, type Feature } from '../../../cases/features.js';
import { reynoldsNumber, speedScale } from '../../../cases/scales.js';
import { InputError, Unsupported } from '../../../errors.js';
import type { Resolution, Settings } from '../../method.js';

/** `fewest` modes serve a wake that only tilts. `decay` is how far the series of an off-centre tank is to fall. */
const levels = {
  draft: { fewest: 2, decay: 3e-2, stepTolerance: 3e-3, newtonTolerance: 3e-5 },
  standard: { fewest: 3, decay: 3e-3, stepTolerance: 3e-4, newtonTolerance: 3e-6 },
  fine: { fewest: 5, decay: 3e-4, stepTolerance: 3e-5, newtonTolerance: 3e-7 },
};

const asymmetriesOf = (setup: Case): Feature[] =>
  featuresOf(setup).filter((name) => freeRelease.includes(name) || name === 'ball.centreOfMass');

/** What a resolution changes for a run with modes. */
export function modalDefaults(setup: Case, resolution: Resolution, overrides: Settings): Settings {
  if (setup.kind !== 'fall' || !(resolution in levels) || !(overrides.modes ?? asymmetriesOf(setup).length)) return {};
  const { fewest, decay, stepTolerance, newtonTolerance } = levels[resolution as keyof typeof levels];
  const needed = Math.max(fewest * wakeFactor(setup), Math.log(decay) / Math.log(offCentre(setup)));
  return {
    // A ball that only twirls about the axis stirs mode 0 alone.
    modes: isLopsided(setup) ? Math.min(Math.ceil(needed), 6 * fewest) : 1,
    stepTolerance: setup.tank.lid === 'surface' ? stepTolerance / 2 : stepTolerance,
    newtonTolerance,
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
  if (modes === 0) throw new InputError(`modes must be at least 1 for a case with ${asked}. Leave the setting out.`);
}

/** More modes are needed by a wake that has the time to tilt in full or to shed, and by one that is thrown sideways. */
function wakeFactor(setup: FallCase): number {
  const { ball, release } = setup;
  const speed = speedScale(setup);
  const reynolds = reynoldsNumber(setup, speed);
  const grown = release.gap < 30 * ball.radius || reynolds < 200 ? 1 : reynolds < 290 ? 4 / 3 : 2;
  const [velocity, spin] = [release.velocity, release.spin].map(([x, y]) => Math.hypot(x, y));
  const sideways = velocity + (ball.radius * spin) / 2;
  return Math.max(grown, 0.5 + Math.min(1, (2 * sideways) / speed) * Math.cbrt(reynoldsNumber(setup, sideways)) * 0.5);
}

/** The ratio of one term to the last in the Fourier series of the swayed mesh's metric. */
function offCentre({ tank, ball, release }: FallCase): number {
  const offset = Math.hypot(...release.offset);
  const room = tank.radius - ball.radius - offset;
  const eccentricity = offset / (offset + Math.max(room / 2, room - ball.radius));
  return eccentricity / (1 + Math.sqrt(1 - eccentricity ** 2));
}
