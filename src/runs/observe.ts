import type { Warning } from '../methods/method.js';
import type { Plan } from './plan.js';
import type { Controls, Progress, Run } from './run.js';
import { warningLine } from './warnings.js';

/** A solve, or a whole sweep or fit, that has just begun. */
export interface Activity {
  label: string;
  /** Absent for a sweep or a fit. */
  plan?: Plan;
  /** Ends it early, keeping what is done. */
  stop(): void;
}

export interface Watcher {
  /** Stops the activity too, as the caller's own signal does. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Those of a result that has any, such as a run or a fit. */
  onWarnings?(warnings: readonly Warning[]): void;
  /** A solve ends with its run, whatever the status or origin; a sweep ends without one. */
  onEnd?(run?: Run, error?: unknown): void;
}

export type Observer = (activity: Activity) => Watcher | undefined;

const observers = new Set<Observer>();

/** Shows every later solve and sweep of this process to a host such as the kernel. Returns the way to end that. */
export function observeSolves(observer: Observer): () => void {
  observers.add(observer);
  return () => void observers.delete(observer);
}

const printed = new Set<string>();

/** In a plain script, which no host observes, warnings go to standard error: each once in a process. */
export function announce(warnings: readonly Warning[]): void {
  for (const line of observers.size > 0 ? [] : warnings.map(warningLine)) {
    if (!printed.has(line)) console.warn(line);
    printed.add(line);
  }
}

/** Does the work under the joint control of its caller and all observers. */
export async function observed<T>(
  activity: Omit<Activity, 'stop'>,
  controls: Controls,
  work: (controls: Controls) => Promise<T>,
  runOf: (result: T) => Run | undefined = () => undefined,
): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const watchers: Watcher[] = [controls, ...[...observers].map((observer) => observer({ ...activity, stop }) ?? {})];
  for (const { signal } of watchers) {
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
  }
  const onProgress = (progress: Progress): void => watchers.forEach((watcher) => watcher.onProgress?.(progress));
  let [run, failure]: [Run?, unknown?] = [];
  try {
    const result = await work({ cache: controls.cache, signal: controller.signal, onProgress });
    run = runOf(result);
    const { warnings = [] } = result as { warnings?: Warning[] };
    if (warnings.length > 0) for (const watcher of watchers) watcher.onWarnings?.(warnings);
    return result;
  } catch (error) {
    failure = error;
    throw error;
  } finally {
    for (const watcher of watchers) {
      watcher.signal?.removeEventListener('abort', stop);
      watcher.onEnd?.(run, failure);
    }
  }
}
