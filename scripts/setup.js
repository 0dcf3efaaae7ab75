// Readies a checkout: installs the node modules and builds, each only if something has changed.
// With --tests it also makes .venv. With --site, a checkout that lacks modules gets only what publishing needs.
// It prints to standard error only, since `npm pack` runs it.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installAllModules, installSiteModules, modulesAreCurrent } from './setup/modules.js';
import { read, run } from './setup/support.js';

const BUILD_INPUTS = [
  'src',
  'kernel',
  'cli',
  'widgets',
  'scripts',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
const BUILD_STAMP = join('dist', '.built');

function fingerprint(path, hash) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || /\.generated\.ts$|node_modules$/.test(path)) return hash;
  if (stats.isFile()) return hash.update(`${path} ${stats.size} ${stats.mtimeMs}\n`);
  return readdirSync(path).reduce((all, name) => fingerprint(join(path, name), all), hash);
}

function build(...steps) {
  // tsc trusts its record of what it has written, even when dist has been deleted.
  if (!existsSync(BUILD_STAMP)) rmSync(join('.cache', 'library.tsbuildinfo'), { force: true });
  rmSync(BUILD_STAMP, { force: true });
  run('Building', process.execPath, [join('scripts', 'build.js'), ...steps]);
}

function buildIfChanged() {
  const sources = BUILD_INPUTS.reduce((hash, path) => fingerprint(path, hash), createHash('sha256')).digest('hex');
  if (read(BUILD_STAMP) === sources) return;
  build();
  writeFileSync(BUILD_STAMP, sources);
}

async function preparePython() {
  const { ensureEnvironment, LAB_REQUIREMENTS } = await import('../dist/cli/installation/python.js');
  ensureEnvironment([...LAB_REQUIREMENTS, ...read(join('test', 'requirements.txt')).match(/^[\w-]+==\S+/gm)]);
}

try {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  if (modulesAreCurrent()) buildIfChanged();
  else if (process.argv.includes('--site')) {
    installSiteModules();
    build('wasm', 'js', 'page', 'types');
  } else {
    installAllModules();
    buildIfChanged();
  }
  if (process.argv.includes('--tests')) await preparePython();
} catch (error) {
  console.error(`plummet: ${error.message}`);
  process.exitCode = 1;
}
