import { nearestBenchmark } from '../analysis/benchmark.js';
import { keyOf } from './cache/key.js';
import { discard, load, store, type Slot } from './cache/store.js';
import { cacheFolder, cacheIsOn, cacheLimit, checkpointSeconds, threadsPerSolve } from './environment.js';
import type { Plan } from './plan.js';
import type { RunData } from './recording.js';
import { REGISTRY } from './registries.js';
import type { Controls, Run } from './run.js';
import { dispatch } from './workers/dispatch.js';

interface Execution extends Controls {
  registry?: string;
  /** How many solves share this machine's cores, this one among them. */
  sharers?: number;
}

export interface Result {
  data: RunData;
  origin: Run['origin'];
}

/** Stands between each plan and its result. `obtain` is the usual way from one to the other. */
export type Relay = (plan: Plan, obtain: (plan: Plan) => Promise<Result>) => Promise<Result>;

let inFlight = 0;
let relay: Relay = (plan, obtain) => obtain(plan);

/** For the publisher, which notes every solve of a notebook, and the verifier, which repeats them. */
export function relaySolves(next: Relay): void {
  relay = next;
}

/** A plan's run, from the cache or else from a worker. A failed solve is a run too. */
export async function execute(plan: Plan, controls: Execution): Promise<Run> {
  // Arrow loads while the worker computes.
  const [{ data, origin }, { makeRun }] = await Promise.all([obtain(plan, controls), import('./make-run.js')]);
  return makeRun(data, origin);
}

/** The same, before it is put into tables. */
export function obtain(plan: Plan, controls: Execution): Promise<Result> {
  return relay(plan, (relayed) => resultOf(relayed, controls));
}

async function resultOf(plan: Plan, controls: Execution): Promise<Result> {
  const slot = controls.cache !== false && cacheIsOn() ? slotOf(plan) : undefined;
  const cached = slot && load<RunData>(slot, 'result', warn);
  if (cached) return { data: replay(cached, plan, controls), origin: 'cached' };
  return { data: await compute(plan, controls, slot), origin: 'computed' };
}

export function labelOf({ case: setup, method, resolution }: Plan): string {
  const { benchmark, changes } = nearestBenchmark(setup, method);
  return `${setup.name || (changes.length === 0 ? benchmark : `${setup.kind} case`)}, ${method}, ${resolution}`;
}

function slotOf(plan: Plan): Slot {
  return { folder: cacheFolder(), limit: cacheLimit(), key: keyOf(plan), label: plan.command };
}

/** The same result may have been asked for under another name. */
function replay(data: RunData, { case: setup, resolution, command }: Plan, { onProgress }: Controls): RunData {
  onProgress?.({ fraction: 1, secondsLeft: 0, steps: data.steps, rows: data.samples });
  return { ...data, case: setup, resolution, command, resumedAt: undefined };
}

async function compute(plan: Plan, controls: Execution, slot?: Slot): Promise<RunData> {
  const { registry = REGISTRY, sharers = inFlight + 1 } = controls;
  const job = {
    registry,
    plan,
    slot,
    checkpointSeconds: checkpointSeconds(),
    threads: threadsPerSolve(sharers),
  };
  inFlight++;
  const data = await dispatch(job, controls, warn).finally(() => inFlight--);
  if (slot && data.status === 'complete') {
    store(slot, 'result', data, warn);
    discard(slot, 'checkpoint');
  }
  return data;
}

function warn(message: string): void {
  console.warn(`plummet: ${message}`);
}
