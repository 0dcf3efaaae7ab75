// A small matrix applied to many lines of values at once, which is the one step of sum factorisation.
import { VECTOR_BYTES, bytes, multiplyAdd } from './simd';

export const LONGEST_LINE = 8;

function term(factor: usize, x: v128, sum: v128): v128 {
  return multiplyAdd<f64>(v128.load64_splat(factor), x, sum);
}

/** Inlined with a constant k and `add`, the tests on them vanish and two lines stay in registers. */
// prettier-ignore
function sweep(k: i32, add: bool, count: i32, m: i32, n: i32, a: usize, b: usize, c: usize): void {
  const step = bytes<f64>(n), zero = f64x2.splat(0), end = a + bytes<f64>(m * k);
  for (; count > 0; count--, b += k * step, c += m * step) {
    for (let column: usize = 0; column < step; column += VECTOR_BYTES) {
      const p = b + column, whole = step - column >= VECTOR_BYTES;
      const x0 = v128.load(p), x1 = v128.load(p + step), x2 = v128.load(p + 2 * step);
      const x3 = k > 3 ? v128.load(p + 3 * step) : zero, x4 = k > 4 ? v128.load(p + 4 * step) : zero;
      const x5 = k > 5 ? v128.load(p + 5 * step) : zero, x6 = k > 6 ? v128.load(p + 6 * step) : zero;
      const x7 = k > 7 ? v128.load(p + 7 * step) : zero;
      for (let row = a, to = c + column; row != end; row += 8 * k, to += step) {
        let sum = add ? term(row, x0, v128.load(to)) : f64x2.mul(v128.load64_splat(row), x0);
        sum = multiplyAdd<f64>(v128.load64_splat(row, 8), x1, sum);
        sum = multiplyAdd<f64>(v128.load64_splat(row, 16), x2, sum);
        if (k > 3) sum = multiplyAdd<f64>(v128.load64_splat(row, 24), x3, sum);
        if (k > 4) sum = multiplyAdd<f64>(v128.load64_splat(row, 32), x4, sum);
        if (k > 5) sum = multiplyAdd<f64>(v128.load64_splat(row, 40), x5, sum);
        if (k > 6) sum = multiplyAdd<f64>(v128.load64_splat(row, 48), x6, sum);
        if (k > 7) sum = multiplyAdd<f64>(v128.load64_splat(row, 56), x7, sum);
        if (whole) v128.store(to, sum);
        else v128.store_lane<f64>(to, sum, 0);
      }
    }
  }
}

// prettier-ignore
function sweepOf(add: bool, count: i32, m: i32, n: i32, k: i32, a: usize, b: usize, c: usize): void {
  if (k == 3) inline.always(sweep(3, add, count, m, n, a, b, c));
  else if (k == 4) inline.always(sweep(4, add, count, m, n, a, b, c));
  else if (k == 5) inline.always(sweep(5, add, count, m, n, a, b, c));
  else if (k == 6) inline.always(sweep(6, add, count, m, n, a, b, c));
  else if (k == 7) inline.always(sweep(7, add, count, m, n, a, b, c));
  else inline.always(sweep(8, add, count, m, n, a, b, c));
}

/** C = A·B, or C += A·B, for `count` matrices B and C that lie end to end. A is m × k, for k from 3 to 8. */
// prettier-ignore
export function applyToLines(count: i32, m: i32, n: i32, k: i32, a: usize, b: usize, c: usize, add: bool): void {
  if (add) inline.always(sweepOf(true, count, m, n, k, a, b, c));
  else inline.always(sweepOf(false, count, m, n, k, a, b, c));
}
