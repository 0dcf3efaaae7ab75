// All reaching into tslab is here. It takes no options, so it is loaded against an adjusted compiler.
import { dirname, join } from 'node:path';
import type TypeScript from '@tslab/typescript-for-tslab';
import type * as TslabConverter from 'tslab/dist/converter.js';
import { packagePath } from '../package.js';
import { CELL_GLOBALS } from './cell-globals.js';
import { COMPILER_PACKAGE, requireAsTslab, ts } from './compiler.js';
import { TypeResolver } from './type-resolver.js';

const GLOBALS_FILE = packagePath('cell-globals.d.ts').replaceAll('\\', '/');

const CELL_OPTIONS: TypeScript.CompilerOptions = {
  strict: true,
  useUnknownInCatchVariables: false,
  strictPropertyInitialization: false,
  disableTopLevelAwait: false,
  checkJs: false,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [join(dirname(requireAsTslab.resolve('@types/node/package.json')), '..')],
  // `TypeResolver` does the resolving. Only under Classic may an inferred type be named by any path in node_modules.
  moduleResolution: ts.ModuleResolutionKind.Classic,
};

/** A cell may leave types out. Switching off `noImplicitAny` instead would make `const rows = []` a `never[]`. */
const isImplicitAny = (code: number): boolean => code >= 7005 && code <= 7053;
/** tslab exports every name of a cell, which clashes with a cell's own `export`. */
const REPEATED_EXPORT = new Set([2323, 2484]);

/** The user's own modules. Packages are not watched: an install during use would break the program. */
const watched = new Map<string, { modified: number | undefined; notify: TypeScript.FileWatcherCallback }>();
const modifiedTime = (path: string): number | undefined => ts.sys.getModifiedTime?.(path)?.getTime();

const sys: TypeScript.System = {
  ...ts.sys,
  watchDirectory: () => ({ close: () => {} }),
  watchFile(path, notify) {
    if (/(?<!\.d)\.m?ts$/.test(path)) watched.set(path, { modified: modifiedTime(path), notify });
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
    const modified = modifiedTime(path);
    if (modified === file.modified) continue;
    file.modified = modified;
    file.notify(path, ts.FileWatcherEventKind.Changed);
  }
}

type Host = TypeScript.WatchCompilerHost<TypeScript.BuilderProgram>;

const adjustedCompiler = {
  ...ts,
  sys,
  createWatchCompilerHost: (files: string[], options: TypeScript.CompilerOptions, system: TypeScript.System): Host => ({
    ...ts.createWatchCompilerHost(
      [...files, GLOBALS_FILE],
      { ...options, ...CELL_OPTIONS },
      system,
      undefined,
      () => {},
      () => {},
    ),
    resolveModuleNameLiterals: (names, importer) => names.map(({ text }) => resolver.resolve(text, importer)),
    hasInvalidatedResolutions: (path) => path.endsWith('__tslab__.ts'),
  }),
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]): TypeScript.Diagnostic[] {
    // All that follows from a syntax error is noise.
    const [syntaxError] = files.flatMap((file) => program.getSyntacticDiagnostics(file));
    if (syntaxError) return [syntaxError];
    return ts
      .getPreEmitDiagnosticsOfFiles(program, files)
      .filter(({ code }) => !isImplicitAny(code) && !REPEATED_EXPORT.has(code));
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
