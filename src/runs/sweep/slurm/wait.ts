import { setTimeout as sleep } from 'node:timers/promises';
import type { Controls } from '../../run.js';
import type { SweepFolder } from '../folder.js';
import { failure, type Member, type MemberResult } from '../member.js';
import { sweepProgress } from '../progress.js';
import { cancel } from './queue.js';
import { hasResult, readJob } from './records.js';
import { survey, type Standing } from './survey.js';

/** The controller serves a whole cluster, so it is asked ever less often. The folder is watched in between. */
const QUERY_MS = { first: 4000, last: 60_000, growth: 2 };
const LOOKS_PER_QUERY = 8;
/** A busy controller may miss a few queries in a row. */
const MISSED_QUERIES = 5;
/** The pauses in which cancelled jobs write their runs so far. */
const FAREWELL_MS = [1000, 2000, 4000];

/** Each member's state now. A sweep in which every job has left a result opens without Slurm too. */
export async function gather(folder: SweepFolder, members: Member[]): Promise<MemberResult[]> {
  const ids = idsOf(members);
  const standings = await survey(folder, ids).catch(async (error: unknown) => {
    if (ids.some((id) => readJob(folder, id) && !hasResult(folder, id))) throw error;
    const onDisk = new Map<string, Standing>();
    for (const id of ids) onDisk.set(id, { result: (await folder.readResult(id)) ?? { status: 'pending' } });
    return onDisk;
  });
  return resultsOf(members, standings);
}

/** Waits until no member is in the queue. Aborting cancels the jobs, which leave their runs so far. */
export async function waitForJobs(
  folder: SweepFolder,
  members: Member[],
  { signal, onProgress }: Controls,
): Promise<MemberResult[]> {
  const standings = new Map<string, Standing>();
  let waiting = idsOf(members);
  const update = async (): Promise<void> => {
    for (const [id, standing] of await survey(folder, waiting)) standings.set(id, standing);
    waiting = waiting.filter((id) => standings.get(id)!.job);
  };
  const report = sweepProgress(members.length, onProgress);
  const unwritten = new Map(members.entries());
  const allHaveWritten = (): boolean => {
    for (const [index, { id }] of unwritten) {
      if (id && !hasResult(folder, id)) continue;
      unwritten.delete(index);
      report(index, 1);
    }
    return unwritten.size === 0;
  };

  for (let pause = QUERY_MS.first, missed = 0; waiting.length > 0 && !signal?.aborted;) {
    // The last result cuts one pause short. If a job goes on after that, it was requeued.
    const mayEndEarly = unwritten.size > 0;
    for (let look = 0; look < LOOKS_PER_QUERY && !(mayEndEarly && allHaveWritten()); look++)
      await sleep(pause / LOOKS_PER_QUERY, undefined, { signal }).catch(() => {});
    if (signal?.aborted) break;
    try {
      await update();
      missed = 0;
    } catch (error) {
      if (++missed === MISSED_QUERIES)
        throw new Error(`${(error as Error).message}\nThe jobs go on. Collect them later from ${folder.path}.`);
    }
    pause = Math.min(pause * QUERY_MS.growth, QUERY_MS.last);
  }

  if (waiting.length > 0) {
    await update();
    await cancel(waiting.map((id) => standings.get(id)!.job!));
    for (const pause of FAREWELL_MS) if (waiting.length > 0) await sleep(pause).then(update);
  }
  allHaveWritten();
  return resultsOf(members, standings);
}

function idsOf(members: Member[]): string[] {
  return members.flatMap(({ id }) => id ?? []);
}

function resultsOf(members: Member[], standings: Map<string, Standing>): MemberResult[] {
  return members.map(({ id, refusal }) => (id ? standings.get(id)!.result : failure(refusal)));
}
