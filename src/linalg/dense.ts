import { kernelsOn, type Kernels } from './wasm/kernels.js';
import { Heap } from './wasm/heap.js';

/** A fixed block of WebAssembly memory, and SIMD matrix products on arrays allocated in it. */
export class DenseWorkspace {
  /** Unchecked, on the `byteOffset` of arrays allocated here. */
  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  constructor(private readonly doubles: number) {
    const heap = new Heap('The dense workspace');
    heap.allocate(8 * doubles);
    this.buffer = heap.commit();
    this.memory = heap.memory;
    this.kernels = kernelsOn(heap.memory);
  }

  /** A zeroed array that lives as long as the workspace. */
  allocate(count: number): Float64Array {
    if (this.used + count > this.doubles) {
      throw new RangeError(`A workspace of ${this.doubles} doubles, ${this.used} in use, has no room for ${count}.`);
    }
    const array = new Float64Array(this.buffer, 8 * this.used, count);
    this.used += count;
    return array;
  }

  /** C[m×n] = A[m×k]·B[k×n], or C += A·B. All are row-major arrays of this workspace, and C overlaps neither. */
  multiply(
    m: number,
    n: number,
    k: number,
    a: Float64Array,
    b: Float64Array,
    c: Float64Array,
    accumulate = false,
  ): void {
    this.kernels.multiply(m, n, k, this.address(a, m * k), this.address(b, k * n), this.address(c, m * n), accumulate);
  }

  private address(array: Float64Array, entries: number): number {
    if (array.buffer !== this.buffer) throw new RangeError('The array was not allocated in this workspace.');
    if (array.length < entries) throw new RangeError(`An array of ${array.length} cannot hold ${entries} entries.`);
    return array.byteOffset;
  }
}
