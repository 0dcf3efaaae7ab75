// The one frontal matrix that is being worked on, and its assembly.
import { boundaryCount, boundaryUnknowns, padded, pivotCount, pivotUnknowns, rowStride } from './layout';
import { VECTOR_BYTES, at, bytes, leadingMask, setAt } from './simd';

const PIECE_BYTES: usize = 32;

/** Scratch arrays: the row of each unknown in the front, the front itself, and room for temporaries. */
let positions: usize = 0;
let matrix: usize = 0;
export let work: usize = 0;

export let pivots = 0;
let boundary = 0;
/** The first row and column of the boundary block, and the padded order of the front. */
export let split = 0;
export let size = 0;
export let stride: usize = 0;

export function setScratch(positionsAddress: usize, matrixAddress: usize, workAddress: usize): void {
  positions = positionsAddress;
  matrix = matrixAddress;
  work = workAddress;
}

export function row(index: i32): usize {
  return matrix + stride * index;
}

export function entry<T>(i: i32, j: i32): usize {
  return row(i) + bytes<T>(j);
}

/** Starts a zero front on the unknowns of `record`. */
export function open<T>(record: usize): void {
  pivots = pivotCount(record);
  boundary = boundaryCount(record);
  split = padded(pivots);
  size = split + padded(boundary);
  stride = rowStride<T>(size);
  for (let i = 0; i < pivots; i++) setAt<i32>(positions, at<i32>(pivotUnknowns(record), i), i);
  for (let i = 0; i < boundary; i++) setAt<i32>(positions, at<i32>(boundaryUnknowns(record), i), split + i);
  memory.fill(matrix, 0, stride * size);
}

/** Adds an n×n matrix of doubles on the given unknowns, of which the negative ones are skipped. */
export function addElement<T>(values: usize, unknowns: usize, n: i32): void {
  const columns = work;
  let end = columns;
  for (let j = 0; j < n; j++) {
    const unknown = at<i32>(unknowns, j);
    if (unknown < 0) continue;
    store<usize>(end, bytes<f64>(j));
    store<usize>(end, bytes<T>(at<i32>(positions, unknown)), 4);
    end += 8;
  }
  for (let i = 0; i < n; i++, values += bytes<f64>(n)) {
    const unknown = at<i32>(unknowns, i);
    if (unknown < 0) continue;
    const target = row(at<i32>(positions, unknown));
    for (let column = columns; column != end; column += 8) {
      const address = target + load<usize>(column, 4);
      store<T>(address, load<T>(address) + <T>load<f64>(values + load<usize>(column)));
    }
  }
}

/**
 * Lists in `work` the pieces, up to a vector long, whose unknowns are neighbours in the front too. Each has a mask for
 * its length, and its offsets in the child's row and in the front's.
 */
function listPieces<T>(unknowns: usize, count: i32): usize {
  const lanes = <i32>(VECTOR_BYTES / sizeof<T>());
  let end = work;
  for (let first = 0, next = 1; first < count; first = next++, end += PIECE_BYTES) {
    const start = at<i32>(positions, at<i32>(unknowns, first));
    const last = min(count, first + lanes);
    while (next < last && at<i32>(positions, at<i32>(unknowns, next)) == start + next - first) next++;
    v128.store(end, leadingMask(bytes<T>(next - first)));
    store<usize>(end, bytes<T>(first), 16);
    store<usize>(end, bytes<T>(start), 20);
  }
  return end;
}

function addMasked<T>(to: usize, from: usize, mask: v128): void {
  v128.store(to, v128.add<T>(v128.load(to), v128.and(v128.load(from), mask)));
}

/** Adds the Schur complement of the child whose record is given: the extend-add of the multifrontal method. */
// prettier-ignore
export function addComplement<T>(child: usize, complement: usize): void {
  const unknowns = boundaryUnknowns(child), count = boundaryCount(child), length = bytes<T>(padded(count));
  const pieces = work, piecesEnd = listPieces<T>(unknowns, count);
  // The rows that pad it hold zeros, and may go anywhere.
  for (let i = 0; i < count; i += 2, complement += 2 * length) {
    const first = row(at<i32>(positions, at<i32>(unknowns, i)));
    const second = row(at<i32>(positions, at<i32>(unknowns, min(i + 1, count - 1))));
    for (let piece = pieces; piece != piecesEnd; piece += PIECE_BYTES) {
      const mask = v128.load(piece), from = complement + load<usize>(piece, 16), to = load<usize>(piece, 20);
      inline.always(addMasked<T>(first + to, from, mask));
      inline.always(addMasked<T>(second + to, from + length, mask));
    }
  }
}
