import { isBuiltin } from 'node:module';
import type TypeScript from '@tslab/typescript-for-tslab';
import { entryPoints, packagePath } from '../package.js';
import { ts } from './compiler.js';

/**
 * Finds an import's types as import-hooks.ts finds its code: `plummet` is this package, whose dependencies
 * stand in for packages that the folder lacks. It remembers what it has seen on disk.
 */
export class TypeResolver {
  // An inferred type may be named by a path that a package does not export, which only the second rule allows.
  private readonly rules = [ts.ModuleResolutionKind.Bundler, ts.ModuleResolutionKind.Node10].map((moduleResolution) => {
    const options = { moduleResolution, resolveJsonModule: true };
    return { options, cache: ts.createModuleResolutionCache(process.cwd(), (path) => path, options) };
  });

  constructor(private readonly files: TypeScript.ModuleResolutionHost) {}

  resolve(name: string, importer: string): TypeScript.ResolvedModuleWithFailedLookupLocations {
    if (isBuiltin(name)) return { resolvedModule: undefined };
    const path = entryPoints.get(name)?.replace(/\.d\.ts$/, '.js') ?? name.replace(/^plummet\//, () => packagePath());
    for (const from of name.startsWith('.') ? [importer] : [importer, packagePath('package.json')]) {
      for (const { options, cache } of this.rules) {
        const { resolvedModule } = ts.resolveModuleName(path, from, options, this.files, cache);
        // As a library, a module is checked but not compiled by tslab.
        if (resolvedModule) return { resolvedModule: { ...resolvedModule, isExternalLibraryImport: true } };
      }
    }
    return { resolvedModule: undefined };
  }
}
