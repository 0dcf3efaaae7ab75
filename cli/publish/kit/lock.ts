import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { packagePath } from '../../../kernel/package.js';
import { withForwardSlashes } from '../paths.js';

type Ranges = Record<string, string>;

/** An entry of `packages` in npm's lock file. */
export interface Locked {
  version?: string;
  resolved?: string;
  integrity?: string;
  link?: boolean;
  dependencies?: Ranges;
  optionalDependencies?: Ranges;
  peerDependencies?: Ranges;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  [other: string]: unknown;
}

/** By folder, such as `node_modules/a/node_modules/b`. */
export type Tree = Record<string, Locked>;

export const OWN_FOLDER = 'node_modules/plummet';

/** npm's marks depend on the project, and `resolved` names a registry. */
const DROPPED = ['resolved', 'dev', 'devOptional', 'optional', 'peer'];

/**
 * The packages that Plummet needs, and those of `imports` that the project has, as the nearest lock file has them.
 * Undefined where npm keeps none, as for a global installation.
 */
export function lockedTree(imports: string[]): { tree: Tree; extras: Ranges } | undefined {
  const found = nearestLock();
  if (!found) return undefined;
  const { packages, own } = found;
  const locate = (from: string, name: string): string | undefined => {
    const folder = `${from && `${from}/`}node_modules/${name}`;
    if (packages[folder]) return folder;
    return from === '' ? undefined : locate(from.slice(0, Math.max(0, from.lastIndexOf('/node_modules/'))), name);
  };
  const extras = imports.filter((name) => name !== 'plummet' && isFromRegistry(packages[`node_modules/${name}`]));

  const reach = (withOptional: boolean): Set<string> => {
    const folders = new Set([own, ...extras.map((name) => `node_modules/${name}`)]);
    for (const folder of folders) {
      const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = packages[folder];
      const peers = Object.keys(peerDependencies ?? {}).filter((name) => !peerDependenciesMeta?.[name]?.optional);
      const names = [...Object.keys({ ...dependencies, ...(withOptional && optionalDependencies) }), ...peers];
      for (const name of names) folders.add(locate(folder, name) ?? own);
    }
    folders.delete(own);
    return folders;
  };
  const required = reach(false);
  const entries = [...reach(true)].sort().map((folder) => {
    const kept = Object.entries(packages[folder]).filter(([key]) => !DROPPED.includes(key));
    const moved = own !== '' && folder.startsWith(`${own}/`) ? OWN_FOLDER + folder.slice(own.length) : folder;
    return [moved, { ...Object.fromEntries(kept), ...(!required.has(folder) && { optional: true }) }];
  });
  return {
    tree: Object.fromEntries(entries),
    extras: Object.fromEntries(extras.map((name) => [name, packages[`node_modules/${name}`].version!])),
  };
}

/** Of a package on which Plummet itself depends. */
export function entryOf(tree: Tree, name: string): Locked | undefined {
  return tree[`${OWN_FOLDER}/node_modules/${name}`] ?? tree[`node_modules/${name}`];
}

function isFromRegistry(entry: Locked | undefined): boolean {
  return entry !== undefined && !entry.link && /^https?:.*\/-\/|^$/.test(entry.resolved ?? '');
}

/** That of a clone, or of the project into which Plummet is installed. `own` is Plummet's key in it. */
function nearestLock(): { packages: Tree; own: string } | undefined {
  for (let folder = resolve(packagePath()); folder !== dirname(folder); folder = dirname(folder)) {
    const own = withForwardSlashes(relative(folder, packagePath()));
    for (const file of ['package-lock.json', 'npm-shrinkwrap.json', 'node_modules/.package-lock.json']) {
      if (!existsSync(join(folder, file))) continue;
      const { packages } = JSON.parse(readFileSync(join(folder, file), 'utf8')) as { packages?: Tree };
      if (packages?.[own]?.dependencies) return { packages, own };
    }
  }
  return undefined;
}
