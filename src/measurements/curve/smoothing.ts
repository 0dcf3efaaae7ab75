import { fitSpline } from './least-squares.js';
import { batches, meanOf, sum, type Point } from './points.js';

/** Longer records are averaged down to this many points. */
const MOST_POINTS = 2000;

/** A spline, by its values at points among which are all its knots: interpolating them gives it back. */
export interface Smoothing {
  times: number[];
  measured: number[];
  heights: number[];
  /** Indices into those. */
  knots: number[];
  /** The standard deviation of one of the measured heights. */
  scatter: number;
}

interface Fit {
  knots: number[];
  values: number[];
  /** Squared residuals in units of the noise's variance, and their sum. */
  squares: number[];
  misfit: number;
}

/**
 * A least-squares cubic spline with just the knots that the data pay for: each must lower χ² by 2 ln n, which noise
 * alone rarely does. Knots thus crowd where the motion changes quickly, and without noise the spline interpolates.
 */
export function smooth(measured: readonly Point[], noise: number): Smoothing {
  const groups = batches(measured, MOST_POINTS);
  const points = groups.map(meanOf);
  const [x, y] = [points.map(({ time }) => time), points.map(({ height }) => height)];
  const variance = noise ** 2 / groups[0].length;
  if (points.length <= 4) return { times: x, measured: y, heights: y, knots: [], scatter: Math.sqrt(variance) };

  const fit = (knots: number[]): Fit => {
    const values = fitSpline(x, y, knots);
    const squares = values.map((value, index) => (value - y[index]) ** 2 / variance);
    return { knots, values, squares, misfit: sum(squares) };
  };
  const price = 2 * Math.log(points.length);
  const { knots, values, misfit } = prune(refine(fit, price), fit, price);
  // Residuals show the noise better than differences do, but for a ball that rests on one pixel.
  const freedom = points.length - knots.length - 4;
  const share = freedom >= Math.max(10, points.length / 2) ? Math.max(misfit / freedom, 0.5) : 1;
  return { times: x, measured: y, heights: values, knots, scatter: Math.sqrt(share * variance) };
}

/** What another film of the smoothed motion might give. Twice the knots let noise show what the first spline hides. */
export function refilm(smoothing: Smoothing, normal: () => number): Smoothing {
  const { times, knots, scatter } = smoothing;
  const measured = smoothing.heights.map((height) => height + scatter * normal());
  if (times.length <= 4) return { ...smoothing, measured, heights: measured };
  const bounds = [1, ...knots, times.length - 2];
  const middles = bounds.slice(1).flatMap((to, at) => (to - bounds[at] < 2 ? [] : [(to + bounds[at]) >> 1]));
  const finer = [...knots, ...middles].sort((a, b) => a - b);
  return { ...smoothing, measured, knots: finer, heights: fitSpline(times, measured, finer) };
}

/** The same spline as half the rows show it. */
export function thin(smoothing: Smoothing): Smoothing {
  const { times, heights } = smoothing;
  const isKept = (_: number, at: number): boolean => at % 2 === 0 || at === times.length - 1;
  return { ...smoothing, times: times.filter(isKept), heights: heights.filter(isKept) };
}

/** Divides each interval for as long as that pays, or its residuals are plainly more than noise. */
function refine(fit: (knots: number[]) => Fit, price: number): Fit {
  let best = fit([]);
  for (let before = -1; best.knots.length > before;) {
    before = best.knots.length;
    const bounds = [1, ...best.knots, best.values.length - 2];
    for (let interval = 1; interval < bounds.length; interval++) {
      const [from, to] = [bounds[interval - 1], bounds[interval]];
      if (to - from < 2) continue;
      const divided = (...shares: number[]): Fit =>
        fit([...best.knots, ...shares.map((share) => Math.round(from + share * (to - from)))].sort((a, b) => a - b));
      const misfits = sum(best.squares.slice(from - 1, to + 2)) > 4 * (to - from) + price;
      const halved = divided(0.5);
      if (misfits || halved.misfit < best.misfit - price) best = halved;
      else if (to - from >= 8) {
        // A misfit can be blind to one knot in the middle.
        const quartered = divided(0.25, 0.5, 0.75);
        if (quartered.misfit < best.misfit - 1.5 * price) best = quartered;
      }
    }
  }
  return best;
}

/** Early knots, which helped while the fit was poor, may have become needless. */
function prune(start: Fit, fit: (knots: number[]) => Fit, price: number): Fit {
  return start.knots.reduce((best, knot) => {
    const trial = fit(best.knots.filter((other) => other !== knot));
    return trial.misfit < best.misfit + price / 4 ? trial : best;
  }, start);
}
