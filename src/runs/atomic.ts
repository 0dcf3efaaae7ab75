import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export type FileContent = [path: string, content: string | Uint8Array];

/** The pauses between tries double, and add up to about five seconds. */
const LONGEST_PAUSE_MS = 3000;

const advice: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, or choose another folder',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another folder',
  EFBIG: 'the file would pass the size limit. Raise the limit, or choose another folder',
  EACCES: 'permission is denied. Choose another folder',
  EPERM: 'permission is denied, or another program has it open. Close it there, or choose another folder',
  EBUSY: 'another program has it open. Close it there, or choose another folder',
  EROFS: 'the disk is read-only. Choose another folder',
  ENOTDIR: 'part of that path is a file. Choose another folder',
  EEXIST: 'part of that path is a file. Choose another folder',
};

/**
 * Writes every file beside its place, and only then renames each into it, in order.
 * So no reader sees part of a file, and a full disk leaves the earlier files as they were.
 */
export function writeAtomically(files: Iterable<FileContent>, { flush = false } = {}): void {
  const suffix = `.${randomBytes(6).toString('hex')}.tmp`;
  const paths: string[] = [];
  let current = '';
  try {
    for (const [path, content] of files) {
      paths.push((current = path));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path + suffix, content, { flush });
    }
    for (current of paths) rename(current + suffix, current);
  } catch (error) {
    for (const path of paths) remove(path + suffix);
    throw new Error(`Cannot write ${current}: ${explainWriteError(error)}.`, { cause: error });
  }
}

/** Windows refuses a rename while a reader, an indexer or a virus scanner has either file open, so it is tried again. */
export function rename(from: string, to: string): void {
  for (let pauseMs = 5; ; pauseMs *= 2) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const inUse = ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '');
      if (process.platform !== 'win32' || !inUse || pauseMs > LONGEST_PAUSE_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
}

export function explainWriteError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return advice[code] ?? message;
}

/** Removes a file if it can. For tidying up, where failure harms nothing. */
export function remove(path: string): void {
  try {
    rmSync(path);
  } catch {
    // It is gone already, or is not ours to remove.
  }
}
