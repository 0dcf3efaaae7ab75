// All reaching into tslab is here. It takes no options, so it is loaded against an adjusted compiler.
import { createRequire } from 'node:module';
import { dirname, join, normalize } from 'node:path';
import type TypeScript from '@tslab/typescript-for-tslab';
import type * as TslabConverter from 'tslab/dist/converter.js';
import { packagePath } from '../package.js';
import { CELL_GLOBALS } from './cell-globals.js';
import { COMPILER_PACKAGE, requireAsTslab, ts } from './compiler.js';
import { isUsersFile, stampOf } from './module-versions.js';
import { TypeResolver } from './type-resolver.js';

const CELL_FILE = '__tslab__.ts';
const GLOBALS_FILE = packagePath('cell-globals.d.ts').replaceAll('\\', '/');

const CELL_OPTIONS: TypeScript.CompilerOptions = {
  strict: true,
  useUnknownInCatchVariables: false,
  strictPropertyInitialization: false,
  disableTopLevelAwait: false,
  checkJs: false,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [join(dirname(createRequire(import.meta.url).resolve('@types/node/package.json')), '..')],
  // `TypeResolver` does the resolving. Only under Classic may an inferred type be named by any path in node_modules.
  moduleResolution: ts.ModuleResolutionKind.Classic,
};

/** A cell may leave types out. Switching off `noImplicitAny` instead would make `const rows = []` a `never[]`. */
const isImplicitAny = (code: number): boolean => code >= 7005 && code <= 7053;
/** tslab exports every name of a cell, which clashes with a cell's own `export`. */
const REPEATED_EXPORT = new Set([2323, 2484]);
/** The option that allows `./helper.ts` would forbid the output that tslab needs. */
const TS_EXTENSION = 5097;

/** The user's own modules. Packages are not watched: an install during use would break the program. */
const watched = new Map<string, { stamp: string; notify: TypeScript.FileWatcherCallback }>();

const sys: TypeScript.System = {
  ...ts.sys,
  watchDirectory: () => ({ close: () => {} }),
  watchFile(path, notify) {
    if (isUsersFile(normalize(path))) watched.set(path, { stamp: stampOf(path), notify });
    return { close: () => watched.delete(path) };
  },
  readFile(path, encoding) {
    if (path === GLOBALS_FILE) return CELL_GLOBALS;
    // This compiler predates generic typed arrays, and would read each as `any`.
    return ts.sys.readFile(path, encoding)?.replace(/(\dArray|ClampedArray|DataView)<ArrayBuffer(?:Like)?>/g, '$1');
  },
};

let resolver = new TypeResolver(sys);

/** Tells the converter of packages installed, and the user's modules edited, since it last looked. */
export function noticeEdits(): void {
  resolver = new TypeResolver(sys);
  for (const [path, file] of [...watched]) {
    const stamp = stampOf(path);
    if (stamp === file.stamp) continue;
    file.stamp = stamp;
    file.notify(path, ts.FileWatcherEventKind.Changed);
  }
}

/** tslab ends a cell by exporting its names as the compiler keeps them, with a third underscore before `__dirname`. */
function unescapeExports(path: string, text: string | undefined): string | undefined {
  if (!path.endsWith(CELL_FILE)) return text;
  return text?.replace(/\nexport \{.*\}$/, (line) => line.replace(/([{ ])___/g, '$1__'));
}

type Host = TypeScript.WatchCompilerHost<TypeScript.BuilderProgram>;

const adjustedCompiler = {
  ...ts,
  sys,
  createWatchCompilerHost: (files: string[], options: TypeScript.CompilerOptions, system: TypeScript.System): Host => ({
    ...ts.createWatchCompilerHost(
      [...files, GLOBALS_FILE],
      { ...options, ...CELL_OPTIONS },
      Object.assign(Object.create(system), {
        readFile: (path: string, encoding?: string) => unescapeExports(path, system.readFile(path, encoding)),
      }),
      undefined,
      () => {},
      () => {},
    ),
    resolveModuleNameLiterals: (names, importer) => names.map(({ text }) => resolver.resolve(text, importer)),
    hasInvalidatedResolutions: (path) => path.endsWith(CELL_FILE) || watched.has(path),
  }),
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]): TypeScript.Diagnostic[] {
    // All that follows from a syntax error is noise.
    const [syntaxError] = files.flatMap((file) => program.getSyntacticDiagnostics(file));
    if (syntaxError) return [syntaxError];
    return ts
      .getPreEmitDiagnosticsOfFiles(program, files)
      .filter(({ code }) => !isImplicitAny(code) && !REPEATED_EXPORT.has(code) && code !== TS_EXTENSION);
  },
};

function loadAdjusted(): typeof TslabConverter {
  const compilerModule = requireAsTslab.cache[requireAsTslab.resolve(COMPILER_PACKAGE)]!;
  compilerModule.exports = adjustedCompiler;
  try {
    return requireAsTslab('./converter.js');
  } finally {
    compilerModule.exports = ts;
  }
}

export const { createConverter, isCompleteCode } = loadAdjusted();
