import { rmSync } from 'node:fs';
import type { Command } from 'commander';
import { readLabel } from '../../src/runs/cache/entry.js';
import { listCache, type CacheFile } from '../../src/runs/cache/store.js';
import { cacheFolder, cacheLimit } from '../../src/runs/environment.js';

export default function addCache(program: Command): void {
  const cache = program.command('cache').description('list or clear cached results and checkpoints');
  cache.command('list').description('show each entry, most recently used first').action(list);
  cache.command('clear').description('remove every entry').action(clear);
}

function list(): void {
  const files = listCache(cacheFolder());
  for (const { path, kind, bytes, used } of files) {
    const when = used.toISOString().slice(0, 16).replace('T', ' ');
    console.log(`${when}  ${kind.padEnd(10)} ${megabytes(bytes).padStart(9)}  ${readLabel(path)}`);
  }
  console.log(`${total(files)} of ${megabytes(cacheLimit())} in ${cacheFolder()}`);
}

function clear(): void {
  const files = listCache(cacheFolder());
  for (const { path } of files) rmSync(path, { force: true });
  console.log(`Removed ${total(files)} from ${cacheFolder()}`);
}

function total(files: CacheFile[]): string {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  return `${files.length} ${files.length === 1 ? 'entry' : 'entries'}, ${megabytes(bytes)}`;
}

function megabytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MB`;
}
