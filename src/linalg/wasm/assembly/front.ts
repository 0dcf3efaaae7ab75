// The one frontal matrix that is being worked on, and its assembly.
import { boundaryCount, boundaryUnknowns, padded, pivotCount, pivotUnknowns, rowStride } from './layout';
import { VECTOR_BYTES, at, bytes, setAt } from './simd';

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

/** Lists in `work` the runs of unknowns that are neighbours in the front too, as (offset, length) in bytes. */
function listRuns<T>(unknowns: usize, count: i32): usize {
  let end = work;
  for (let first = 0, next = 1; first < count; first = next++, end += 8) {
    const start = at<i32>(positions, at<i32>(unknowns, first));
    while (next < count && at<i32>(positions, at<i32>(unknowns, next)) == start + next - first) next++;
    store<usize>(end, bytes<T>(start));
    store<usize>(end, bytes<T>(next - first), 4);
  }
  return end;
}

/** Adds the Schur complement of the child whose record is given: the extend-add of the multifrontal method. */
export function addComplement<T>(child: usize, complement: usize): void {
  const unknowns = boundaryUnknowns(child);
  const count = boundaryCount(child);
  const runs = work;
  const runsEnd = listRuns<T>(unknowns, count);
  for (let i = 0; i < count; i++, complement += bytes<T>(padded(count))) {
    const target = row(at<i32>(positions, at<i32>(unknowns, i)));
    for (let run = runs, from = complement; run != runsEnd; run += 8) {
      let to = target + load<usize>(run);
      const end = from + load<usize>(run, 4);
      for (; from + VECTOR_BYTES <= end; from += VECTOR_BYTES, to += VECTOR_BYTES) {
        v128.store(to, v128.add<T>(v128.load(to), v128.load(from)));
      }
      for (; from != end; from += sizeof<T>(), to += sizeof<T>()) store<T>(to, load<T>(to) + load<T>(from));
    }
  }
}
