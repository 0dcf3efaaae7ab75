// What Slurm knows of our jobs. They are found by id, so it does not matter by which path a folder is reached.
import { slurm } from './commands.js';

/** One task of an array. */
export interface Job {
  /** As in `1234_5`. */
  id: string;
  /** Only where sbatch named one. */
  cluster?: string;
  /** Whether this user submitted it. */
  own: boolean;
}

export interface JobState {
  /** Slurm's word, such as RUNNING or TIMEOUT. */
  name: string;
  /** In milliseconds since 1970. Undefined while the job waits, runs or is requeued. */
  endedAt?: number;
}

/** Ids are used again in time, so a job of another name is not ours. */
export const NAME_PREFIX = 'plummet-';

/** Any other state, even one that a later Slurm adds, means that the job may yet run. */
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;

const SQUEUE = ['--noheader', '--all', '--array', '--states=all', '--format=%i|%T|%e|%j'];
const SACCT = ['--noheader', '--parsable2', '--allocations', '--format=JobID,State,End,JobName'];

const arrayOf = ({ id }: Pick<Job, 'id'>): string => id.split('_')[0];
export const isActive = (state: JobState | undefined): boolean => state !== undefined && state.endedAt === undefined;

/** The state of each job that Slurm remembers: the queue keeps it for some minutes, and accounting for good. */
export async function jobStates(jobs: Job[]): Promise<Map<Job, JobState>> {
  const states = new Map<Job, JobState>();
  for (const [cluster, here] of byCluster(jobs)) {
    const user = here.every(({ own }) => own) ? thisUser() : [];
    const queued = listing(await slurm('squeue', [...SQUEUE, ...user, jobsFlag(here)], cluster).catch(noneIfPurged));
    const forgotten = here.filter(({ id }) => !queued.has(id));
    const accounted = forgotten.length > 0 ? listing(await sacct([jobsFlag(forgotten)], cluster)) : undefined;
    for (const job of here) {
      const state = queued.get(job.id) ?? accounted?.get(job.id) ?? accounted?.get(arrayOf(job));
      if (state) states.set(job, state);
    }
  }
  return states;
}

/** The array of this name, for when sbatch's answer was lost. */
export async function findArray(
  name: string,
  clusters: string | undefined,
): Promise<{ array: string; cluster?: string } | undefined> {
  const queue = await slurm('squeue', [...SQUEUE, `--name=${name}`], clusters);
  // With --clusters, a heading names the cluster of the lines below it.
  for (const section of queue.split(/^(?=CLUSTER: )/m)) {
    const [id] = listing(section).keys();
    if (id) return { array: arrayOf({ id }), cluster: /^CLUSTER: (\S+)/.exec(section)?.[1] };
  }
  const format = '--format=JobID,State,End,JobName,Cluster';
  const [line] = (await sacct([`--name=${name}`, '--starttime=now-30days', format], clusters)).split('\n');
  const [id] = listing(line).keys();
  return id ? { array: arrayOf({ id }), cluster: clusters && line.split('|').at(-1) } : undefined;
}

export async function cancel(jobs: Job[]): Promise<void> {
  for (const [cluster, here] of byCluster(jobs)) await slurm('scancel', ['--quiet', ...arraysOf(here)], cluster);
}

export function arraysOf(jobs: Job[]): string[] {
  return [...new Set(jobs.map(arrayOf))];
}

function byCluster(jobs: Job[]): [string | undefined, Job[]][] {
  const clusters = [...new Set(jobs.map(({ cluster }) => cluster))];
  return clusters.map((cluster) => [cluster, jobs.filter((job) => job.cluster === cluster)]);
}

const jobsFlag = (jobs: Job[]): string => `--jobs=${arraysOf(jobs).join()}`;

/** Given several ids alone, squeue would fetch all users' jobs and sift them itself. */
const thisUser = (): string[] => (process.getuid ? [`--user=${process.getuid()}`] : []);

/** squeue fails if it is asked for just one job and has forgotten it. */
function noneIfPurged(error: Error): string {
  if (/invalid job id/i.test(error.message)) return '';
  throw error;
}

/** Many clusters keep no accounts. */
function sacct(args: string[], clusters: string | undefined): Promise<string> {
  return slurm('sacct', [...SACCT, ...args], clusters).catch(() => '');
}

/** Reads lines of id, state, end and name. Tasks that never started share one, as in `12_[3-9,11%2]`, or just `12`. */
function listing(text: string): Map<string, JobState> {
  const states = new Map<string, JobState>();
  for (const [, array, tasks, name, end, jobName] of text.matchAll(
    /^ *(\d+)(?:_([^|]+))?\|(\w+)[^|]*\|([^|]*)\|(.*)$/gm,
  )) {
    if (!jobName.startsWith(NAME_PREFIX)) continue;
    const state = ENDED.test(name) ? { name, endedAt: 1000 * Number(end) || 0 } : { name };
    const ids = tasks ? taskNumbers(tasks).map((task) => `${array}_${task}`) : [array];
    // sacct's ranges may still include tasks that have started since, and have lines of their own.
    for (const id of ids) if (!tasks?.startsWith('[') || !states.has(id)) states.set(id, state);
  }
  return states;
}

function taskNumbers(tasks: string): number[] {
  const ranges = tasks.replace(/%\d+/, '').matchAll(/(\d+)(?:-(\d+)(?::(\d+))?)?/g);
  return [...ranges].flatMap(([, first, last = first, step = 1]) =>
    Array.from({ length: Math.floor((+last - +first) / +step) + 1 }, (_, index) => +first + index * +step),
  );
}
