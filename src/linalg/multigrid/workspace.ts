import { InputError } from '../../errors.js';
import { CACHE_LINE, MAX_PAGES, PAGE_BYTES } from '../wasm/heap.js';
import * as binaries from './binaries.generated.js';
import { kernelsOn, type KernelModule, type Kernels } from './kernels.js';
import { Team, type SharedTask } from './team.js';

/** Four single-precision numbers per node, its lanes: several fields that one SIMD instruction treats at once. */
export type Lanes = Float32Array;
export const LANES = 4;

/** Memory starts with the team's signals, and then a scratch area for each thread. */
const WORK_BYTES = 2 * PAGE_BYTES;
const SEATS = 8;
const RESERVED_BYTES = PAGE_BYTES + SEATS * WORK_BYTES;

const own: KernelModule = { binaries, cellKernels: ['interpolateCells', 'multiplyCells', 'invertCells'] };

/** WebAssembly memory that threads share, and the kernels that work on it. Its arrays live as long as it does. */
export class Workspace {
  readonly memory: WebAssembly.Memory;
  readonly team: Team;
  bytes: number = RESERVED_BYTES;
  private readonly kernels: Kernels;
  private readonly shared = new Map<string, SharedTask>();
  private local: Lanes = new Float32Array(0);

  /** `operator` has the kernels of the equations. A helper thread passes the memory of the workspace that it joins, and allocates nothing. */
  constructor(operator: KernelModule, joined?: WebAssembly.Memory) {
    this.memory =
      joined ?? new WebAssembly.Memory({ initial: RESERVED_BYTES / PAGE_BYTES, maximum: MAX_PAGES, shared: true });
    this.kernels = { ...kernelsOn(own, this.memory), ...kernelsOn(operator, this.memory) };
    this.team = new Team(this.memory.buffer, 0);
    const seat = joined ? this.team.join() : 0;
    if (seat >= SEATS) throw new RangeError(`A workspace has room for ${SEATS} threads.`);
    const work = PAGE_BYTES + seat * WORK_BYTES;
    for (const name of [...own.cellKernels, ...operator.cellKernels]) {
      const kernel = this.kernels[name];
      this.shared.set(
        name,
        this.team.define((first, last, ...values) => kernel(first, last, work, ...values)),
      );
    }
  }

  lanes(nodes: number): Lanes {
    return this.floats(LANES * nodes);
  }

  floats(count: number): Float32Array {
    const address = this.allocate(4 * count);
    return new Float32Array(this.memory.buffer, address, count);
  }

  doubles(count: number): Float64Array {
    const address = this.allocate(8 * count);
    return new Float64Array(this.memory.buffer, address, count);
  }

  floatsOf(values: ArrayLike<number>): Float32Array {
    const copy = this.floats(values.length);
    copy.set(values);
    return copy;
  }

  integersOf(values: ArrayLike<number>): Int32Array {
    const address = this.allocate(4 * values.length);
    const copy = new Int32Array(this.memory.buffer, address, values.length);
    copy.set(values);
    return copy;
  }

  /** Runs a kernel on all threads. The values follow its scratch address; arrays must be of this workspace. */
  eachCell(kernel: string, cells: number, ...values: (number | ArrayBufferView)[]): void {
    this.shared.get(kernel)!(cells, ...values.map((value) => (typeof value === 'number' ? value : value.byteOffset)));
  }

  /** Runs a kernel whose last argument receives each cell's results, and sums those into the nodes of `out`. */
  assemble(
    kernel: string,
    cells: number,
    values: (number | ArrayBufferView)[],
    cellNodes: Int32Array,
    out: Lanes,
  ): void {
    if (this.local.length < LANES * cellNodes.length) this.local = this.lanes(cellNodes.length);
    this.eachCell(kernel, cells, ...values, this.local);
    this.kernels.scatter(cellNodes.length, cellNodes.byteOffset, this.local.byteOffset, out.fill(0).byteOffset);
  }

  /** out = base + factor · weights · x, entry by entry. Any of them may be the same array. */
  combine(out: Lanes, base: Lanes | null, factor: number, weights: Lanes | null, x: Lanes): void {
    const nodes = out.length / LANES;
    this.kernels.combine(nodes, out.byteOffset, base?.byteOffset ?? 0, factor, weights?.byteOffset ?? 0, x.byteOffset);
  }

  /** Shared memory grows in place, so earlier arrays stay valid. Vector loads run a little past the end of one. */
  private allocate(bytes: number): number {
    const address = this.bytes;
    this.bytes += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const missing = Math.ceil((this.bytes + CACHE_LINE - this.memory.buffer.byteLength) / PAGE_BYTES);
    try {
      if (missing > 0) this.memory.grow(missing);
    } catch {
      const size = (this.bytes / 2 ** 30).toFixed(1);
      throw new InputError(
        `Multigrid needs more than ${size} GB of memory, and cannot have it. Choose a coarser resolution.`,
      );
    }
    return address;
  }
}
