import { SparseLU } from '#src/linalg/sparse-lu.js';
import type { FrontKernels } from '#src/linalg/wasm/kernels.js';

/** The same dissection, fronts and block elimination as `SparseLU`, in double precision on plain JavaScript loops. */
export class PlainLU extends SparseLU {
  protected override createKernels(memory: WebAssembly.Memory): FrontKernels {
    return new PlainKernels(memory.buffer);
  }
}

/** It takes its pivots from the diagonal, and so is spared the scaling and the search that the real kernels pay for. */
class PlainKernels implements FrontKernels {
  private readonly doubles: Float64Array;
  private readonly integers: Int32Array;
  private positions!: Int32Array;
  private front!: Float64Array;
  private pivots = 0;
  private size = 0;

  constructor(buffer: ArrayBuffer) {
    this.doubles = new Float64Array(buffer);
    this.integers = new Int32Array(buffer);
  }

  configure(_scalarBytes: number, positions: number, front: number): void {
    this.positions = this.integers.subarray(positions / 4);
    this.front = this.doubles.subarray(front / 8);
  }

  openFront(record: number): void {
    const { pivots, unknowns } = this.read(record);
    this.pivots = pivots;
    this.size = unknowns.length;
    for (let i = 0; i < unknowns.length; i++) this.positions[unknowns[i]] = i;
    this.front.fill(0, 0, this.size ** 2);
  }

  assembleElement(values: number, unknowns: number, n: number): void {
    this.add(values / 8, this.integers.subarray(unknowns / 4, unknowns / 4 + n));
  }

  assembleChild(record: number, complement: number): void {
    const { pivots, unknowns } = this.read(record);
    this.add(complement / 8, unknowns.subarray(pivots));
  }

  eliminateFront(): number {
    const { front, pivots, size } = this;
    for (let k = 0; k < pivots; k++) {
      const row = k * size;
      const inverse = 1 / front[row + k];
      front[row + k] = 1;
      for (let j = 0; j < size; j++) front[row + j] *= inverse;
      for (let i = 0; i < pivots; i++) {
        if (i === k) continue;
        const multiplier = front[i * size + k];
        front[i * size + k] = 0;
        for (let j = 0, to = i * size; j < size; j++) front[to + j] -= multiplier * front[row + j];
      }
    }
    for (let i = pivots; i < size; i++) {
      for (let k = 0; k < pivots; k++) {
        const multiplier = front[i * size + k];
        for (let j = pivots, to = i * size, from = k * size; j < size; j++)
          front[to + j] -= multiplier * front[from + j];
      }
    }
    return 0;
  }

  saveFront(record: number, complement: number): void {
    const { front, doubles, pivots, size } = this;
    const { forward, backward } = this.read(record);
    for (let i = 0; i < size; i++) {
      const rest = i < pivots ? backward + i * (size - pivots) : complement / 8 + (i - pivots) * (size - pivots);
      for (let j = 0; j < pivots; j++) doubles[forward + i * pivots + j] = front[i * size + j];
      for (let j = pivots; j < size; j++) doubles[rest + j - pivots] = front[i * size + j];
    }
  }

  sweep(records: number, count: number, vector: number, back: boolean): void {
    const x = this.doubles.subarray(vector / 8);
    const fronts = Array.from(this.integers.subarray(records / 4, records / 4 + count), (record) => this.read(record));
    const rowTimesX = (row: number, unknowns: Int32Array): number => {
      let sum = 0;
      for (let j = 0; j < unknowns.length; j++) sum += this.doubles[row + j] * x[unknowns[j]];
      return sum;
    };
    for (const { pivots, unknowns, forward } of back ? [] : fronts) {
      const own = unknowns.subarray(0, pivots);
      Array.from(own, (_, i) => rowTimesX(forward + i * pivots, own)).forEach((value, i) => (x[own[i]] = value));
      for (let i = pivots; i < unknowns.length; i++) x[unknowns[i]] -= rowTimesX(forward + i * pivots, own);
    }
    for (const { pivots, unknowns, backward } of back ? fronts.reverse() : []) {
      const boundary = unknowns.subarray(pivots);
      for (let i = 0; i < pivots; i++) x[unknowns[i]] -= rowTimesX(backward + i * boundary.length, boundary);
    }
  }

  private read(record: number): { pivots: number; unknowns: Int32Array; forward: number; backward: number } {
    const start = record / 4 + 4;
    const [pivots, boundary, forward, backward] = this.integers.subarray(start - 4, start);
    const unknowns = this.integers.subarray(start, start + pivots + boundary);
    return { pivots, unknowns, forward: forward / 8, backward: backward / 8 };
  }

  private add(values: number, unknowns: Int32Array): void {
    const { front, doubles, positions, size } = this;
    const places = unknowns.map((unknown) => (unknown < 0 ? -1 : positions[unknown]));
    for (let i = 0; i < places.length; i++, values += places.length) {
      if (places[i] < 0) continue;
      for (let j = 0; j < places.length; j++)
        if (places[j] >= 0) front[places[i] * size + places[j]] += doubles[values + j];
    }
  }
}
