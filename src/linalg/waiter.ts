/** The longest and the shortest time to watch before sleeping. */
const WATCH_MS = { most: 2, least: 0.02 };
const LOOKS_PER_TICK = 200;

/**
 * Waits for another thread. Waking from sleep takes longer than most waits do, so it watches first. Long waits suggest
 * that the threads lack cores, where watching would keep the other from running, and so they shorten the watch.
 */
export class Waiter {
  private patience = WATCH_MS.most;

  waitWhile(signals: Int32Array, signal: number, value: number): void {
    const began = performance.now();
    for (let looks = 1; Atomics.load(signals, signal) === value; looks++)
      if (looks % LOOKS_PER_TICK === 0 && performance.now() - began > this.patience) Atomics.wait(signals, signal, value);
    const wasShort = performance.now() - began < WATCH_MS.most;
    this.patience = Math.max(WATCH_MS.least, Math.min(WATCH_MS.most, this.patience * (wasShort ? 1.1 : 0.5)));
  }
}
