// What the module exports. ../kernels.ts declares the same functions for TypeScript, and describes them.
import { eliminate } from './elimination';
import { addComplement, addElement, open, setScratch } from './front';
import { save } from './panels';
import { ADD, OVERWRITE, product } from './product';
import { bytes } from './simd';
import { substitute } from './substitution';

export { combine, dot, weigh } from './vectors';

let single = false;

export function multiply(m: i32, n: i32, k: i32, a: usize, b: usize, c: usize, accumulate: bool): void {
  product<f64>(m, n, k, a, bytes<f64>(k), b, bytes<f64>(n), c, bytes<f64>(n), accumulate ? ADD : OVERWRITE);
}

export function configure(scalarBytes: i32, positions: usize, front: usize, work: usize): void {
  single = scalarBytes == 4;
  setScratch(positions, front, work);
}

export function openFront(record: usize): void {
  if (single) open<f32>(record);
  else open<f64>(record);
}

export function assembleElement(values: usize, unknowns: usize, n: i32): void {
  if (single) addElement<f32>(values, unknowns, n);
  else addElement<f64>(values, unknowns, n);
}

export function assembleChild(record: usize, complement: usize): void {
  if (single) addComplement<f32>(record, complement);
  else addComplement<f64>(record, complement);
}

export function eliminateFront(): i32 {
  return single ? eliminate<f32>() : eliminate<f64>();
}

export function saveFront(record: usize, complement: usize): void {
  if (single) save<f32>(record, complement);
  else save<f64>(record, complement);
}

export function sweep(records: usize, count: i32, x: usize, back: bool): void {
  if (single) substitute<f32>(records, count, x, back);
  else substitute<f64>(records, count, x, back);
}
