// Forward and backward substitution through the tree of fronts, in place on a vector of doubles.
import { work } from './front';
import {
  backwardPanel,
  boundaryCount,
  boundaryUnknowns,
  forwardPanels,
  padded,
  pivotCount,
  pivotUnknowns,
} from './layout';
import { applyPanel } from './panels';
import { at, bytes, setAt } from './simd';

function gather<T>(x: usize, unknowns: usize, count: i32, to: usize): void {
  for (let i = 0; i < count; i++) setAt<T>(to, i, <T>at<f64>(x, at<i32>(unknowns, i)));
  for (let i = count; i < padded(count); i++) setAt<T>(to, i, 0);
}

function subtract<T>(x: usize, unknowns: usize, count: i32, values: usize): void {
  for (let i = 0; i < count; i++) {
    const address = x + bytes<f64>(at<i32>(unknowns, i));
    store<f64>(address, load<f64>(address) - <f64>at<T>(values, i));
  }
}

/** x₁ ← G·x₁, then x₂ ← x₂ − F21·x₁. */
function forward<T>(record: usize, x: usize): void {
  const count = pivotCount(record);
  const unknowns = pivotUnknowns(record);
  const p = padded(count);
  const solved = work;
  const local = solved + bytes<T>(p);
  gather<T>(x, unknowns, count, local);
  const lower = applyPanel<T>(forwardPanels(record), p, p, local, solved);
  for (let i = 0; i < count; i++) setAt<f64>(x, at<i32>(unknowns, i), <f64>at<T>(solved, i));
  applyPanel<T>(lower, padded(boundaryCount(record)), p, solved, local);
  subtract<T>(x, boundaryUnknowns(record), boundaryCount(record), local);
}

/** x₁ ← x₁ − W·x₂. */
function backward<T>(record: usize, x: usize): void {
  const p = padded(pivotCount(record));
  const b = padded(boundaryCount(record));
  const update = work;
  const known = update + bytes<T>(p);
  gather<T>(x, boundaryUnknowns(record), boundaryCount(record), known);
  applyPanel<T>(backwardPanel(record), p, b, known, update);
  subtract<T>(x, pivotUnknowns(record), pivotCount(record), update);
}

/** `records` lists the address of each front's record, children before parents. */
export function substitute<T>(records: usize, count: i32, x: usize, back: bool): void {
  if (!back) for (let i = 0; i < count; i++) forward<T>(at<usize>(records, i), x);
  else for (let i = count - 1; i >= 0; i--) backward<T>(at<usize>(records, i), x);
}
