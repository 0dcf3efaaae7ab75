import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json, in a checkout and in an installed package alike. */
const root = fileURLToPath(new URL('../..', import.meta.url));

export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

export const version: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
