// v* is a slope where the floor starts to brake the ball. A spline that is smooth enough for the noise cuts that corner,
// by an amount that the data cannot show. So the slope comes from a fit near that point: a polynomial, and any multiple
// of the floor's braking. Its degree and its reach are chosen by the error that it makes on other such curves.
import type { FallCase } from '../../cases/case.js';
import { netWeight, virtualMass } from '../../cases/scales.js';
import { bisect } from '../../linalg/bisect.js';
import type { Arc } from './arc.js';
import { inner } from './points.js';

/** When the gap is one diameter, and the velocity then, with their standard errors. */
interface Passage {
  time: number;
  velocity: number;
  timeError: number;
  velocityError: number;
}

/** In radii: the gaps between which a polynomial may be fitted. */
const HIGHEST = [3, 3.5, 4, 5, 6, 8, 11, 15];
const LOWEST = [1.4, 1, 0.5];
const HIGHEST_DEGREE = 5;

/** Undefined where the rows are too sparse or too clean for noise to be the larger error. The spline then stands. */
export function passageOf(fall: Arc, near: number, setup: FallCase): Passage | undefined {
  const first = localPassage(fall, near, -fall.velocity(near), setup);
  return first && localPassage(fall, first.time, -first.velocity, setup);
}

function localPassage(fall: Arc, near: number, speed: number, setup: FallCase): Passage | undefined {
  const { radius } = setup.ball;
  const { times, heights, measured, scatter } = fall.smoothing;
  if (!(speed > 0)) return undefined;
  const trials = trialCurves(fall, near, speed, setup);
  const moment = (0.01 * radius) / speed;
  const braking = (trials[0](moment) + trials[0](-moment)) / moment ** 2;
  const rows = [...times.keys()]
    .filter((at) => heights[at] <= HIGHEST.at(-1)! * radius && times[at] > (fall.start + near) / 2 - radius / speed)
    .map((at) => ({ at, since: times[at] - near, trial: trials.map((curve) => curve(times[at] - near)) }));

  let best: (Passage & { cost: number }) | undefined;
  for (const [highest, lowest] of HIGHEST.flatMap((high) => LOWEST.map((low) => [high * radius, low * radius]))) {
    const used = rows.filter(({ at }) => heights[at] <= highest && heights[at] >= lowest);
    const gaps = used.map(({ at }) => measured[at]);
    const curves = trials.map((_, which) => used.map(({ trial }) => trial[which]));
    const since = used.map((row) => row.since);
    for (const { value, slope, misfit, freedom } of localFits(since, gaps, curves[0])) {
      if (misfit > scatter ** 2 * (freedom + 4 * Math.sqrt(2 * freedom))) continue;
      const delay = (inner(value, gaps) - 2 * radius) / speed;
      // An error in the moment is one in the velocity too.
      const noise = scatter * Math.hypot(...slope.map((weight, at) => weight + (braking / speed) * value[at]));
      const [bias, offset] = [slope, value].map((weights) =>
        Math.max(...curves.map((curve) => Math.abs(inner(weights, curve)))),
      );
      const cost = Math.hypot(scatter * Math.hypot(...slope), 2 * bias);
      if (bias > noise || (best && best.cost <= cost)) continue;
      best = {
        time: near + delay,
        velocity: inner(slope, gaps) + braking * delay,
        timeError: Math.hypot(scatter * Math.hypot(...value), offset) / speed,
        velocityError: Math.hypot(noise, bias),
        cost,
      };
    }
  }
  return best;
}

/** How the gap may depart from its tangent, by the time since the passage: through the floor, and through the start. */
function trialCurves(fall: Arc, near: number, speed: number, setup: FallCase): ((since: number) => number)[] {
  const { radius } = setup.ball;
  // In creeping flow the drag grows as 1 + radius/gap. Inertia carries a ball over v²/g′, and shields it from that.
  const coasting = (speed ** 2 * virtualMass(setup)) / netWeight(setup);
  const reach = radius / (1 + coasting / (2 * radius));
  const braked = (length: number, extra: (gap: number) => number) => (since: number) => {
    const travel = speed * (1 + length / (2 * radius)) * since;
    const excess = (gap: number): number => gap - 2 * radius + length * extra(gap / (2 * radius)) + travel;
    return bisect(excess, 1e-9 * radius, 3 * radius + Math.abs(travel)) - 2 * radius + speed * since;
  };
  const lag = (near - fall.start) / 4;
  const started = (since: number): number => speed * lag * Math.exp(-4) * (Math.expm1(-since / lag) + since / lag);
  // A narrow tank screens the floor, whose effect then sets in later and more steeply. One such curve could cancel.
  const steeper = [0.5, 0.2].map((share) => braked(share * reach, (gap) => 1 - 1 / gap));
  return [braked(reach, Math.log), ...steeper, started];
}

interface LocalFit {
  /** Weights that give the fit's value and its slope at zero. */
  value: number[];
  slope: number[];
  misfit: number;
  freedom: number;
}

/** Least-squares polynomials of rising degree, each alone and with a curve whose value and slope at zero are zero. */
function* localFits(x: number[], y: number[], curve: number[]): Generator<LocalFit> {
  if (!(x[0] < 0)) return;
  const less = (a: number[], b: number[], times: number): number[] => a.map((entry, at) => entry - times * b[at]);
  const without = (a: number[], b: number[]): number[] => less(a, b, inner(a, b) / inner(b, b));
  const zeros = x.map(() => 0);
  const extended = (fit: LocalFit, by: number[], [value, slope]: number[], residuals: number[]): LocalFit => ({
    value: less(fit.value, by, -value / inner(by, by)),
    slope: less(fit.slope, by, -slope / inner(by, by)),
    misfit: inner(residuals, residuals),
    freedom: fit.freedom - 1,
  });

  let fit: LocalFit = { value: zeros, slope: zeros, misfit: 0, freedom: x.length };
  let [residuals, rest] = [y, curve];
  let before = { values: zeros, atZero: [0, 0] };
  let now = { values: x.map(() => 1), atZero: [1, 0] };
  for (let degree = 0; degree <= HIGHEST_DEGREE && fit.freedom > 1; degree++) {
    [residuals, rest] = [without(residuals, now.values), without(rest, now.values)];
    fit = extended(fit, now.values, now.atZero, residuals);
    if (degree >= 2) yield fit;
    if (degree >= 1 && fit.freedom > 1)
      yield extended(fit, rest, [-inner(fit.value, curve), -inner(fit.slope, curve)], without(residuals, rest));

    // The three-term recurrence of orthogonal polynomials.
    const raised = now.values.map((entry, at) => x[at] * entry);
    const [centre, ratio] = [now, before].map(({ values }) => inner(raised, values) / (inner(values, values) || 1));
    const next = (product: number[], part: 'values' | 'atZero'): number[] =>
      less(less(product, now[part], centre), before[part], ratio);
    [before, now] = [now, { values: next(raised, 'values'), atZero: next([0, now.atZero[0]], 'atZero') }];
  }
}
