import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json, in a checkout and in an installed package alike. */
const root = fileURLToPath(new URL('../..', import.meta.url));

export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

const manifest: { name: string; version: string; exports: Record<string, string | { types: string }> } = JSON.parse(
  readFileSync(packagePath('package.json'), 'utf8'),
);

export const version: string = manifest.version;

/** The modules that the package exports, by the name that imports them, each with the file of its types. */
export const entryPoints: Map<string, string> = new Map(
  Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === 'string' ? [] : [[manifest.name + path.slice(1), packagePath(target.types)]],
  ),
);
