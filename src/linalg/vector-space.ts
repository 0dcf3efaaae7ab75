import { Heap } from './wasm/heap.js';
import { kernelsOn, type Kernels } from './wasm/kernels.js';

/** Vectors of one length in WebAssembly memory, where SIMD loops sum them. Operands must be its own. */
export class VectorSpace {
  private readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private readonly unused: number[];

  /** Of the `most` vectors, those never created cost no memory. */
  constructor(
    private readonly length: number,
    most: number,
  ) {
    const heap = new Heap(`A vector of ${length} unknowns`);
    this.unused = Array.from({ length: most }, () => heap.allocate(8 * length));
    this.buffer = heap.commit();
    this.kernels = kernelsOn(heap.memory);
  }

  /** A zero vector. */
  create(): Float64Array {
    if (this.unused.length === 0) throw new RangeError('The space has no vector left.');
    return new Float64Array(this.buffer, this.unused.shift(), this.length);
  }

  dot(x: Float64Array, y: Float64Array): number {
    return this.kernels.dot(this.length, x.byteOffset, y.byteOffset);
  }

  norm(x: Float64Array): number {
    return Math.sqrt(this.dot(x, x));
  }

  /** out = a·x + b·y. Here and below, `out` may be an operand. */
  combine(out: Float64Array, a: number, x: Float64Array, b = 0, y = x): void {
    this.kernels.combine(this.length, out.byteOffset, a, x.byteOffset, b, y.byteOffset);
  }

  /** out += factor · x */
  addScaled(out: Float64Array, factor: number, x: Float64Array): void {
    this.combine(out, factor, x, 1, out);
  }

  /** The product, entry by entry. */
  weigh(out: Float64Array, weights: Float64Array, x: Float64Array): void {
    this.kernels.weigh(this.length, out.byteOffset, weights.byteOffset, x.byteOffset);
  }
}
