import { readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

/** A new file system has this folder in its root, which only root may read. */
export const LOST_AND_FOUND = 'lost+found';

/** Whether a path is the folder or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return !isAbsolute(route) && route.split(sep)[0] !== '..';
}

export function withForwardSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** Undefined unless the path leads to a regular file. */
export function fileSize(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Every file below a folder, as sorted relative paths with forward slashes. Links are listed, not followed. */
export function filesBelow(folder: string, ...skipped: string[]): string[] {
  const below = (prefix: string): string[] =>
    readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      return skipped.includes(path) ? [] : entry.isDirectory() ? below(`${path}/`) : [path];
    });
  return below('').sort();
}

export function isHidden(sitePath: string): boolean {
  return sitePath.split('/').some((part) => part.startsWith('.') && part !== '..');
}

export function urlOf(sitePath: string): string {
  return sitePath.split('/').map(encodeURIComponent).join('/');
}
