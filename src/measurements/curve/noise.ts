import { extremesOf, median, sum, type Point } from './points.js';

/** Differences of this order remove a smooth motion and leave the noise. */
const ORDER = 6;

/** The median of |x| for a standard normal x. */
const NORMAL_MEDIAN = 0.6745;

/** The standard deviation of the heights about a smooth curve, never less than 1e-9 of their range. */
export function noiseOf(points: readonly Point[]): number {
  const { low, high } = extremesOf(points);
  const [lowest, range] = [points[low].height, points[high].height - points[low].height];
  // A ball at rest may sit on one pixel, with no noise at all.
  const isMoving = ({ height }: Point): boolean => Math.abs((height - lowest) / range - 0.5) < 0.47;
  const moving = points.map(isMoving);
  const count = moving.filter(Boolean).length;
  // Rounding to pixels errs alike in neighbouring frames, and shows in full only between frames further apart.
  const strides = [1, 2, 4, 8, 16].filter((stride) => stride === 1 || count / stride >= 60);
  return Math.max(1e-9 * range, ...strides.map((stride) => scatter(points, moving, stride)));
}

function scatter(points: readonly Point[], moving: boolean[], stride: number): number {
  const sizes: number[] = [];
  const skip = Math.ceil(points.length / 20_000);
  for (let first = 0; first + ORDER * stride < points.length; first += skip) {
    const stencil = Array.from({ length: ORDER + 1 }, (_, at) => first + at * stride);
    if (stencil.every((index) => moving[index])) sizes.push(roughness(stencil.map((index) => points[index])));
  }
  return sizes.length === 0 ? 0 : median(sizes) / NORMAL_MEDIAN;
}

/** The size of the divided difference, scaled so that white noise keeps its variance. */
function roughness(stencil: Point[]): number {
  const weights = stencil.map((point) =>
    stencil.reduce((weight, other) => (other === point ? weight : weight / (point.time - other.time)), 1),
  );
  return Math.abs(sum(stencil.map(({ height }, at) => weights[at] * height))) / Math.hypot(...weights);
}

/** The noise that rounding alone gives to values: their last decimal place over √12. */
export function roundingOf(values: readonly number[]): number {
  const isMultiple = (value: number, step: number): boolean => Math.abs(value / step - Math.round(value / step)) < 1e-6;
  const steps = Array.from({ length: 10 }, (_, places) => 10 ** -places);
  return (steps.find((step) => values.every((value) => isMultiple(value, step))) ?? 0) / Math.sqrt(12);
}

/** Single points far off a track that runs straight on without them. At a bounce it does not. */
export function spikesOf(points: readonly Point[]): Set<number> {
  const { low, high } = extremesOf(points);
  const least = Math.max(8 * noiseOf(points), 1e-3 * (points[high].height - points[low].height));
  const offLine = (at: number, from: number, to: number): number => {
    const [point, a, b] = [points[at], points[from], points[to]];
    return Math.abs(point.height - a.height - ((b.height - a.height) * (point.time - a.time)) / (b.time - a.time));
  };
  const spikes = new Set<number>();
  for (let at = 2; at < points.length - 2; at++) {
    const bend = Math.max(offLine(at - 1, at - 2, at + 1), offLine(at + 1, at - 1, at + 2));
    const reach = Math.min(offLine(at, at - 1, at + 1), offLine(at, at - 2, at - 1), offLine(at, at + 1, at + 2));
    if (reach > Math.max(least, 4 * bend)) spikes.add(at);
  }
  return spikes;
}
