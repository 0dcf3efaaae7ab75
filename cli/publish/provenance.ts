import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { arch, availableParallelism, cpus, platform, totalmem } from 'node:os';
import { join } from 'node:path';
import { packagePath, version } from '../../kernel/package.js';
import { buildOf, git } from './kit/package.js';
import type { Manifest } from './manifest.js';

export type Provenance = Pick<Manifest, 'created' | 'versions' | 'commit' | 'machine'>;

/** What is running, and on what. It names neither the host nor the user. */
export function currentProvenance(): Provenance {
  return {
    created: new Date().toISOString(),
    versions: {
      plummet: version,
      build: buildOf(),
      node: process.versions.node,
      v8: process.versions.v8,
      ...dependencyVersions(),
    },
    commit: currentCommit(),
    machine: {
      platform: platform(),
      arch: arch(),
      cpu: cpus()[0]?.model.trim() ?? 'unknown',
      cores: availableParallelism(),
      memory: totalmem(),
    },
  };
}

/** The folder of a package that Plummet depends on, wherever npm has put it. */
function dependencyFolder(name: string): string | undefined {
  const candidates = createRequire(import.meta.url).resolve.paths(name) ?? [];
  return candidates.map((folder) => join(folder, name)).find((folder) => existsSync(join(folder, 'package.json')));
}

function dependencyVersions(): Record<string, string> {
  const read = (folder: string): { version: string; dependencies: Record<string, string> } =>
    JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.fromEntries(
    Object.keys(read(packagePath()).dependencies).flatMap((name) => {
      const folder = dependencyFolder(name);
      return folder ? [[name, read(folder).version]] : [];
    }),
  );
}

function currentCommit(): Manifest['commit'] {
  const hash = git('rev-parse', 'HEAD')?.trim();
  return hash === undefined ? null : { hash, modified: git('status', '--porcelain', '--untracked-files=no') !== '' };
}
