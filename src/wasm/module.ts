import { f64x2, types, unsigned, VECTOR_BYTES, type Callee, type Code } from './code.js';
import { Routine } from './routine.js';

type Host = (...values: number[]) => number;
/** A routine, as JavaScript calls it. */
export type Entry = (...operands: number[]) => void;

/** Modules by their code, so that a later solve finds them optimised already. */
const compiled = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 64;
const sections = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const FUNCTION_TYPE = 0x60;

let fuses: boolean | undefined;

/** A module under construction, and the start of its memory. No name or text of a user's enters it. */
export class WasmModule {
  /** Of memory, reserved from address zero on. */
  bytes = 0;
  private readonly routines: Routine[] = [];
  private readonly hosts: (Callee & { host: Host })[] = [];
  private readonly tables: { address: number; values: ArrayLike<number> }[] = [];
  private readonly constants = new Map<number, Code>();
  private binary?: WebAssembly.Module;

  /** Whether the engine has fused multiply-add. Asked at first use, so that a worker can still switch it on. */
  static get fuses(): boolean {
    if (fuses !== undefined) return fuses;
    const trial = new WasmModule();
    const one = trial.constant(1);
    trial.routine(0).body = f64x2.store(0, 0, f64x2.addProduct(one, one, one));
    return (fuses = WebAssembly.validate(trial.encode()));
  }

  routine(arity: number): Routine {
    this.routines.push(new Routine(arity));
    return this.routines.at(-1)!;
  }

  /** A JavaScript function from doubles to a double. */
  import(host: Host, arity: number): Callee {
    this.hosts.push({ host, arity });
    return this.hosts.at(-1)!;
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
    if (!this.constants.has(value)) this.constants.set(value, f64x2.load(0, this.table([value, value])));
    return this.constants.get(value)!;
  }

  /** Writes the tables into a memory, and gives each routine's entry on it. */
  instantiate(memory: WebAssembly.Memory): (routine: Routine) => Entry {
    const doubles = new Float64Array(memory.buffer);
    for (const { address, values } of this.tables) doubles.set(values, address / 8);
    const env = { ...this.hosts.map(({ host }) => host), memory } as unknown as WebAssembly.ModuleImports;
    const { exports } = new WebAssembly.Instance((this.binary ??= compile(this.encode())), { env });
    return (routine) => exports[this.routines.indexOf(routine)] as Entry;
  }

  private encode(): Uint8Array<ArrayBuffer> {
    const { hosts, routines } = this;
    const callees: Callee[] = [...hosts, ...routines];
    const sized = (code: Code): Code => {
      const bytes = flatten(code, callees, []);
      return [unsigned(bytes.length), bytes];
    };
    const name = (text: string | number): Code => sized([...String(text)].map((letter) => letter.charCodeAt(0)));
    const section = (id: number, items: Code[]): Code => [id, sized([unsigned(items.length), items])];
    const signature = ({ arity }: Callee, type: number, results: number[]): Code => [
      FUNCTION_TYPE,
      sized(new Array<number>(arity).fill(type)),
      sized(results),
    ];
    // Each callee has a type of its own, at its own index.
    const whole = [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(sections.types, [
        ...hosts.map((host) => signature(host, types.f64, [types.f64])),
        ...routines.map((routine) => signature(routine, types.i32, [])),
      ]),
      section(sections.imports, [
        ...hosts.map((host, i) => [name('env'), name(i), 0, host]),
        [name('env'), name('memory'), 2, 0, 0],
      ]),
      section(
        sections.functions,
        routines.map((routine) => [routine]),
      ),
      section(
        sections.exports,
        routines.map((routine, i) => [name(i), 0, routine]),
      ),
      section(
        sections.code,
        routines.map(({ definition }) => sized(definition)),
      ),
    ];
    return new Uint8Array(flatten(whole, callees, []));
  }
}

function flatten(code: Code, callees: Callee[], bytes: number[]): number[] {
  for (let i = 0; i < code.length; i++) {
    const part = code[i];
    if (typeof part === 'number') bytes.push(part);
    else flatten(Array.isArray(part) ? part : unsigned(callees.indexOf(part as Callee)), callees, bytes);
  }
  return bytes;
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const key = new TextDecoder('latin1').decode(bytes);
  if (!compiled.has(key)) {
    if (compiled.size === MOST_MODULES) compiled.delete(compiled.keys().next().value!);
    compiled.set(key, new WebAssembly.Module(bytes));
  }
  return compiled.get(key)!;
}
