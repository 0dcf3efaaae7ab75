import { Heap, MAX_BYTES } from '../wasm/heap.js';
import type { Front } from './front.js';
import type { ElementPattern } from './pattern.js';

// These sizes mirror ../wasm/assembly/layout.ts.
const HEADER_INTEGERS = 4;
const ROW_SLACK_BYTES = 128;
const padded = (count: number): number => (count + 3) & ~3;
const orderOf = (front: Front): number => padded(front.pivots) + padded(front.boundary);

/** A block that outgrows its place moves, and then takes this much more so that it seldom moves again. */
const BLOCK_HEADROOM = 1.25;
/** Room for moved blocks and retained complements. */
const HEAP_HEADROOM = 5;
/** Once those have swollen the heap this much, most are out of use, and it is laid out afresh. */
const MOST_SWELLING = 4;

class Block {
  address = 0;
  private capacity = 0;

  /** Makes room, without keeping the contents. */
  reserve(heap: Heap, bytes: number): number {
    if (bytes > this.capacity) {
      this.capacity = this.capacity === 0 ? bytes : BLOCK_HEADROOM * bytes;
      this.address = heap.allocate(this.capacity);
    }
    return this.address;
  }

  release(): void {
    this.capacity = 0;
  }
}

/** Lays out a factorisation in WebAssembly memory. All addresses are in bytes. */
export class FactorStorage {
  readonly heap: Heap;
  /** Fixed arrays: the right-hand side, each unknown's row in the open front, and the address of each record. */
  readonly vector: number;
  readonly positions: number;
  readonly recordTable: number;
  /** The pattern's indices as they were last analysed, and one element's matrix. */
  readonly indices: number;
  readonly elementValues: number;
  /** The open front, and the kernels' temporaries. */
  readonly frontMatrix = new Block();
  readonly work = new Block();
  /** Where each front's Schur complement goes in the planned pass. */
  readonly complements: number[];
  private readonly records: Block[];
  private readonly forwardPanels: Block[];
  private readonly backwardPanels: Block[];
  private readonly keptComplements: Block[];
  private readonly stack = new Block();
  private readonly largestElement: number;
  /** The heap's size with the fixed arrays alone, and after the first plan of this layout. */
  private readonly fixedBytes: number;
  private compactBytes: number | undefined;

  constructor(
    { unknowns, offsets, indices }: ElementPattern,
    fronts: Front[],
    readonly scalarBytes: number,
  ) {
    this.heap = new Heap(`Factorising a matrix of ${unknowns} unknowns`);
    this.largestElement = offsets.reduce((largest, end, e) => Math.max(largest, end - (offsets[e - 1] ?? 0)), 0);
    this.vector = this.heap.allocate(8 * unknowns);
    this.positions = this.heap.allocate(4 * unknowns);
    this.recordTable = this.heap.allocate(4 * fronts.length);
    this.indices = this.heap.allocate(4 * indices.length);
    this.elementValues = this.heap.allocate(8 * this.largestElement ** 2);
    this.fixedBytes = this.heap.bytes;
    this.complements = fronts.map(() => 0);
    this.records = fronts.map(() => new Block());
    this.forwardPanels = fronts.map(() => new Block());
    this.backwardPanels = fronts.map(() => new Block());
    this.keptComplements = fronts.map(() => new Block());
  }

  /** A large factorisation may swell only halfway to the end of the memory. */
  get swollen(): boolean {
    const compact = this.compactBytes ?? Infinity;
    return this.heap.bytes > Math.min(MOST_SWELLING * compact, (compact + MAX_BYTES) / 2);
  }

  /** Drops every factor and complement. */
  clear(): void {
    const { records, forwardPanels, backwardPanels, keptComplements, frontMatrix, work, stack } = this;
    for (const blocks of [records, forwardPanels, backwardPanels, keptComplements, [frontMatrix, work, stack]]) {
      for (const block of blocks) block.release();
    }
    this.heap.bytes = this.fixedBytes;
    this.compactBytes = undefined;
  }

  record(front: Front): number {
    return this.records[front.index].address;
  }

  /** The Schur complement of the front last factorised, and the length of its rows. */
  complementOf(front: Front): [Float32Array | Float64Array, number] {
    const Scalars = this.scalarBytes === 4 ? Float32Array : Float64Array;
    const stride = padded(front.boundary);
    return [new Scalars(this.heap.memory.buffer, this.complements[front.index], stride ** 2), stride];
  }

  /** Makes room to factorise these fronts in this order, and writes their unknowns into their records. */
  plan(schedule: Front[]): void {
    this.placeFactors(schedule);
    const largestFront = schedule.reduce((most, front) => Math.max(most, orderOf(front)), 0);
    const mostPivots = schedule.reduce((most, front) => Math.max(most, padded(front.pivots)), 0);
    this.frontMatrix.reserve(this.heap, largestFront * (this.scalarBytes * largestFront + ROW_SLACK_BYTES));
    const multipliers = this.scalarBytes * (mostPivots / 2) ** 2;
    this.work.reserve(this.heap, multipliers + 32 * largestFront + 8 * this.largestElement);
    this.placeComplements(schedule);
    this.compactBytes ??= this.heap.bytes;
    this.writeRecords(schedule, new Int32Array(this.heap.commit(HEAP_HEADROOM)));
  }

  /** Each kind of block lies in the order in which the solve reads it, which lets the processor prefetch. */
  private placeFactors(schedule: Front[]): void {
    const { heap, scalarBytes } = this;
    for (const { index, unknowns } of schedule)
      this.records[index].reserve(heap, 4 * (HEADER_INTEGERS + unknowns.length));
    for (const front of schedule) {
      this.forwardPanels[front.index].reserve(heap, scalarBytes * padded(front.pivots) * orderOf(front));
    }
    for (const { index, pivots, boundary } of schedule.toReversed()) {
      this.backwardPanels[index].reserve(heap, scalarBytes * padded(pivots) * padded(boundary));
    }
  }

  /** A complement that is not retained waits on a stack until the parent has taken it. */
  private placeComplements(schedule: Front[]): void {
    const bytesOf = (front: Front): number => this.scalarBytes * padded(front.boundary) ** 2;
    let top = 0;
    let peak = 0;
    for (const front of schedule) {
      for (const child of front.children) if (!child.retained) top -= bytesOf(child);
      if (front.retained) {
        this.complements[front.index] = this.keptComplements[front.index].reserve(this.heap, bytesOf(front));
      } else {
        this.complements[front.index] = top;
        top += bytesOf(front);
        peak = Math.max(peak, top);
      }
    }
    const stack = this.stack.reserve(this.heap, peak);
    for (const front of schedule) if (!front.retained) this.complements[front.index] += stack;
  }

  private writeRecords(schedule: Front[], integers: Int32Array): void {
    for (const front of schedule) {
      const start = this.record(front) / 4;
      integers[start] = front.pivots;
      integers[start + 1] = front.boundary;
      integers[start + 2] = this.forwardPanels[front.index].address;
      integers[start + 3] = this.backwardPanels[front.index].address;
      integers.set(front.unknowns, start + HEADER_INTEGERS);
      integers[this.recordTable / 4 + front.index] = this.record(front);
    }
  }
}
