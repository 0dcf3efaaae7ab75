// Module hooks that let cells, and the modules beside a notebook, import TypeScript, JSON and `plummet`.
// Before Node 26 they run in a thread of their own, where `next` gives a promise. From then on it gives its result.
import { existsSync, statSync } from 'node:fs';
import { createRequire, type InitializeHook, type LoadHook, type ResolveFnOutput, type ResolveHook } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isUsersFile, ModuleVersions } from './module-versions.js';
import type * as Transpile from './transpile.js';

/** A cell's import, as the JSON after `cell:`. `edited` has outdated CommonJS files, whose imports no hook sees. */
export interface CellImport {
  specifier: string;
  edited: string[];
}

type Eventual<T> = T | Promise<T>;

const TYPESCRIPT = /\.m?ts$/;

const versions = new ModuleVersions();
let notebookUrl: string;

export const initialize: InitializeHook<string> = (url) => {
  notebookUrl = url;
};

export const resolve: ResolveHook = (request, context, next) => {
  if (isRequired(context)) return next(request, context);
  const ofCell = request.startsWith('cell:') ? (JSON.parse(request.slice('cell:'.length)) as CellImport) : undefined;
  const specifier = ofCell?.specifier ?? request;
  const parentURL = ofCell ? notebookUrl : (context.parentURL ?? '');
  const from = (base: string, name: string = specifier): Eventual<ResolveFnOutput> =>
    then(next(name, { ...context, parentURL: base }), withJsonType);
  // Node lets a package import its own `exports` by name.
  if (/^plummet(\/|$)/.test(specifier)) return from(import.meta.url);

  const importer = parentURL.startsWith('file:') ? fileURLToPath(parentURL) : undefined;
  if (!importer || !(ofCell || isUsersFile(importer) || TYPESCRIPT.test(importer))) return next(specifier, context);
  if (ofCell) versions.noticeEdits(ofCell.edited);
  if (!isAbsolute(specifier) && !/^(\.|file:)/.test(specifier)) {
    const found = either(
      () => from(parentURL),
      () => from(import.meta.url),
    );
    return then(found, (resolved) => (specifier.startsWith('#') ? withVersion(resolved, importer) : resolved));
  }
  const url = isAbsolute(specifier) ? pathToFileURL(specifier) : new URL(specifier, parentURL);
  return then(from(parentURL, findFile(url, !/\.m?js$/.test(importer))), (resolved) => withVersion(resolved, importer));
};

function withJsonType(resolved: ResolveFnOutput): ResolveFnOutput {
  return resolved.url.endsWith('.json') ? { ...resolved, importAttributes: { type: 'json' } } : resolved;
}

/** Node loads each address once, so a file that is outdated gets a new one. */
function withVersion(resolved: ResolveFnOutput, importer: string): ResolveFnOutput {
  const url = new URL(resolved.url);
  if (url.protocol !== 'file:' || !isUsersFile(fileURLToPath(url))) return resolved;
  const version = versions.use(fileURLToPath(url), importer);
  if (version > 0) url.searchParams.set('version', String(version));
  return { ...resolved, url: url.href };
}

/** As TypeScript reads `./helper` and `./helper.js`. JavaScript gets the very file that it names, if that exists. */
function findFile({ href }: URL, preferTypeScript: boolean): string {
  const source = href.replace(/\.(m?)js$/, '.$1ts');
  const candidates = [preferTypeScript ? source : href, href, source, `${href}.ts`, `${href}.js`, `${href}/index.ts`];
  return candidates.find((url) => existsSync(new URL(url)) && statSync(new URL(url)).isFile()) ?? href;
}

export const load: LoadHook = (url, context, next) => {
  if (isRequired(context) || !TYPESCRIPT.test(new URL(url).pathname)) return next(url, context);
  const loaded = next(url, { ...context, format: 'module' });
  const transpiler: Eventual<typeof Transpile> =
    loaded instanceof Promise ? import('./transpile.js') : createRequire(import.meta.url)('./transpile.js');
  return then(loaded, ({ source }) =>
    then(transpiler, ({ transpileModule }) => ({ format: 'module' as const, source: transpileModule(String(source)) })),
  );
};

/** From Node 26 on, hooks see `require` too. */
function isRequired({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes('require');
}

function then<T, U>(value: Eventual<T>, use: (value: T) => Eventual<U>): Eventual<U> {
  return value instanceof Promise ? value.then(use) : use(value);
}

function either<T>(first: () => Eventual<T>, second: () => Eventual<T>): Eventual<T> {
  try {
    const value = first();
    return value instanceof Promise ? value.catch(second) : value;
  } catch {
    return second();
  }
}
