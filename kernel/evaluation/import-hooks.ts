// Module hooks that let cells, and the modules beside a notebook, import TypeScript, JSON and `plummet`.
import { existsSync, statSync } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveFnOutput, ResolveHook } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isUsersFile, ModuleVersions } from './module-versions.js';

/** A cell's import, as the JSON after `cell:`. `edited` has outdated CommonJS files, whose imports no hook sees. */
export interface CellImport {
  specifier: string;
  edited: string[];
}

const TYPESCRIPT = /\.m?ts$/;

const versions = new ModuleVersions();
let notebookUrl: string;

export const initialize: InitializeHook<string> = (url) => {
  notebookUrl = url;
};

export const resolve: ResolveHook = async (request, context, next) => {
  const ofCell = request.startsWith('cell:') ? (JSON.parse(request.slice('cell:'.length)) as CellImport) : undefined;
  const specifier = ofCell?.specifier ?? request;
  const parentURL = ofCell ? notebookUrl : (context.parentURL ?? '');
  const from = (base: string, name: string = specifier): Promise<ResolveFnOutput> =>
    Promise.resolve(next(name, { ...context, parentURL: base })).then(withJsonType);
  // Node lets a package import its own `exports` by name.
  if (/^plummet(\/|$)/.test(specifier)) return from(import.meta.url);

  const importer = parentURL.startsWith('file:') ? fileURLToPath(parentURL) : undefined;
  if (!importer || !(ofCell || isUsersFile(importer) || TYPESCRIPT.test(importer))) return next(specifier, context);
  if (ofCell) versions.noticeEdits(ofCell.edited);
  if (!isAbsolute(specifier) && !/^(\.|file:)/.test(specifier)) {
    const resolved = await from(parentURL).catch(() => from(import.meta.url));
    return specifier.startsWith('#') ? withVersion(resolved, importer) : resolved;
  }
  const url = isAbsolute(specifier) ? pathToFileURL(specifier) : new URL(specifier, parentURL);
  return withVersion(await from(parentURL, findFile(url, !/\.m?js$/.test(importer))), importer);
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

export const load: LoadHook = async (url, context, next) => {
  if (!TYPESCRIPT.test(new URL(url).pathname)) return next(url, context);
  const { transpileModule } = await import('./transpile.js');
  const { source } = await next(url, { ...context, format: 'module' });
  return { format: 'module', source: transpileModule(String(source)) };
};
