// These run in a notebook's kernel, around each of its solves.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Case } from '../../../src/cases/case.js';
import { sha256 } from '../../../src/runs/cache/entry.js';
import { labelOf, type Relay, type Result } from '../../../src/runs/execute.js';
import type { Plan } from '../../../src/runs/plan.js';
import { archived, readRuns, samplesIn, type ArchivedRun } from './archive.js';
import { correctionOf, type Correction } from './corrections.js';
import { nudged, nudgedFrames, type Direction } from './nudge.js';

export interface Repetition {
  /** The file of the published runs, where the site has one. */
  archive?: string;
  /** Keeps the new runs for a further execution. */
  store: string;
  nudge?: Direction;
  /** Whether the site is of version 1, and so older than the corrections. */
  firstRelease?: boolean;
}

/** A line of the log. */
export interface Solved {
  run: ArchivedRun;
  label: string;
  case: Case;
  /** Of the trajectory's columns, beyond the four that all have. */
  units: Record<string, string>;
  /** The place in the archive of the run that it repeats. */
  repeats?: number;
  /** Where the site's run was by an earlier model. */
  correction?: Correction;
}

/** Fields that lie this close in time, as a share of it, are of the same instant. */
const SAME_INSTANT = 1e-4;

function note(log: string, plan: Plan, result: Result, origin: Pick<Solved, 'repeats' | 'correction'> = {}): void {
  const solved: Solved = {
    run: archived(result),
    label: labelOf(plan),
    case: plan.case,
    units: plan.columns,
    ...origin,
  };
  appendFileSync(log, `${JSON.stringify(solved)}\n`);
}

export function noting(log: string): Relay {
  return async (plan, obtain) => {
    const result = await obtain(plan);
    note(log, plan, result);
    return result;
  };
}

/**
 * Solves each run afresh and notes it, to be compared with the published one. The notebook gets the published one,
 * so that all it derives must come out as published, on any machine.
 */
export function repeating(log: string, { archive, store, nudge, firstRelease }: Repetition): Relay {
  const published = archive === undefined ? [] : readRuns(archive);
  const unused = new Set(published);
  return async (plan, obtain) => {
    const matches = published.filter(({ command }) => isSameCommand(command, plan.command));
    const own = matches.find((run) => unused.has(run)) ?? matches.at(-1);
    if (own) unused.delete(own);
    const fresh = await kept(store, plan, obtain);
    const correction = firstRelease ? correctionOf(plan.method, plan.case, fresh.data.samples) : undefined;
    note(log, plan, fresh, { repeats: own && published.indexOf(own), correction });
    if (!own) return nudge ? { ...fresh, data: nudged(fresh.data, nudge, correction) } : fresh;

    // A tie can make two runs keep the fields of different steps.
    const isAligned =
      fresh.data.frames.length === own.frameTimes.length &&
      fresh.data.frames.every(({ time }, index) => Math.abs(time - own.frameTimes[index]) <= SAME_INSTANT * time);
    const { data } = isAligned ? fresh : await kept(store, { ...plan, frames: 0, fieldsAt: own.frameTimes }, obtain);
    const { origin, status, error, resumedAt, dof, steps, seconds, quantities, warnings } = own;
    const frames = nudge ? nudgedFrames(data, nudge) : data.frames;
    const summary = { status, error, resumedAt, dof, steps, seconds, quantities, warnings };
    return { origin, data: { ...fresh.data, ...summary, samples: samplesIn(own), frames } };
  };
}

async function kept(store: string, plan: Plan, obtain: (plan: Plan) => Promise<Result>): Promise<Result> {
  const file = join(store, sha256(JSON.stringify(plan)));
  if (existsSync(file)) return deserialize(readFileSync(file)) as Result;
  const result = await obtain(plan);
  if (result.data.status !== 'stopped') writeFileSync(file, serialize(result));
  return result;
}

/** A parameter that the notebook computes may differ in its last bits. */
function isSameCommand(one: string, other: string): boolean {
  const [a, b] = [one, other].map((command) => command.split(/(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/));
  const isClose = (part: string, index: number): boolean =>
    part === b[index] || (index % 2 === 1 && Math.abs(Number(part) / Number(b[index]) - 1) < 1e-9);
  return a.length === b.length && a.every(isClose);
}
