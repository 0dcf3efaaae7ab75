import { setTimeout as sleep } from 'node:timers/promises';
import type { SweepFolder } from '../folder.js';
import { failure, type MemberResult } from '../member.js';
import { isActive, jobStates, type Job, type JobState } from './queue.js';
import { hasResult, logOf, readJob, refreshListing } from './records.js';

/** How a member stands. It has a job for as long as that may still bring a result. */
export interface Standing {
  result: MemberResult;
  job?: Job;
}

/** How long after a job's end its result may take to show on a shared file system, by what Slurm says of the job. */
const LAG_MS = { completed: 120_000, failed: 3000, forgotten: 10_000 };

const PENDING: MemberResult = { status: 'pending' };

/** How each member stands, by its id. Slurm is asked once, and only about jobs without a complete result. */
export async function survey(folder: SweepFolder, ids: string[]): Promise<Map<string, Standing>> {
  const standings = new Map<string, Standing>();
  const open = new Map<string, Job>();
  for (const id of new Set(ids)) {
    const result = (await folder.readResult(id)) ?? PENDING;
    const job = result.status === 'complete' ? undefined : readJob(folder, id);
    standings.set(id, { result });
    if (job) open.set(id, job);
  }

  const states = await jobStates([...open.values()]);
  const askedAt = Date.now();
  for (const [id, job] of open) {
    const state = states.get(job);
    const { result } = standings.get(id)!;
    // A job that is requeued leaves a stopped run, and goes on later. One that has just failed is still leaving.
    const leaving = result.status === 'failed' && /^(RUNNING|COMPLETING)$/.test(state?.name ?? '');
    if (!isActive(state)) standings.set(id, await afterEnd(folder, id, job, state, askedAt));
    else if (!leaving) standings.set(id, { result: PENDING, job });
  }
  return standings;
}

async function afterEnd(
  folder: SweepFolder,
  id: string,
  job: Job,
  state: JobState | undefined,
  askedAt: number,
): Promise<Standing> {
  const endedAt = Math.min(state?.endedAt ?? askedAt, askedAt);
  // A task exits with 0 only once it has written a complete run.
  const completed = state?.name === 'COMPLETED';
  const patience = state ? LAG_MS.failed : LAG_MS.forgotten;
  refreshListing(folder, id);
  while (!hasResult(folder, id) && Date.now() < endedAt + patience) {
    await sleep(500);
    refreshListing(folder, id);
  }
  const result = await folder.readResult(id);
  if (completed && result?.status !== 'complete' && Date.now() < endedAt + LAG_MS.completed)
    return { result: PENDING, job };
  if (result) return { result };

  const fate = completed
    ? 'has completed, but its result is not in the folder'
    : `was cancelled or killed${state ? ` (${state.name})` : ''} before it wrote a result`;
  const error = `Slurm job ${job.id} ${fate}: see ${logOf(folder, job)}.`;
  // Slurm may forget the cause. A run that shows after all takes precedence over this note.
  folder.writeNote(id, 'error.txt', error);
  return { result: failure(error) };
}
