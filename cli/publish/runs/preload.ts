// Loaded into a notebook's kernel before its code. Its own address says what to do.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const { log, repetition } = JSON.parse(new URL(import.meta.url).searchParams.get('task')!);
  const { relaySolves } = await import('../../../src/runs/execute.js');
  const { noting, repeating } = await import('./relays.js');
  relaySolves(repetition ? repeating(log, repetition) : noting(log));
}
