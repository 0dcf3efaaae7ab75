import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoints } from '../package.js';
import { addHooks } from './add-hooks.js';
import { initialize, load, resolve, type CellImport } from './import-hooks.js';
import { isUsersFile, ModuleVersions } from './module-versions.js';

// Jupyter's server and `plummet run` name the notebook. Other clients do not.
const session = process.env.JPY_SESSION_NAME;
const filename = join(process.cwd(), session?.endsWith('.ipynb') ? basename(session) : 'notebook.ipynb');

/** A cell's `import.meta`. */
export const cellMeta: ImportMeta = {
  url: pathToFileURL(filename).href,
  filename,
  dirname: dirname(filename),
  resolve: (specifier) => import.meta.resolve(throughHooks(specifier)),
};

const requireBeside = createRequire(filename);
const required = new ModuleVersions();
/** Outdated CommonJS files of which the hooks have not heard yet. */
const edited: string[] = [];
let hooksRegistered = false;

/** Imports a module for a cell. */
export async function importForCell(specifier: string): Promise<unknown> {
  if (entryPoints.has(specifier) || isBuiltin(specifier)) return import(specifier);
  const module = await import(throughHooks(specifier)).finally(noteRequired);
  // Node finds only some of a CommonJS package's names, and its types promise them all.
  return module.default?.constructor === Object ? { ...module.default, ...module } : module;
}

/** A cell's `require`. */
export const requireForCell: NodeRequire = Object.assign((specifier: string) => {
  if (isBuiltin(specifier)) return requireBeside(specifier);
  forgetEdited();
  try {
    return requireBeside(specifier);
  } finally {
    noteRequired();
  }
}, requireBeside);

/** The hooks slow every later import, so they wait until a cell needs them. */
function throughHooks(specifier: string): string {
  if (!hooksRegistered)
    addHooks(new URL('import-hooks.js', import.meta.url), { initialize, resolve, load }, cellMeta.url);
  hooksRegistered = true;
  forgetEdited();
  const request: CellImport = { specifier, edited: edited.splice(0) };
  return `cell:${JSON.stringify(request)}`;
}

/** CommonJS and JSON files have a cache of their own, by path. */
function forgetEdited(): void {
  noteRequired();
  for (const path of required.noticeEdits()) {
    Reflect.deleteProperty(requireBeside.cache, path);
    edited.push(path);
  }
}

function noteRequired(): void {
  for (const path of Object.keys(requireBeside.cache).filter((path) => isAbsolute(path) && isUsersFile(path))) {
    required.use(path);
    for (const { filename } of requireBeside.cache[path]?.children ?? [])
      if (filename && isUsersFile(filename)) required.use(filename, path);
  }
}
