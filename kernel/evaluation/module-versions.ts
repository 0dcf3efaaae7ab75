import { statSync } from 'node:fs';
import { sep } from 'node:path';
import { packagePath } from '../package.js';

/** Installed packages and the library are loaded once. Any other file is the user's, who may edit it. */
export function isUsersFile(path: string): boolean {
  return !path.split(sep).includes('node_modules') && !path.startsWith(packagePath('dist', sep));
}

/** Changes whenever the file does. */
export function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.ctimeMs} ${stats?.size}`;
}

/** Counts the edits of the user's modules. An edit also outdates all that import the file, however indirectly. */
export class ModuleVersions {
  private readonly files = new Map<string, { stamp: string; version: number; importers: Set<string> }>();

  /** Notes that a file is in use, and returns its version. */
  use(path: string, importer?: string): number {
    const file = this.files.get(path) ?? { stamp: stampOf(path), version: 0, importers: new Set() };
    this.files.set(path, file);
    if (importer) file.importers.add(importer);
    return file.version;
  }

  /** Looks at the disk, and returns the files that are outdated. `known` ones count as edited. */
  noticeEdits(known: string[] = []): string[] {
    const edited = [...this.files].filter(([path, { stamp }]) => stamp !== stampOf(path)).map(([path]) => path);
    const outdated = new Set([...known, ...edited]);
    // A set's loop also visits what is added meanwhile.
    for (const path of outdated) {
      const file = this.files.get(path);
      if (!file) continue;
      file.stamp = stampOf(path);
      file.version++;
      for (const importer of file.importers) outdated.add(importer);
    }
    return [...outdated];
  }
}
