import { hypergraphOf } from './hypergraph.js';
import type { ElementPattern } from './pattern.js';
import { Sweep } from './sweep.js';

/** A set of elements: a leaf, which lists them, or the union of two smaller sets. */
export interface Part {
  elements: Int32Array;
  children: Part[];
}

/** Below this size one dense front is faster than a tree of them. */
const LEAF_UNKNOWNS = 64;
/** Elements that are switched off hold no unknowns now, but may later. */
const LEAF_ELEMENTS = 100;
const NO_ELEMENTS = new Int32Array(0);

/** Nested dissection: halves the elements again and again, each time where the halves share the fewest unknowns. */
export function dissect(pattern: ElementPattern): Part {
  const count = pattern.offsets.length - 1;
  const sweep = new Sweep(hypergraphOf(pattern));
  const orders = directions(pattern.dimension).map((direction) => sortAlong(pattern, direction));
  const side = new Uint8Array(count);
  const spare = new Int32Array(count);

  function split(start: number, end: number): Part {
    const leaf = { elements: orders[0].subarray(start, end), children: [] };
    if (end - start <= 1) return leaf;
    let best = sweep.bestCut(orders[0], start, end);
    let bestOrder = orders[0];
    if (sweep.unknowns <= LEAF_UNKNOWNS && end - start <= LEAF_ELEMENTS) return leaf;
    for (const order of orders.slice(1)) {
      const cut = sweep.bestCut(order, start, end);
      if (cut.score < best.score) [best, bestOrder] = [cut, order];
    }
    const middle = start + best.position;
    for (let i = start; i < end; i++) side[bestOrder[i]] = i < middle ? 0 : 1;
    for (const order of orders) partition(order, start, end, side, spare);
    return { elements: NO_ELEMENTS, children: [split(start, middle), split(middle, end)] };
  }

  return split(0, count);
}

/** Two nearly equal sets of elements that share few unknowns. */
export function halve(pattern: ElementPattern): Int32Array[] {
  const sweep = new Sweep(hypergraphOf(pattern));
  const { order, position } = directions(pattern.dimension)
    .map((direction) => sortAlong(pattern, direction))
    .map((order) => ({ order, ...sweep.bestCut(order, 0, order.length, 0.475) }))
    .reduce((best, cut) => (cut.score < best.score ? cut : best));
  return [order.slice(0, position).sort(), order.slice(position).sort()];
}

/** The axes, and the diagonals of each coordinate plane. */
function directions(dimension: number): number[][] {
  const axes = Array.from({ length: dimension }, (_, i) => Array.from({ length: dimension }, (_, j) => +(i === j)));
  const diagonals = axes.flatMap((first, i) =>
    axes.slice(0, i).flatMap((second) => [1, -1].map((sign) => first.map((x, j) => x + sign * second[j]))),
  );
  return [...axes, ...diagonals];
}

function sortAlong({ offsets, dimension, centres }: ElementPattern, direction: number[]): Int32Array {
  const keys = new Float64Array(offsets.length - 1);
  for (let element = 0; element < keys.length; element++) {
    for (let axis = 0; axis < dimension; axis++) keys[element] += direction[axis] * centres[element * dimension + axis];
  }
  return Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

/** Moves the elements of side 0 before those of side 1, and keeps both in order. */
function partition(order: Int32Array, start: number, end: number, side: Uint8Array, spare: Int32Array): void {
  let kept = start;
  let moved = 0;
  for (let i = start; i < end; i++) {
    if (side[order[i]] === 0) order[kept++] = order[i];
    else spare[moved++] = order[i];
  }
  for (let i = 0; i < moved; i++) order[kept + i] = spare[i];
}
