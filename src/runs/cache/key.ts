import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Plan } from '../plan.js';
import { sha256 } from './entry.js';

const library = fileURLToPath(new URL('../..', import.meta.url));
let codeHash: string | undefined;

/** Names a result by all that decides it: the case, every setting, where it stops, its frames and the solver's code. */
export function keyOf({ case: setup, method, settings, until, frames, fieldsAt }: Plan): string {
  codeHash ??= hashCode(library);
  const sorted = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  const physical = { ...setup, name: undefined };
  return sha256(JSON.stringify([codeHash, physical, method, sorted, until, frames, fieldsAt])).slice(0, 32);
}

/** Covers the built library but for its views, which change no result. The WebAssembly is embedded in it. */
export function hashCode(folder: string): string {
  const hash = createHash('sha256');
  for (const file of scriptsIn(folder, '').sort()) hash.update(file).update(readFileSync(`${folder}/${file}`));
  return hash.digest('hex');
}

/** Node's own recursion asks the system about every entry, which is slow. */
function scriptsIn(folder: string, prefix: string): string[] {
  return readdirSync(`${folder}/${prefix}`, { withFileTypes: true }).flatMap((entry) => {
    const path = prefix + entry.name;
    if (entry.isDirectory()) return path === 'views' ? [] : scriptsIn(folder, `${path}/`);
    return path.endsWith('.js') ? [path] : [];
  });
}
