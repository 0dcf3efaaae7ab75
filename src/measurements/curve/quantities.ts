import { randomLcg, randomNormal } from 'd3-random';
import type { Errors } from '../../analysis/error-estimate.js';
import { scalarQuantities, type ScalarQuantity } from '../../analysis/labels.js';
import type { Quantities } from '../../analysis/quantities.js';
import type { FallCase } from '../../cases/case.js';
import { meeting, splineQuantities, type Motion } from './motion.js';
import { passageOf } from './passage.js';
import { inner } from './points.js';
import { refilm, thin, type Smoothing } from './smoothing.js';

/** So many imagined films give a standard error to within 10 %. */
const FILMS = 50;

/** Half the rows change a spline by at least this many times its own error. */
const THINNING_GAIN = 3;

/** The quantities of a measured motion, with two standard errors of each. */
export function measuredQuantities(motion: Motion, setup: FallCase): { quantities: Quantities; uncertainties: Errors } {
  const quantities = splineQuantities(motion, setup);
  const errors = splineErrors(motion, quantities, setup);
  const near = motion.fall.descentTo(2 * setup.ball.radius, motion.fallsUntil);
  const passage = near === undefined ? undefined : passageOf(motion.fall, near, setup);
  if (passage) {
    [quantities.vStar, errors.vStar] = [passage.velocity, passage.velocityError];
    if (quantities.t0 !== undefined)
      [quantities.tStar, errors.tStar] = [passage.time - quantities.t0, Math.hypot(passage.timeError, errors.t0!)];
  }
  return {
    quantities,
    uncertainties: Object.fromEntries(Object.entries(errors).map(([key, error]) => [key, 2 * error])),
  };
}

/** From the noise, by filming the smoothed motion again and again; and from the spacing of the rows. */
function splineErrors(motion: Motion, quantities: Quantities, setup: FallCase): Errors {
  const changed = (change: (smoothing: Smoothing) => Smoothing): Quantities => {
    const [fall, flight] = [motion.fall.changed(change), motion.flight?.changed(change)];
    const contact = (flight && meeting(fall, flight)) ?? motion.contact;
    return splineQuantities({ ...motion, fall, flight, contact }, setup);
  };
  const normal = randomNormal.source(randomLcg(1))();
  const films = Array.from({ length: FILMS }, () => changed((smoothing) => refilm(smoothing, normal)));
  const thinned = changed(thin);
  const errorOf = (key: ScalarQuantity): number => {
    const [spacing = 0] = departures([thinned], key);
    const noise = departures(films, key);
    const unseen = key === 'tContact' || key === 'tJump' ? contactError(motion) : 0;
    return Math.hypot(Math.sqrt(inner(noise, noise) / Math.max(1, noise.length)), spacing / THINNING_GAIN, unseen);
  };
  const departures = (others: Quantities[], key: ScalarQuantity): number[] =>
    others.flatMap((other) => (other[key] === undefined ? [] : [other[key] - quantities[key]!]));
  return Object.fromEntries(scalarQuantities.filter((key) => key in quantities).map((key) => [key, errorOf(key)]));
}

/** No row shows the contact. Where the arcs meet they go straight on to it; elsewhere it is anywhere between them. */
function contactError({ fall, flight, contact }: Motion): number {
  const unseen = (flight?.start ?? 2 * contact! - fall.end) - fall.end;
  if (!flight || meeting(fall, flight) === undefined) return unseen / Math.sqrt(12);
  const change = (velocity: (time: number) => number, from: number, to: number): number =>
    Math.abs(velocity(to) - velocity(from));
  const braking = change((time) => fall.velocity(time), fall.end - unseen, fall.end) * (contact! - fall.end);
  const slowing =
    change((time) => flight.velocity(time), flight.start, flight.start + unseen) * (flight.start - contact!);
  return Math.hypot(braking, slowing) / 2 / (flight.velocity(flight.start) - fall.velocity(fall.end));
}
