// What to ask of sbatch, given the user's own flags and the cluster's limits.
import { threadsPerSolve } from '../../environment.js';
import { slurm } from './commands.js';

/** Slurm's default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;
/** The members' ids are arguments of sbatch, and must fit on its command line. */
const LARGEST_ARRAY = 10_000;
/** Threads gain less than members side by side do, and a small job starts sooner. */
const USUAL_CPUS = 4;

/** A user's flags for sbatch, with the variables that stand in for them. */
export class SbatchFlags {
  constructor(readonly given: string[]) {}

  get clusters(): string | undefined {
    const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
    return this.value(/^(?:--clusters?=|-M)/) || SBATCH_CLUSTERS || SLURM_CLUSTERS || undefined;
  }

  /** The most tasks that may run at once, as in `--array=%20`. The indices before it are ours to choose. */
  get throttle(): string | undefined {
    return /%\d+$/.exec(this.value(/^(?:--array=|-a)/) ?? process.env.SBATCH_ARRAY_INX ?? '')?.[0];
  }

  get dependency(): string | undefined {
    return this.value(/^(?:--dependency=|-d)/);
  }

  get partition(): string | undefined {
    return this.value(/^(?:--partition=|-p)/) ?? process.env.SBATCH_PARTITION;
  }

  get chooseCpus(): boolean {
    const variables = ['SBATCH_CPUS_PER_TASK', 'SBATCH_CPUS_PER_GPU', 'SBATCH_EXCLUSIVE'];
    const flag = /^(?:--cpus-per-|--exclusive|--mincpus|--ntasks|-c|-n)/;
    return this.value(flag) !== undefined || variables.some((name) => process.env[name] !== undefined);
  }

  private value(start: RegExp): string | undefined {
    return this.given
      .findLast((flag) => start.test(flag))
      ?.replace(start, '')
      .trim();
  }
}

/** The most tasks that one array may have on any of the chosen clusters. */
export async function arraySize({ clusters }: SbatchFlags): Promise<number> {
  const sizes = [LARGEST_ARRAY];
  for (const cluster of clusters?.split(',') ?? [undefined]) {
    const config = await slurm('scontrol', ['show', 'config'], cluster).catch(() => '');
    const [, size = USUAL_ARRAY_SIZE] = /^MaxArraySize\s*=\s*(\d+)/m.exec(config) ?? [];
    const [, tasks = Infinity] = /\bmax_array_tasks=(\d+)/.exec(config) ?? [];
    sizes.push(Number(size), Number(tasks));
  }
  if (sizes.includes(0)) throw new Error('This cluster allows no job arrays. Sweep without Slurm, inside one job.');
  return Math.min(...sizes);
}

/** The flag for a task's processors, unless the user has chosen. It asks no more than the smallest node has. */
export async function cpuFlags(flags: SbatchFlags, threaded: boolean): Promise<string[]> {
  if (flags.chooseCpus) return [];
  if (!threaded) return ['--cpus-per-task=1'];
  const partition = flags.partition ? [`--partition=${flags.partition}`] : [];
  const nodes = await slurm('sinfo', ['--noheader', '--format=%c', ...partition], flags.clusters).catch(() => '');
  const smallest = Math.min(...(nodes.match(/^\d+/gm) ?? []).map(Number));
  return [`--cpus-per-task=${Math.min(threadsPerSolve(1, USUAL_CPUS), smallest)}`];
}
