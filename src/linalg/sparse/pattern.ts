/** Which unknowns each element couples. The matrix is the sum of the elements' dense matrices. */
export interface ElementPattern {
  unknowns: number;
  /** Element e has the local rows offsets[e] to offsets[e + 1] of `indices`. */
  offsets: Int32Array;
  /** The unknown of each local row, or −1 to skip that row and column. Entries of a repeated unknown add up. */
  indices: Int32Array;
  dimension: number;
  /** `dimension` coordinates for each element. They guide the dissection, and so affect only the speed. */
  centres: Float64Array;
  /** Unknowns that are shared with the outside, and so not eliminated. The indices cannot then be edited. */
  kept?: Int32Array;
}

/** That of some of the elements. */
export function patternOf(whole: ElementPattern, elements: Int32Array): ElementPattern {
  const { unknowns, dimension } = whole;
  const offsets = new Int32Array(elements.length + 1);
  elements.forEach((e, i) => (offsets[i + 1] = offsets[i] + whole.offsets[e + 1] - whole.offsets[e]));
  const indices = new Int32Array(offsets[elements.length]);
  const centres = new Float64Array(dimension * elements.length);
  elements.forEach((e, i) => {
    indices.set(whole.indices.subarray(whole.offsets[e], whole.offsets[e + 1]), offsets[i]);
    centres.set(whole.centres.subarray(dimension * e, dimension * (e + 1)), dimension * i);
  });
  return { unknowns, offsets, indices, dimension, centres };
}

/** Overwrites `out` with the element's n×n row-major matrix. */
export type ElementMatrix = (element: number, out: Float64Array) => void;

export function checkPattern({ unknowns, offsets, indices, dimension, centres }: ElementPattern): void {
  const elements = offsets.length - 1;
  if (offsets[0] !== 0 || offsets[elements] > indices.length || offsets.some((end, e) => end < offsets[e - 1])) {
    throw new RangeError(`The offsets must rise from 0 to at most the number of indices, ${indices.length}.`);
  }
  if (dimension < 1 || centres.length < elements * dimension) {
    throw new RangeError(`${elements} elements need ${dimension} coordinates each, not ${centres.length} in all.`);
  }
  for (let k = 0; k < offsets[elements]; k++) checkIndex(indices[k], unknowns);
}

export function checkIndex(index: number, unknowns: number): void {
  if (index < -1 || index >= unknowns)
    throw new RangeError(`Index ${index} is not one of ${unknowns} unknowns, or −1.`);
}
