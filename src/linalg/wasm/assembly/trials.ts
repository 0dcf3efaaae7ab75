import { VECTOR_BYTES, bytes, multiplyAdd } from './simd';

/**
 * For each point, combines the `jet` rows of n numbers that `table` has for it, with the factors in `slopes`. Both
 * are laid out by jet entry and then point. Rows of `out` are `size` long.
 */
// prettier-ignore
export function applyToTrials(points: i32, slopes: usize, jet: i32, n: i32, table: usize, out: usize, size: i32): void {
  const next = bytes<f64>(points), length = bytes<f64>(n), step = length * points, zero = v128.splat<f64>(0);
  for (let q = 0; q < points; q++, slopes += 8, table += length, out += bytes<f64>(size)) {
    const d0 = v128.load_splat<f64>(slopes), d1 = jet > 1 ? v128.load_splat<f64>(slopes + next) : zero;
    const d2 = jet > 1 ? v128.load_splat<f64>(slopes + 2 * next) : zero, d3 = jet == 4 ? v128.load_splat<f64>(slopes + 3 * next) : zero;
    for (let i: usize = 0; i < length; i += VECTOR_BYTES) {
      const value = table + i;
      let sum = f64x2.mul(d0, v128.load(value));
      if (jet > 1) sum = multiplyAdd<f64>(d2, v128.load(value + step * 2), multiplyAdd<f64>(d1, v128.load(value + step), sum));
      if (jet == 4) sum = multiplyAdd<f64>(d3, v128.load(value + step * 3), sum);
      if (length - i == 8) v128.store_lane<f64>(out + i, sum, 0);
      else v128.store(out + i, sum);
    }
  }
}
