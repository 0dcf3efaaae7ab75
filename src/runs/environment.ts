import { availableParallelism, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { InputError } from '../errors.js';
import { cgroupMemoryLimit } from './cgroup.js';

const MEGABYTE = 2 ** 20;
const MOST_THREADS = 8;

let installed: number | undefined;

/** The most that one run may need. */
export function memoryLimit(): number {
  installed ??= Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupMemoryLimit());
  return (numberFrom('PLUMMET_MEMORY_MB') ?? (0.85 * installed) / MEGABYTE) * MEGABYTE;
}

/** Slurm may grant fewer cores than a job can see. */
export function coreCount(): number {
  const { SLURM_CPUS_ON_NODE, SLURM_CPUS_PER_TASK } = process.env;
  const granted = [SLURM_CPUS_ON_NODE, SLURM_CPUS_PER_TASK].map((count) => Number(count) || Infinity);
  return Math.min(availableParallelism(), ...granted);
}

/** Threads for each of so many solves that run at once. */
export function threadsPerSolve(solves: number, cores: number = coreCount()): number {
  return Math.max(1, Math.floor(numberFrom('PLUMMET_THREADS') ?? Math.min(MOST_THREADS, cores / solves)));
}

export function cacheIsOn(): boolean {
  return !/^(off|0|false|no)$/i.test(process.env.PLUMMET_CACHE ?? '');
}

export function cacheLimit(): number {
  return (numberFrom('PLUMMET_CACHE_MB') ?? 2048) * MEGABYTE;
}

export function checkpointSeconds(): number | undefined {
  return numberFrom('PLUMMET_CHECKPOINT_SECONDS');
}

export function cacheFolder(): string {
  const { PLUMMET_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  if (PLUMMET_CACHE_DIR) return resolve(PLUMMET_CACHE_DIR);
  // env-paths heeds this variable on Linux only.
  if (XDG_CACHE_HOME && process.platform === 'darwin') return join(XDG_CACHE_HOME, 'plummet');
  return envPaths('plummet', { suffix: '' }).cache;
}

function numberFrom(name: string): number | undefined {
  const text = process.env[name];
  if (!text) return undefined;
  if (!(Number(text) >= 0)) throw new InputError(`${name} must be a number of at least 0, not "${text}".`);
  return Number(text);
}
