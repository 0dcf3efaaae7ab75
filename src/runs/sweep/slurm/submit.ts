import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { InputError } from '../../../errors.js';
import type { Method } from '../../../methods/method.js';
import { remove, writeAtomically } from '../../atomic.js';
import { readManifest } from '../../manifest.js';
import type { Methods } from '../../plan.js';
import type { SweepFolder } from '../folder.js';
import type { PlannedMember } from '../member.js';
import { sbatch } from './commands.js';
import { withLock } from './lock.js';
import { arraysOf, findArray, NAME_PREFIX, type Job } from './queue.js';
import { readJob, setAside, writeJobs, type TaskRequest } from './records.js';
import { arraySize, cpuFlags, SbatchFlags } from './request.js';
import { survey } from './survey.js';

export interface Submission {
  flags: string[];
  registry: string;
  methods: Methods;
  /** Whether complete runs in the folder stand. */
  reuse: boolean;
  signal?: AbortSignal;
}

/** The same for every sweep. Paths and ids reach it as arguments, and cases as JSON files, so no shell reads them. */
const JOB_SCRIPT = '#!/bin/sh\nexec "$@"\n';
const TASK = fileURLToPath(new URL('../task.js', import.meta.url));

/** Written before sbatch is called, and removed once the members have their job ids. */
const INTENT_FILE = 'submitting.json';
const INTENT_FORMAT = { format: 'plummet.submission', version: 1, mostBytes: 2 ** 20 };
const intentSchema = z.looseObject({ name: z.string(), clusters: z.string().optional(), members: z.array(z.hex()) });

/** Submits the members that are neither complete nor in the queue, and none of them twice. */
export async function submitMissing(folder: SweepFolder, members: PlannedMember[], how: Submission): Promise<void> {
  await withLock(join(folder.path, 'submitting.lock'), () => submitAlone(folder, members, how), how.signal);
}

async function submitAlone(folder: SweepFolder, members: PlannedMember[], how: Submission): Promise<void> {
  const { registry, methods, reuse, signal } = how;
  await recoverArray(folder);
  const byId = new Map(members.flatMap((member) => (member.id ? [[member.id, member]] : [])));
  const standings = [...(await survey(folder, [...byId.keys()]))];
  const missing = standings.flatMap(([id, { job, result }]) =>
    job || (reuse && result.status === 'complete') ? [] : id,
  );
  if (missing.length === 0) return;

  const flags = new SbatchFlags(how.flags);
  const size = await arraySize(flags);
  let earlier = standings.flatMap(([, { job }]) => job ?? []);
  for (const threaded of [true, false]) {
    const waiting = missing.filter((id) => usesThreads(methods[byId.get(id)!.plan!.method]) === threaded);
    const cpus = waiting.length > 0 ? await cpuFlags(flags, threaded) : [];
    while (waiting.length > 0 && !signal?.aborted) {
      const ids = waiting.splice(0, size);
      for (const id of ids) {
        const { case: setup, choices } = byId.get(id)!;
        const request: TaskRequest = { case: setup, choices, registry, cache: reuse };
        folder.writeNote(id, 'request.json', JSON.stringify(request));
      }
      await submitArray(folder, ids, flags, [...cpus, ...turnFlags(flags, earlier)]);
      earlier = [readJob(folder, ids[0])!];
    }
  }
}

/** Slurm throttles each array by itself, so under a throttle an array waits for those before it. */
function turnFlags({ throttle, dependency }: SbatchFlags, earlier: Job[]): string[] {
  if (!throttle || earlier.length === 0) return [];
  const { cluster } = earlier[0];
  const after = `afterany:${arraysOf(earlier.filter((job) => job.cluster === cluster)).join(':')}`;
  // "Any of" cannot be joined to "all of". The first array waits for it in any case.
  const others = dependency && !dependency.includes('?') ? `,${dependency}` : '';
  return [`--dependency=${after}${others}`, ...(cluster ? [`--clusters=${cluster}`] : [])];
}

async function submitArray(folder: SweepFolder, ids: string[], flags: SbatchFlags, more: string[]): Promise<void> {
  const { path } = folder;
  const { format, version } = INTENT_FORMAT;
  const name = NAME_PREFIX + randomBytes(6).toString('hex');
  const script = join(path, 'job.sh');
  mkdirSync(join(path, 'logs'), { recursive: true });
  const intent = JSON.stringify({ format, version, name, clusters: flags.clusters, members: ids });
  writeAtomically(
    [
      [script, JOB_SCRIPT],
      [join(path, INTENT_FILE), intent],
    ],
    { flush: true },
  );
  const own = [
    '--parsable',
    `--job-name=${name}`,
    `--array=0-${ids.length - 1}${flags.throttle ?? ''}`,
    `--chdir=${path}`,
    // Slurm expands % in the whole of the log's path. A job that is requeued adds to its log.
    `--output=${join(path.replaceAll('%', '%%'), 'logs', '%A_%a.log')}`,
    '--open-mode=append',
  ];
  const earlier = ids.flatMap((id) => setAside(folder, id));
  try {
    const answer = await sbatch([...flags.given, ...more, ...own, script, process.execPath, TASK, path, ...ids]);
    const [, array, cluster] = /^(\d+)(?:;(\S+))?\s*$/m.exec(answer) ?? [];
    if (!array) throw new Error(`sbatch gave no job id: ${answer}`);
    writeJobs(folder, ids, array, cluster);
    remove(join(path, INTENT_FILE));
  } catch (error) {
    if (wasRefused(error as Error)) {
      remove(join(path, INTENT_FILE));
      writeAtomically(earlier);
    }
    if (!(await recoverArray(folder, { keepIntent: true }).catch(() => false))) throw error;
  }
}

/** Otherwise the controller may have taken the array, though sbatch was cut off or its answer was lost. */
function wasRefused(error: Error): boolean {
  const exited = typeof (error.cause as { code?: unknown } | undefined)?.code === 'number';
  return error instanceof InputError || (exited && !/timed? ?out|socket|zero bytes|receive/i.test(error.message));
}

/** Finishes a submission that was cut short, if its array is in Slurm. Returns whether it is. */
async function recoverArray(folder: SweepFolder, { keepIntent = false } = {}): Promise<boolean> {
  const path = join(folder.path, INTENT_FILE);
  if (!existsSync(path)) return false;
  const { name, clusters, members } = await readManifest(path, INTENT_FORMAT, intentSchema);
  const found = await findArray(name, clusters);
  if (found) writeJobs(folder, members, found.array, found.cluster);
  // A busy controller may get to the array later, so the next sweep looks again.
  if (found || !keepIntent) remove(path);
  return found !== undefined;
}

/** A second member gains more from a processor than a single helper does. */
function usesThreads({ assist, mostHelpers = Infinity }: Pick<Method, 'assist' | 'mostHelpers'> = {}): boolean {
  return assist !== undefined && mostHelpers > 1;
}
