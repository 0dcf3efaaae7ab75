// Loading some three hundred modules would take as long as a fall does. So the program with its command `solve`, and
// the solving threads, are bundled, each over its own file in dist.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const ENTRIES = ['cli/main.ts', 'src/runs/workers/worker.ts', 'src/runs/workers/helper.ts'];

/** For the CommonJS packages among them. Piscina finds the script of its threads beside its own entry. */
const REQUIRE = `import { createRequire as requireAt } from 'node:module';
const require = requireAt(import.meta.url), piscinaEntry = () => require.resolve('piscina');`;

export function bundleQuickStarts() {
  return Promise.all(ENTRIES.map(bundle));
}

async function bundle(entry) {
  const [outdir, name] = [join('dist', dirname(entry)), basename(entry, '.ts')];
  for (const file of readdirSync(outdir)) if (file.startsWith(`${name}.part-`)) rmSync(join(outdir, file));
  await build({
    entryPoints: [entry],
    outdir,
    chunkNames: `${name}.part-[hash]`,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    minifySyntax: true,
    platform: 'node',
    format: 'esm',
    target: 'es2023',
    banner: entry.startsWith('cli') ? { js: REQUIRE } : {},
    plugins: [inPlace(outdir)],
    logLevel: 'warning',
  });
}

/**
 * Bundled modules still find files from their own places in dist, and share the classes of errors with the rest.
 * The other commands stay where they are.
 */
function inPlace(outdir) {
  const placeOf = (source) =>
    `./${relative(outdir, join('dist', relative('.', source)))}`.replaceAll(sep, '/').replace(/\.ts$/, '.js');
  return {
    name: 'in-place',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\/errors\.js$/ }, ({ path, resolveDir }) =>
        resolve(resolveDir, path) === resolve('src/errors.js')
          ? { path: placeOf('src/errors.ts'), external: true }
          : undefined,
      );
      onResolve({ filter: /^\.\/commands\// }, ({ path, kind }) =>
        kind === 'dynamic-import' && !path.endsWith('/solve.js') ? { path, external: true } : undefined,
      );
      onLoad({ filter: /piscina.dist.index\.js$/ }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replace('__dirname', "piscinaEntry(), '..'"),
      }));
      onLoad({ filter: /\.ts$/ }, ({ path }) => ({
        contents: readFileSync(path, 'utf8').replaceAll(
          'import.meta.url',
          `new URL('${placeOf(path)}', import.meta.url).href`,
        ),
        loader: 'ts',
      }));
    },
  };
}
