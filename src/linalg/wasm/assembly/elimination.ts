// Elimination of a front's pivots: recursive Gauss–Jordan on the rows [F11 F12], then one product for the rest.
import { entry, pivots, row, size, split, stride, work } from './front';
import { subtractProduct } from './product';
import { columnWeights, equilibrate, penaliseDetached, perturbation, rowNorms } from './scaling';
import { VECTOR_BYTES, at, bytes, multiplyAdd, setAt } from './simd';

const NOT_FINITE = -1;
/** The diagonal stays the pivot while it is at least this share of the row's largest candidate. */
const DIAGONAL_PREFERENCE = 0.25;

let perturbed = 0;
let finite = true;

/** The column that each pivot was swapped with. It follows the three arrays of the scaling. */
function swaps<T>(): usize {
  return work + bytes<T>(3 * split);
}

function swap<T>(a: usize, b: usize): void {
  const first = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, first);
}

function bestColumn<T>(i: i32): i32 {
  const values = row(i);
  const weights = columnWeights();
  let best = i;
  let largest = (abs<T>(at<T>(values, i)) * at<T>(weights, i)) / <T>DIAGONAL_PREFERENCE;
  for (let j = i + 1; j < pivots; j++) {
    const candidate = abs<T>(at<T>(values, j)) * at<T>(weights, j);
    if (candidate > largest) {
      largest = candidate;
      best = j;
    }
  }
  return best;
}

/** Brings the pivot of row i to the diagonal and returns it, raised if rounding is all that is left of it. */
function choosePivot<T>(i: i32): T {
  const column = bestColumn<T>(i);
  setAt<i32>(swaps<T>(), i, column);
  if (column != i) {
    for (let k = 0; k < pivots; k++) swap<T>(entry<T>(k, i), entry<T>(k, column));
    swap<T>(columnWeights() + bytes<T>(i), columnWeights() + bytes<T>(column));
  }
  const pivot = load<T>(entry<T>(i, i));
  const unit = at<T>(rowNorms<T>(), i) / at<T>(columnWeights(), i);
  if (!isFinite<T>(pivot + unit)) finite = false;
  if (abs<T>(pivot) > unit * (sizeof<T>() == 4 ? <T>1e-7 : <T>1e-15)) return pivot;
  perturbed++;
  return copysign<T>(perturbation<T>() * unit, pivot);
}

/** Reads an entry as a negated multiplier, and clears it to receive a column of the inverse. */
function takeMultiplier<T>(address: usize): v128 {
  const multiplier = v128.splat<T>(-load<T>(address));
  store<T>(address, 0);
  return multiplier;
}

/** One Gauss–Jordan step, among the four rows that i belongs to. */
// prettier-ignore
function pivotWithinFour<T>(i: i32): void {
  const inverse = v128.splat<T>(<T>1 / choosePivot<T>(i));
  const own = row(i), a = row(i ^ 1), b = row(i ^ 2), c = row(i ^ 3), column = bytes<T>(i);
  const ma = takeMultiplier<T>(a + column), mb = takeMultiplier<T>(b + column), mc = takeMultiplier<T>(c + column);
  store<T>(own + column, 1);
  for (let j: usize = 0, end = bytes<T>(size); j != end; j += VECTOR_BYTES) {
    const scaled = v128.mul<T>(v128.load(own + j), inverse);
    v128.store(own + j, scaled);
    v128.store(a + j, multiplyAdd<T>(ma, scaled, v128.load(a + j)));
    v128.store(b + j, multiplyAdd<T>(mb, scaled, v128.load(b + j)));
    v128.store(c + j, multiplyAdd<T>(mc, scaled, v128.load(c + j)));
  }
}

/** Applies the finished pivot rows [first, first + depth) to the rows [target, target + count). */
function applyPivots<T>(first: i32, depth: i32, target: i32, count: i32): void {
  const multipliers = swaps<T>() + bytes<i32>(split);
  const length = bytes<T>(depth);
  for (let i = 0, to = multipliers; i < count; i++) {
    for (let from = entry<T>(target + i, first), end = from + length; from != end; from += VECTOR_BYTES) {
      v128.store(to, v128.load(from));
      v128.store(from, v128.splat<T>(0));
      to += VECTOR_BYTES;
    }
  }
  subtractProduct<T>(
    count,
    size,
    min(depth, pivots - first),
    multipliers,
    length,
    row(first),
    stride,
    row(target),
    stride,
  );
}

function invertRows<T>(first: i32, count: i32): void {
  if (count <= 4) {
    for (let i = first; i < min(first + count, pivots); i++) pivotWithinFour<T>(i);
    return;
  }
  const half = (count >> 3) << 2;
  invertRows<T>(first, half);
  applyPivots<T>(first, half, first + half, count - half);
  invertRows<T>(first + half, count - half);
  applyPivots<T>(first + half, count - half, first, half);
}

/** Swapping columns of a matrix swaps rows of its inverse. */
function undoSwaps<T>(): void {
  for (let i = pivots - 1; i >= 0; i--) {
    const other = at<i32>(swaps<T>(), i);
    if (other == i) continue;
    for (let a = row(i), b = row(other), end = a + bytes<T>(size); a != end; a += VECTOR_BYTES, b += VECTOR_BYTES) {
      swap<v128>(a, b);
    }
  }
}

/** Turns the assembled front into G, W and S. Returns the number of perturbed pivots, or NOT_FINITE. */
export function eliminate<T>(): i32 {
  finite = true;
  perturbed = penaliseDetached<T>();
  equilibrate<T>();
  invertRows<T>(0, split);
  undoSwaps<T>();
  const rest = size - split;
  subtractProduct<T>(
    rest,
    rest,
    pivots,
    row(split),
    stride,
    entry<T>(0, split),
    stride,
    entry<T>(split, split),
    stride,
  );
  return finite ? perturbed : NOT_FINITE;
}
