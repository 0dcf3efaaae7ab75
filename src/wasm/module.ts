import { encode, type Import } from './binary.js';
import { call, f64x2, VECTOR_BYTES, type Callee, type Code, type Integer } from './code.js';
import { Routine } from './routine.js';

/** A routine, as JavaScript calls it. */
export type Entry = (...operands: number[]) => void;

/** Modules by their code, so that a later solve finds them optimised already. */
const compiled = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 64;

let fuses: boolean | undefined;

/** A module under construction, and its part of a memory. No name or text of a user's enters it. */
export class WasmModule {
  /** Of memory, reserved from the origin on. */
  bytes = 0;
  /** Zero, but in a module that others link. */
  origin: Integer = 0;
  private readonly routines: Routine[] = [];
  private readonly imports: (Import & { on(memory: WebAssembly.Memory): unknown })[] = [];
  private readonly tables: { address: number; values: ArrayLike<number> }[] = [];
  private readonly constants = new Map<number, Code>();
  private readonly links = new Map<WasmModule, { callee: Callee; origin: number }>();
  private binary?: WebAssembly.Module;

  /** Whether the engine has fused multiply-add. Asked at first use, so that a worker can still switch it on. */
  static get fuses(): boolean {
    if (fuses !== undefined) return fuses;
    const [trial, operand] = [new Routine(0), f64x2.load(0)];
    trial.body = f64x2.store(0, 0, f64x2.addProduct(operand, operand, operand));
    return (fuses = WebAssembly.validate(encode([], [trial])));
  }

  routine(arity: number): Routine {
    this.routines.push(new Routine(arity));
    return this.routines.at(-1)!;
  }

  import(host: (...values: number[]) => number, arity: number): Callee {
    this.imports.push({ arity, onDoubles: true, on: () => host });
    return this.imports.at(-1)!;
  }

  /** Calls the first routine of another module, which is compiled once for all. Its last operand is its origin. */
  callInto(other: WasmModule, ...operands: Integer[]): Code {
    if (!this.links.has(other)) {
      const [[routine], origin] = [other.routines, this.reserve(other.bytes / VECTOR_BYTES)];
      const on = (memory: WebAssembly.Memory): Entry => other.instantiate(memory, origin)(routine);
      this.imports.push({ arity: routine.arity, onDoubles: false, on });
      this.links.set(other, { callee: this.imports.at(-1)!, origin });
    }
    const { callee, origin } = this.links.get(other)!;
    return call(callee, ...operands, origin);
  }

  /** The address of so many vectors, which start as zeros. */
  reserve(vectors: number): number {
    const address = this.bytes;
    this.bytes += VECTOR_BYTES * Math.ceil(vectors);
    return address;
  }

  /** The address of an array of doubles. */
  table(values: ArrayLike<number>): number {
    const address = this.reserve(values.length / 2);
    this.tables.push({ address, values });
    return address;
  }

  /** A number in both lanes. V8 loads one faster than it builds one. */
  constant(value: number): Code {
    if (!this.constants.has(value)) this.constants.set(value, f64x2.load(this.origin, this.table([value, value])));
    return this.constants.get(value)!;
  }

  /** Writes the tables into a memory, and gives each routine's entry on it. */
  instantiate(memory: WebAssembly.Memory, origin = 0): (routine: Routine) => Entry {
    const doubles = new Float64Array(memory.buffer, origin);
    for (const { address, values } of this.tables) doubles.set(values, address / 8);
    const env = { ...this.imports.map(({ on }) => on(memory)), memory } as unknown as WebAssembly.ModuleImports;
    this.binary ??= compile(encode(this.imports, this.routines));
    const { exports } = new WebAssembly.Instance(this.binary, { env });
    return (routine) => exports[this.routines.indexOf(routine)] as Entry;
  }
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const key = bytes.join();
  if (!compiled.has(key)) {
    if (compiled.size === MOST_MODULES) compiled.delete(compiled.keys().next().value!);
    compiled.set(key, new WebAssembly.Module(bytes));
  }
  return compiled.get(key)!;
}
