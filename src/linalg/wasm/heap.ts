import { InputError } from '../../errors.js';

export const PAGE_BYTES = 2 ** 16;
export const MAX_PAGES = 2 ** 16 - 1;
export const CACHE_LINE = 64;
export const MAX_BYTES = MAX_PAGES * PAGE_BYTES;

/**
 * WebAssembly memory that is handed out from address zero upward. Nothing is freed but the whole.
 *
 * It moves to a larger memory rather than grow one. Growing detaches a buffer, and once any buffer has been detached
 * V8 checks for that at every access to every typed array, and numerical loops take up to 1.8 times as long.
 */
export class Heap {
  /** Each memory reserves gigabytes of addresses, so there is none before the first `commit`. */
  memory!: WebAssembly.Memory;
  bytes = 0;
  private committed = 0;

  /** `purpose` names what the memory is for, should it run out. */
  constructor(private readonly purpose: string) {}

  /** The address of a new block, which exists after the next `commit`. */
  allocate(bytes: number): number {
    const address = this.bytes;
    this.bytes += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    return address;
  }

  /** Makes `memory` hold all blocks. A new one is `headroom` times as large; its untouched pages cost nothing. */
  commit(headroom = 1): ArrayBuffer {
    // Vector loads run a little past the end of an array.
    const pages = Math.ceil((this.bytes + CACHE_LINE) / PAGE_BYTES);
    if (pages > MAX_PAGES) throw this.tooLarge('WebAssembly ends at 4 GB');
    const smaller = (this.memory as WebAssembly.Memory | undefined)?.buffer;
    if (!smaller || pages * PAGE_BYTES > smaller.byteLength) {
      const larger = memoryOf(Math.min(headroom * pages, MAX_PAGES)) ?? memoryOf(pages);
      if (!larger) throw this.tooLarge('that much is not available');
      if (smaller) new Uint8Array(larger.buffer).set(new Uint8Array(smaller, 0, this.committed));
      this.memory = larger;
    }
    this.committed = this.bytes;
    return this.memory.buffer;
  }

  private tooLarge(reason: string): InputError {
    const size = (this.bytes / 2 ** 30).toFixed(1);
    return new InputError(`${this.purpose} needs ${size} GB of memory, but ${reason}. Choose a coarser resolution.`);
  }
}

function memoryOf(pages: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: pages });
  } catch {
    return undefined;
  }
}
