import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { create, list } from 'tar';
import { packagePath } from '../../../kernel/package.js';
import { filesBelow, isHidden } from '../paths.js';

/** By path within the package. */
export type PackageFiles = Map<string, Buffer>;

/** What decides results and pages. Types and the JupyterLab extension do not, and a first `npm start` builds no extension. */
const DECISIVE = /^(package\.json$|data\/|cli\/|dist\/(?!labextension\/)(?!.*\.d\.ts$))/;
const MOST_UNPACKED_BYTES = 500e6;

/** This installation as `npm pack` writes it, without needing npm or building again. */
export function packInstallation(): Promise<Buffer> {
  const options = { cwd: packagePath(), prefix: 'package', gzip: true, portable: true, follow: true };
  return buffer(create({ ...options, mtime: new Date('2000-01-01') }, installedFiles()));
}

export function unpack(file: string): PackageFiles {
  const files: PackageFiles = new Map();
  let bytes = 0;
  list({
    file,
    sync: true,
    strict: true,
    onReadEntry(entry) {
      if ((bytes += entry.size) > MOST_UNPACKED_BYTES) throw new Error('it is far too large');
      const chunks: Buffer[] = [];
      entry.on('data', (chunk) => chunks.push(chunk));
      entry.on('end', () => files.set(entry.path.replace(/^[^/]*\//, ''), Buffer.concat(chunks)));
    },
  });
  return files;
}

/** Tells apart builds that share a version number: that of a packed package, or else this installation's. */
export function buildOf(packed?: PackageFiles): string {
  const hash = createHash('sha256');
  for (const file of (packed ? [...packed.keys()] : installedFiles()).filter((file) => DECISIVE.test(file)).sort()) {
    const content = packed?.get(file) ?? readFileSync(packagePath(file));
    hash.update(`${file}\n${content.length}\n`).update(content);
  }
  return hash.digest('hex').slice(0, 32);
}

/** What git prints in Plummet's own checkout; undefined for an installed package. */
export function git(...args: string[]): string | undefined {
  // Without this test, git would report on a user's repository that merely contains the package.
  if (!existsSync(packagePath('.git'))) return undefined;
  try {
    return execFileSync('git', args, { cwd: packagePath(), encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
  } catch {
    return undefined;
  }
}

function installedFiles(): string[] {
  const { files } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { files: string[] };
  const tracked = git('ls-files', '-z', 'notebooks')?.split('\0');
  const isInstalled = basename(dirname(packagePath())) === 'node_modules';
  // In a clone, users keep their own notebooks and measurements beside ours, and those must not be published unasked.
  const isOurs = (file: string): boolean =>
    !file.startsWith('notebooks/') ||
    (tracked?.includes(file) ?? (isInstalled || /^notebooks\/\d+-[^/]+\.ipynb$/.test(file)));
  return ['package.json', 'README.md', 'LICENSE', ...files]
    .filter((path) => existsSync(packagePath(path)))
    .flatMap((path) =>
      statSync(packagePath(path)).isFile() ? [path] : filesBelow(packagePath(path)).map((file) => `${path}/${file}`),
    )
    .filter((file) => !isHidden(file) && isOurs(file));
}
