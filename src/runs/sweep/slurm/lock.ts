import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { utimes } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { remove } from '../../atomic.js';

const TOUCH_MS = 5000;
/** Longer than a shared file system caches a file's time. */
const SILENCE_MS = 90_000;

/** Does the work while no other process does, on any machine that sees the file. Undefined if stopped while waiting. */
export async function withLock<T>(path: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  // Silence is timed on our own clock, since the machines' clocks may differ.
  for (let seen = { touched: 0, at: 0 }; !take(path); await sleep(200)) {
    if (signal?.aborted) return undefined;
    const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (touched !== seen.touched) seen = { touched, at: performance.now() };
    if (touched && (holderIsDead(path) || performance.now() - seen.at > SILENCE_MS)) remove(path);
  }
  const timer = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), TOUCH_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    remove(path);
  }
}

function take(path: string): boolean {
  try {
    writeFileSync(path, `${hostname()} ${process.pid}`, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function holderIsDead(path: string): boolean {
  try {
    const [host, pid] = readFileSync(path, 'utf8').split(' ');
    return host === hostname() && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
