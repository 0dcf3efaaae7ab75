import { compileFastest } from '../wasm/kernels.js';

/** A module's code, and those of its exports that take a range of cells and a scratch address, and so suit threads. */
export interface KernelModule {
  binaries: { relaxedSimd: string; simd: string };
  cellKernels: string[];
}

/** Arrays are passed as byte addresses. */
export type Kernels = Record<string, (...values: number[]) => void>;

const compiled = new Map<KernelModule, WebAssembly.Module>();

export function kernelsOn(module: KernelModule, memory: WebAssembly.Memory): Kernels {
  if (!compiled.has(module)) compiled.set(module, compileFastest(module.binaries.relaxedSimd, module.binaries.simd));
  return new WebAssembly.Instance(compiled.get(module)!, { env: { memory } }).exports as Kernels;
}
