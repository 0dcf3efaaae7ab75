import { setFlagsFromString } from 'node:v8';
import { resourceLimits, Worker, type MessagePort } from 'node:worker_threads';
import { checkpointer } from '../cache/checkpoints.js';
import { discard, load, store, type Slot } from '../cache/store.js';
import { drive, type Checkpoint, type DriveHooks, type Update } from '../driver.js';
import type { Plan } from '../plan.js';
import { methodsAt } from '../registries.js';
import type { HelperData } from './helper.js';

export interface Job {
  /** URL of the module that exports `methods`. */
  registry: string;
  plan: Plan;
  slot?: Slot;
  checkpointSeconds?: number;
  /** That the method may use, this worker among them. */
  threads: number;
}

export interface Task extends Job {
  port: MessagePort;
  /** Shared with the caller, who sets it to ask for a stop. */
  stopFlag: Int32Array;
}

export type Message = { update: Update } | { warning: string } | { refusal: string };

/** An idle worker collects no garbage, so one that holds more than this is replaced. */
const IDLE_BYTES = 192 * 2 ** 20;

// Fused multiply-add in WebAssembly is behind a flag before Node 21.
if (parseInt(process.versions.node) < 21) setFlagsFromString('--experimental-wasm-relaxed-simd');

export default async function work(task: Task): Promise<void> {
  const method = (await methodsAt(task.registry))[task.plan.method]!;
  const send = (message: Message): void => task.port.postMessage(message);
  const helpers: Worker[] = [];
  const start = (job: unknown): void => void helpers.push(...startHelpers(task, job, method.mostHelpers));
  try {
    drive(method, task.plan, { ...hooksFor(task, send), helpers: { start } });
  } catch (error) {
    if ((error as Error).name !== 'InputError') throw error;
    send({ refusal: (error as Error).message });
  } finally {
    await Promise.all(helpers.map((helper) => helper.terminate()));
  }
  const { heapTotal, external } = process.memoryUsage();
  // In a worker this ends the thread alone.
  if (Math.max(heapTotal + external, task.plan.estimate.bytes) > IDLE_BYTES) process.exit();
}

function hooksFor({ slot, checkpointSeconds, stopFlag }: Task, send: (message: Message) => void): DriveHooks {
  const warn = (warning: string): void => send({ warning });
  const checkpointIfDue = slot && checkpointer(slot, warn, checkpointSeconds);
  let takeCheckpoint: (() => Checkpoint) | undefined;
  return {
    resumeFrom: slot && load<Checkpoint>(slot, 'checkpoint', warn),
    afterStep: (take) => checkpointIfDue?.((takeCheckpoint = take)),
    shouldStop: () => {
      if (Atomics.load(stopFlag, 0) === 0) return false;
      // The same call then goes on from this very step.
      if (slot && takeCheckpoint) store(slot, 'checkpoint', takeCheckpoint(), warn);
      return true;
    },
    report: (update) => {
      // Going on from just before a failure would only fail again.
      if (slot && update.outcome?.status === 'failed') discard(slot, 'checkpoint');
      send({ update });
    },
  };
}

function startHelpers({ registry, plan, threads }: Task, job: unknown, most = Infinity): Worker[] {
  const workerData: HelperData = { registry, method: plan.method, job };
  // The solve does without a helper that fails to start.
  const start = (): Worker =>
    new Worker(new URL('./helper.js', import.meta.url), { workerData, resourceLimits }).on('error', () => {});
  return Array.from({ length: Math.min(most, threads - 1) }, start);
}
