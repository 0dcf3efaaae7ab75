import { relaxedSimd, simd } from './binaries.generated.js';

/** The exports of assembly/index.ts. Arrays are passed as byte addresses. */
export interface Kernels extends FrontKernels {
  multiply(m: number, n: number, k: number, a: number, b: number, c: number, accumulate: boolean): void;
  /** See ../vector-space.ts. */
  dot(length: number, x: number, y: number): number;
  combine(length: number, out: number, a: number, x: number, b: number, y: number): void;
  weigh(length: number, out: number, weights: number, x: number): void;
}

/** The numerical half of the sparse LU. */
export interface FrontKernels {
  /** Sets the precision and the scratch arrays for the other calls. */
  configure(scalarBytes: number, positions: number, front: number, work: number): void;
  /** Starts a zero front on the unknowns that the record lists. */
  openFront(record: number): void;
  assembleElement(values: number, unknowns: number, n: number): void;
  assembleChild(record: number, complement: number): void;
  /** Returns the number of perturbed pivots, or −1 if the front holds a NaN or an infinity. */
  eliminateFront(): number;
  /** Stores the factors in the record, and the Schur complement apart. */
  saveFront(record: number, complement: number): void;
  /** Substitutes in place, forward or back, through the `count` records whose addresses are listed at `records`. */
  sweep(records: number, count: number, x: number, back: boolean): void;
}

let compiled: WebAssembly.Module | undefined;

/** The build with fused multiply-add if the engine takes it, and otherwise the plain one. Both are in base 64. */
export function compileFastest(fusedText: string, plainText: string): WebAssembly.Module {
  const fused = decode(fusedText);
  return new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(plainText));
}

function decode(text: string): BufferSource {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

/** Compiles at first use, so that a worker can switch on relaxed SIMD after its imports have loaded. */
function compiledKernels(): WebAssembly.Module {
  return (compiled ??= compileFastest(relaxedSimd, simd));
}

export function kernelsOn(memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(compiledKernels(), { env: { memory } }).exports as unknown as Kernels;
}
