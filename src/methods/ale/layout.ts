import type { Case, FallCase } from '../../cases/case.js';
import { lawOf } from '../../cases/laws.js';
import {
  ballMass,
  drivingForce,
  initialCentre,
  pullAtRelease,
  reynoldsNumber,
  speedScale,
  surfaceSpeed,
} from '../../cases/scales.js';
import { InputError } from '../../errors.js';
import { gradedLayout } from '../../mesh/graded-layout.js';
import { paperLayout } from '../../mesh/paper-layout.js';
import type { Layout } from '../../mesh/skeleton.js';
import type { Problem } from '../method.js';
import { leastMeshGap } from './cushion.js';
import { isLongFall } from './modes/settings.js';
import type { AleSettings } from './settings.js';

/** Below this share of the radius the film drowns in the rounding of the coordinates. */
const leastRoughness = 1e-6;

/** Whether a fall may go on to the floor, and so needs a mesh for the film. */
export function mayTouchFloor({ case: setup, until, settings }: Problem<AleSettings>): boolean {
  if (setup.kind !== 'fall' || until === 'near-wall' || settings.map === 'paper') return false;
  if (typeof until !== 'number' || lawOf(setup, 'force')?.isConstant === false) return true;
  // No ball outruns one without drag.
  const reach =
    Math.abs(setup.release.velocity[2]) * until + ((drivingForce(setup) / ballMass(setup.ball)) * until ** 2) / 2;
  return Math.min(reach, 1.5 * speedScale(setup) * until) > setup.release.gap - setup.ball.radius;
}

/** The mesh for a problem. Throws InputError where the chosen map cannot hold the case. */
export function layoutOf(problem: Problem<AleSettings>): Layout {
  const { case: setup, settings } = problem;
  if (settings.map === 'paper') return checkedPaperLayout(problem);
  const impact = mayTouchFloor(problem);
  const { radius, roughness } = setup.ball;
  if (impact && !(roughness >= leastRoughness * radius && roughness < gapRange(setup)[1])) {
    throw new InputError(
      `ball.roughness is ${roughness} m, but a run to the floor needs at least ${(leastRoughness * radius).toPrecision(2)} m ` +
        'and less than release.gap: a smooth ball never touches. Set it, or stop at near-wall.',
    );
  }
  const gaps = gapRange(setup);
  if (impact) gaps[0] = leastMeshGap(setup as FallCase);
  const fromAbove = setup.kind === 'stationary' && setup.inflowSpeed > 0;
  const rises =
    setup.kind === 'moving' || (setup.kind === 'fall' && (setup.release.velocity[2] > 0 || pullAtRelease(setup) < 0));
  const wake = { above: !fromAbove, below: fromAbove || rises };
  const reynolds = reynoldsNumber(setup, setup.kind === 'fall' ? surfaceSpeed(setup) : speedScale(setup));
  const eddyGrowth = Math.min(1, Math.max(0, (gaps[1] - gaps[0]) / (15 * radius) - 1));
  // The box around the ball has to fit on the side where the wall is nearest.
  const tank = {
    ...setup.tank,
    radius: setup.tank.radius - (setup.kind === 'fall' ? Math.hypot(...setup.release.offset) : 0),
  };
  const features = {
    tank,
    radius,
    gaps,
    reynolds,
    wake,
    impact,
    eddyGrowth,
    long: settings.modes > 0 && isLongFall(setup),
  };
  const layout = gradedLayout(features, settings.refinement);
  return (gap) => ({ ...layout(gap), tank: setup.tank });
}

/** The lowest and highest gap, short of an impact. */
function gapRange(setup: Case): [number, number] {
  const { radius } = setup.ball;
  const start = initialCentre(setup) - radius;
  if (setup.kind === 'stationary') return [start, start];
  if (setup.kind === 'fall') return [Math.min(1.8 * radius, start / 2), start];
  const swing = Math.abs(setup.amplitude);
  return [setup.centre - radius - swing, setup.centre - radius + swing];
}

function checkedPaperLayout({ case: setup, settings, until }: Problem<AleSettings>): Layout {
  const { tank, ball } = setup;
  const remedy = 'Use resolution draft, standard or fine, whose mesh has no such limit.';
  if (setup.kind === 'fall' && (until === 'rebound' || until === 'rest')) {
    throw new InputError(`The paper's map ends one radius above the floor, so it cannot run until ${until}. ${remedy}`);
  }
  const [lowest, highest] = gapRange(setup);
  if (Math.min(lowest, tank.height - highest - 2 * ball.radius, tank.radius - ball.radius) <= 1.05 * ball.radius) {
    throw new InputError(
      `The paper's map needs more than ball.radius, ${ball.radius} m, between the ball and floor, wall and lid. ${remedy}`,
    );
  }
  const referenceCentre =
    setup.kind === 'stationary' ? setup.centre : Math.min(Math.max(tank.height / 4, 3 * ball.radius), tank.height / 2);
  // The mesh's cells are patches of 2 × 2 for equal-order elements.
  const patch = settings.element === 'equal-order' ? 2 : 1;
  const sizes = { smallest: patch * settings.smallestCell, largest: patch * settings.largestCell };
  return paperLayout({ tank, radius: ball.radius, referenceCentre, ...sizes }, settings.refinement);
}
