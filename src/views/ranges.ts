import { bisectLeft, minIndex } from 'd3-array';
import type { Range } from './format.js';

/** Least and greatest of the finite values; [Infinity, -Infinity] where there is none. */
export function extent(values: Iterable<number>): Range {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function nearestIndex(values: Iterable<number>, target: number): number {
  return Math.max(
    0,
    minIndex(values, (value) => Math.abs(value - target)),
  );
}

/** Piecewise linear through points whose `xs` increase; null outside them. */
export function interpolate(xs: Float64Array, ys: Float64Array, x: number): number | null {
  const after = bisectLeft(xs, x);
  if (xs[after] === x) return ys[after];
  if (after < 1 || after === xs.length) return null;
  return ys[after - 1] + ((x - xs[after - 1]) / (xs[after] - xs[after - 1])) * (ys[after] - ys[after - 1]);
}
