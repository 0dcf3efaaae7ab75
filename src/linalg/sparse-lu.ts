import { SolverError } from '../errors.js';
import type { Front } from './sparse/front.js';
import { checkIndex, checkPattern, type ElementMatrix, type ElementPattern } from './sparse/pattern.js';
import { FactorStorage } from './sparse/storage.js';
import { AssemblyTree } from './sparse/tree.js';
import { kernelsOn, type FrontKernels } from './wasm/kernels.js';

export type { ElementMatrix, ElementPattern };

export type Precision = 'single' | 'double';

export interface SparseLUOptions {
  /** Single precision is twice as fast in half the memory, and serves as a preconditioner. The default is double. */
  precision?: Precision;
}

export interface FactorCost {
  factorFlops: number;
  solveFlops: number;
  bytes: number;
}

/**
 * Multifrontal block LU of a sum of element matrices, on a nested dissection of the elements.
 *
 * The pattern's `indices` may be edited in place between factorisations. An element whose indices are all −1 costs
 * nothing, and an unknown in no element has a row of the identity. Pivots are chosen within each front; one that
 * vanishes is perturbed, so a singular matrix gives a finite solution.
 */
export class SparseLU {
  readonly precision: Precision;
  private readonly tree: AssemblyTree;
  private readonly storage: FactorStorage;
  private kernels: FrontKernels;
  /** Views of the element buffer, by the element's size. */
  private readonly elementViews: Float64Array[] = [];

  constructor(
    readonly pattern: ElementPattern,
    { precision = 'double' }: SparseLUOptions = {},
  ) {
    checkPattern(pattern);
    this.precision = precision;
    this.tree = new AssemblyTree(pattern);
    this.storage = new FactorStorage(pattern, this.tree.fronts, precision === 'single' ? 4 : 8);
    this.storage.plan(this.tree.fronts);
    this.copyOfIndices().set(pattern.indices);
    this.kernels = this.createKernels(this.storage.heap.memory);
  }

  /** The operations of a whole factorisation and of a solve, and the memory held. */
  get cost(): FactorCost {
    const cost = { factorFlops: 0, solveFlops: 0, bytes: this.storage.heap.bytes };
    for (const { pivots, boundary } of this.tree.fronts) {
      cost.factorFlops += 2 * pivots * (pivots * (pivots + boundary) + boundary ** 2);
      cost.solveFlops += 2 * pivots * (pivots + 2 * boundary);
    }
    return cost;
  }

  /** How many pivots vanished. Each one limits a solve to about a third of the digits of its precision. */
  get perturbedPivots(): number {
    return this.tree.fronts.reduce((sum, front) => sum + front.perturbedPivots, 0);
  }

  factor(elementMatrix: ElementMatrix): void {
    for (const front of this.tree.fronts) front.stale = true;
    this.noteEdits(this.tree.leafOf.keys());
    this.update(elementMatrix);
  }

  /**
   * Redoes only the fronts above the `changed` elements, and above those whose indices were edited. It
   * looks for these among the `suspects`, or else among all.
   *
   * The Schur complements beside these paths are kept from then on. One that is wanted for the first time has to be
   * recomputed, so `elementMatrix` must be able to give any element.
   */
  refactor(changed: Iterable<number>, elementMatrix: ElementMatrix, suspects?: Iterable<number>): void {
    for (const element of changed) {
      const leaf = this.tree.leafOf[element];
      if (!leaf) throw new RangeError(`There is no element ${element} among ${this.tree.leafOf.length}.`);
      leaf.invalidate();
    }
    this.noteEdits(suspects ?? this.tree.leafOf.keys());
    this.update(elementMatrix);
  }

  /** `out` may be `rhs` itself. */
  solve(rhs: Float64Array, out: Float64Array): void {
    const { unknowns } = this.pattern;
    if (this.tree.root.stale) throw new Error('The matrix has not been factorised.');
    if (rhs.length !== unknowns || out.length !== unknowns) {
      throw new RangeError(`Vectors of ${rhs.length} and ${out.length} entries do not fit ${unknowns} unknowns.`);
    }
    const x = this.vector;
    x.set(rhs);
    this.forward();
    this.backward();
    out.set(x);
  }

  /** What the two sweeps of a solve work on. Between them the caller solves for any kept unknowns. */
  get vector(): Float64Array {
    return new Float64Array(this.storage.heap.memory.buffer, this.storage.vector, this.pattern.unknowns);
  }

  forward(): void {
    this.kernels.sweep(this.storage.recordTable, this.tree.fronts.length, this.storage.vector, false);
  }

  backward(): void {
    this.kernels.sweep(this.storage.recordTable, this.tree.fronts.length, this.storage.vector, true);
  }

  /** Overwrites `out` with the Schur complement on the kept unknowns, row after row. */
  complement(out: Float64Array): void {
    const { root } = this.tree;
    const kept = this.pattern.kept!;
    const places = root.unknowns.slice(root.pivots).map((unknown) => kept.indexOf(unknown));
    const [values, stride] = this.storage.complementOf(root);
    out.fill(0);
    for (let i = 0; i < places.length; i++)
      for (let j = 0; j < places.length; j++) out[places[i] * kept.length + places[j]] = values[i * stride + j];
  }

  /** The benchmark puts plain JavaScript loops here. */
  protected createKernels(memory: WebAssembly.Memory): FrontKernels {
    return kernelsOn(memory);
  }

  private copyOfIndices(): Int32Array {
    return new Int32Array(this.storage.heap.memory.buffer, this.storage.indices, this.pattern.indices.length);
  }

  private update(elementMatrix: ElementMatrix): void {
    const { tree, storage } = this;
    if (storage.swollen) {
      storage.clear();
      for (const front of tree.fronts) [front.stale, front.retained] = [true, false];
    }
    const schedule = tree.schedule();
    const { memory } = storage.heap;
    storage.plan(schedule);
    if (storage.heap.memory !== memory) this.kernels = this.createKernels(storage.heap.memory);
    this.kernels.configure(storage.scalarBytes, storage.positions, storage.frontMatrix.address, storage.work.address);
    this.elementViews.length = 0;
    for (const front of schedule) this.factorFront(front, elementMatrix);
  }

  /** Compares the pattern's indices with the copy that the kernels read, and brings that up to date. */
  private noteEdits(suspects: Iterable<number>): void {
    const { unknowns, offsets, indices } = this.pattern;
    const copy = this.copyOfIndices();
    for (const element of suspects) {
      for (let k = offsets[element], end = offsets[element + 1]; k < end; k++) {
        if (indices[k] === copy[k]) continue;
        checkIndex(indices[k], unknowns);
        this.tree.noteEdit(element, (copy[k] = indices[k]));
      }
    }
  }

  private factorFront(front: Front, elementMatrix: ElementMatrix): void {
    const { kernels, storage } = this;
    kernels.openFront(storage.record(front));
    for (const element of front.elements) this.assembleElement(element, elementMatrix);
    for (const child of front.children) kernels.assembleChild(storage.record(child), storage.complements[child.index]);
    const perturbed = kernels.eliminateFront();
    if (perturbed < 0) throw new SolverError('The matrix holds a NaN or an infinity, or its factors overflow.');
    kernels.saveFront(storage.record(front), storage.complements[front.index]);
    front.perturbedPivots = perturbed;
    front.stale = false;
  }

  private assembleElement(element: number, elementMatrix: ElementMatrix): void {
    const { offsets, indices } = this.pattern;
    const { heap, elementValues } = this.storage;
    const [start, end] = [offsets[element], offsets[element + 1]];
    let firstActive = start;
    while (firstActive < end && indices[firstActive] < 0) firstActive++;
    if (firstActive === end) return;
    const n = end - start;
    elementMatrix(element, (this.elementViews[n] ??= new Float64Array(heap.memory.buffer, elementValues, n * n)));
    this.kernels.assembleElement(elementValues, this.storage.indices + 4 * start, n);
  }
}
