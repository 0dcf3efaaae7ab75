import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Repetition, Solved } from './relays.js';

/** Runs something that starts a kernel with the given flags for Node, and reports what that solved. */
export async function watchingSolves<T>(
  action: (execArgv: string[]) => Promise<T>,
  repetition?: Repetition,
): Promise<{ result: T; solved: Solved[] }> {
  const folder = mkdtempSync(join(tmpdir(), 'plummet-'));
  const log = join(folder, 'solves.jsonl');
  try {
    writeFileSync(log, '');
    const preload = new URL('preload.js', import.meta.url);
    preload.searchParams.set('task', JSON.stringify({ log, repetition }));
    const result = await action([`--import=${preload}`]);
    const lines = readFileSync(log, 'utf8').split('\n').filter(Boolean);
    return { result, solved: lines.map((line): Solved => JSON.parse(line)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
