import { availableParallelism } from 'node:os';

/** Each notebook has a kernel and a solver of its own, so memory limits their number before cores do. */
const MOST_AT_ONCE = 4;

/**
 * Works through the items, several at a time and starting them in order. The first failure aborts the rest,
 * and is thrown once they have all ended.
 */
export async function together<T>(
  items: T[],
  work: (item: T, signal: AbortSignal) => Promise<void>,
  outer?: AbortSignal,
): Promise<void> {
  const failure = new AbortController();
  const signal = outer ? AbortSignal.any([outer, failure.signal]) : failure.signal;
  const queue = [...items];
  const lane = async (): Promise<void> => {
    while (queue.length > 0 && !signal.aborted)
      await work(queue.shift()!, signal).catch((error) => failure.abort(error));
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MOST_AT_ONCE) }, lane));
  if (outer?.aborted) throw new Error('Interrupted.');
  signal.throwIfAborted();
}
