// Loops over vectors of doubles, four entries at a time. The lengths are padded with zeros to suit.
import { VECTOR_BYTES, bytes, multiplyAdd, sumOfLanes } from './simd';

const STEP: usize = 2 * VECTOR_BYTES;

export function dot(length: i32, x: usize, y: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let i: usize = 0, end = bytes<f64>(length); i < end; i += STEP) {
    low = multiplyAdd<f64>(v128.load(x + i), v128.load(y + i), low);
    high = multiplyAdd<f64>(v128.load(x + i, 16), v128.load(y + i, 16), high);
  }
  return sumOfLanes<f64>(f64x2.add(low, high));
}

export function combine(length: i32, out: usize, a: f64, x: usize, b: f64, y: usize): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (let i: usize = 0, end = bytes<f64>(length); i < end; i += STEP) {
    const low = multiplyAdd<f64>(first, v128.load(x + i), f64x2.mul(second, v128.load(y + i)));
    const high = multiplyAdd<f64>(first, v128.load(x + i, 16), f64x2.mul(second, v128.load(y + i, 16)));
    v128.store(out + i, low);
    v128.store(out + i, high, 16);
  }
  // A factor that is not finite would leave the padding so.
  memory.fill(out + bytes<f64>(length), 0, bytes<f64>(-length & 3));
}

export function weigh(length: i32, out: usize, weights: usize, x: usize): void {
  for (let i: usize = 0, end = bytes<f64>(length); i < end; i += VECTOR_BYTES)
    v128.store(out + i, f64x2.mul(v128.load(weights + i), v128.load(x + i)));
}
