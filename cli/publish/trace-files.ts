// Loaded into a notebook's process before its code. Logs each path that is opened, as a line of JSON.
import fs from 'node:fs';
import { syncBuiltinESMExports, type ResolveFnOutput, type ResolveHook } from 'node:module';
import { isAbsolute, resolve as absolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { addHooks } from '../../kernel/evaluation/add-hooks.js';

export interface FileAccess {
  path: string;
  /** Whether the code gave the path relative to its working folder. */
  relative: boolean;
  written: boolean;
}

type Opener = (...args: unknown[]) => unknown;

// A batch job inherits this module, but may run on another machine or after the log has gone.
const logPath = process.env.PLUMMET_FILE_LOG ?? '';
const log = fs.existsSync(logPath) ? fs.openSync(logPath, 'a') : undefined;
const seen = new Set<string>();

function note(target: unknown, written: boolean, relative?: boolean): void {
  const given = target instanceof URL && target.protocol === 'file:' ? fileURLToPath(target) : target;
  if (log === undefined || typeof given !== 'string' || given.includes('node_modules')) return;
  const path = absolute(given);
  if (seen.has(path)) return;
  seen.add(path);
  const access: FileAccess = { path, relative: relative ?? !isAbsolute(given), written };
  fs.writeSync(log, `${JSON.stringify(access)}\n`);
}

function watch(name: string, before: (...args: unknown[]) => void): void {
  for (const [owner, key] of [
    [fs, name],
    [fs, `${name}Sync`],
    [fs.promises, name],
  ] as [object, string][]) {
    const functions = owner as Record<string, Opener>;
    functions[key] = new Proxy(functions[key], {
      apply(original, self, args): unknown {
        before(...args);
        return Reflect.apply(original, self, args);
      },
    });
  }
}

// Streams and `require` go through these too.
watch('readFile', (path) => note(path, false));
watch('writeFile', (path) => note(path, true));
watch('open', (path, flags) => note(path, typeof flags === 'string' && /[wa]/.test(flags)));
watch('rename', (_, to) => note(to, true));
watch('copyFile', (from, to) => {
  note(from, false);
  note(to, true);
});
syncBuiltinESMExports();

const ownCode = new URL('../..', import.meta.url).href;

export const resolve: ResolveHook = (specifier, context, next) => {
  const noteImport = (resolved: ResolveFnOutput): ResolveFnOutput => {
    if (!resolved.url.startsWith(ownCode)) note(new URL(resolved.url), false, /^(\.|file:)/.test(specifier));
    return resolved;
  };
  const result = next(specifier, context);
  return result instanceof Promise ? result.then(noteImport) : noteImport(result);
};

// Imports may be loaded in a thread of their own, which knows nothing of the functions above.
if (isMainThread) addHooks(new URL(import.meta.url), { resolve });
