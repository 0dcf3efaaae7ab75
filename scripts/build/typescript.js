import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { build } from 'esbuild';
import { bundleQuickStarts } from './bundles.js';

export async function compileJavaScript() {
  const entryPoints = ['src', 'kernel', 'cli'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts') && !file.split(sep).includes('assembly'))
      .map((file) => join(folder, file)),
  );
  await build({ entryPoints, outdir: 'dist', outbase: '.', format: 'esm', target: 'es2023', logLevel: 'warning' });
  await bundleQuickStarts();
}

/** Writes the declarations. Checking would take three times as long, and is left to `npm run typecheck`. */
export function compileTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.json', '--emitDeclarationOnly', '--noCheck'], {
    stdio: 'inherit',
  });
}
