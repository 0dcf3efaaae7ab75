import type { Source } from '../formulas/webassembly.js';
import { Heap } from '../linalg/wasm/heap.js';
import { f64x2, i32, type Code } from '../wasm/code.js';
import { WasmModule, type Entry } from '../wasm/module.js';
import type { Routine } from '../wasm/routine.js';
import type { Channel, Inputs, Parameters } from './discretisation.js';
import type { Space } from './space.js';

const OUTPUT = Symbol('output');
/** An input by its name, a space's nodes of each cell, or the vector that the kernel adds to. */
type Origin = keyof Inputs | Space | typeof OUTPUT;

/** Lists of cells and triangles change their lengths a little from step to step. */
const HEADROOM = 2;

/**
 * A generated loop over cells, in a memory of its own into which its arrays are copied. The code reads their
 * addresses from there, and so is the same for every mesh.
 */
export class CellKernel {
  readonly module = new WasmModule();
  /** It takes the address of a list of cells, and its length. */
  readonly routine: Routine = this.module.routine(2);
  /** The whole memory, once something is loaded. */
  doubles = new Float64Array(0);
  integers = new Int32Array(0);
  private readonly heap = new Heap('Integration');
  private readonly origins: Origin[] = [];
  private readonly pointers: { origin: number; offset: number; slot: number }[] = [];
  private readonly prologue: Code[] = [];
  private readonly parameterSlots = new Map<string, number>();
  private addresses: number[] = [];
  private list = 0;
  private entry!: Entry;

  constructor(private readonly parameters: Parameters) {}

  valuesOf({ source, offset }: Channel): Code {
    return this.pointer(source, 8 * offset);
  }

  outputOf({ offset }: Channel): Code {
    return this.pointer(OUTPUT, 8 * offset);
  }

  /** The address of a cell's first node. */
  nodesOf(space: Space, cell: Code): Code {
    return i32.add(this.pointer(space, 0), i32.multiply(cell, 4 * space.basis.size));
  }

  parameter(name: string): Source {
    if (!(name in this.parameters)) throw new RangeError(`The variable ${name} has no value.`);
    if (!this.parameterSlots.has(name)) this.parameterSlots.set(name, this.module.reserve(1));
    return { code: f64x2.loadSplat(0, this.parameterSlots.get(name)), depth: 0 };
  }

  define(...body: Code[]): void {
    this.routine.body = [this.prologue, body];
  }

  /** Copies in the parameters and the arrays, as they are now. */
  load(inputs: Inputs, cells: ArrayLike<number>, out?: Float64Array): void {
    const { heap, module } = this;
    const arrays = this.origins.map((origin) =>
      origin === OUTPUT ? out! : typeof origin === 'object' ? origin.cellNodes : inputs[origin],
    );
    heap.bytes = 0;
    heap.allocate(module.bytes);
    this.addresses = arrays.map(({ byteLength }) => heap.allocate(byteLength));
    this.list = heap.allocate(4 * cells.length);
    const buffer = heap.commit(HEADROOM);
    if (buffer !== this.doubles.buffer) {
      [this.doubles, this.integers] = [new Float64Array(buffer), new Int32Array(buffer)];
      this.entry = module.instantiate(heap.memory)(this.routine);
    }
    const { doubles, integers, addresses } = this;
    arrays.forEach((array, i) =>
      (array instanceof Int32Array ? integers : doubles).set(array, addresses[i] / array.BYTES_PER_ELEMENT),
    );
    integers.set(cells, this.list / 4);
    for (const { origin, offset, slot } of this.pointers) integers[slot / 4] = addresses[origin] + offset;
    for (const [name, slot] of this.parameterSlots) doubles[slot / 8] = this.parameters[name];
  }

  /** On a part of the cells that were loaded. */
  run(first: number, count: number): void {
    this.entry(this.list + 4 * first, count);
  }

  /** In place of the first cell that was loaded. */
  runOn(cell: number): void {
    this.integers[this.list / 4] = cell;
    this.entry(this.list, 1);
  }

  unload(out: Float64Array): void {
    const start = this.addresses[this.origins.indexOf(OUTPUT)] / 8;
    out.set(this.doubles.subarray(start, start + out.length));
  }

  private pointer(origin: Origin, offset: number): Code {
    if (!this.origins.includes(origin)) this.origins.push(origin);
    const [slot, local] = [this.module.reserve(1), this.routine.local('i32')];
    this.pointers.push({ origin: this.origins.indexOf(origin), offset, slot });
    this.prologue.push(local.set(i32.load(0, slot)));
    return local.get;
  }
}
