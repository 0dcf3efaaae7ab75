import { statSync } from 'node:fs';
import { InputError } from '../errors.js';

const MEGABYTE = 2 ** 20;

/** The most megabytes of tables in a folder that is opened. */
const folderLimits = { run: 1024, sweep: 4096 };

/** Zero for a file that is missing. A pipe or a device has no size to check, and is refused. */
export function sizeOf(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new InputError(`${path} is not a plain file.`);
  return stats?.size ?? 0;
}

/** Refuses a folder that is too large before any of its tables is read. */
export function checkFolderSize(folder: string, kind: keyof typeof folderLimits, files: readonly string[]): void {
  const megabytes = files.reduce((total, path) => total + sizeOf(path), 0) / MEGABYTE;
  const limit = Number(process.env.PLUMMET_FOLDER_MB) || folderLimits[kind];
  if (megabytes <= limit) return;
  throw new InputError(
    `${folder} holds ${Math.ceil(megabytes)} MB of tables, more than the limit of ${limit} MB for a ${kind}. ` +
      'If you trust it and have the memory, raise PLUMMET_FOLDER_MB.',
  );
}
