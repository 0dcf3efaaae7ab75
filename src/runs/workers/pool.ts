import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';

const IDLE_MS = 30_000;
let pool: Piscina | undefined;

export const maxWorkers: number = Math.max(2, availableParallelism());

/** One worker stays warm; the others come and go. None keeps the process alive while idle. */
export function workerPool(): Piscina {
  pool ??= new Piscina({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: maxWorkers,
    idleTimeout: IDLE_MS,
    atomics: 'disabled',
    // A solve's garbage is short-lived, and the usual room for it would only raise the peak memory.
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
    // The host's own flags, such as --input-type or --inspect, would break a worker.
    execArgv: [],
    // A worker that fails while idle is replaced, and has no solve to report to.
  }).on('error', () => {});
  return pool;
}
