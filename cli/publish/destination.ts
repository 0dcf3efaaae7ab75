import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../src/errors.js';
import { rename } from '../../src/runs/atomic.js';
import { sha256 } from '../../src/runs/cache/entry.js';
import { KIT } from './kit/kit.js';
import { MANIFEST_FILE, readManifest, type Manifest } from './manifest.js';
import { filesBelow, isWithin, LOST_AND_FOUND } from './paths.js';

/**
 * Where a site goes. It is written in a hidden folder beside its place and then swapped in by renaming,
 * so that a failure or a kill at any moment leaves the previous site whole. A mount point cannot be renamed, so there
 * the hidden folder lies inside, and its files are moved into place one by one once they are all written.
 */
export class Destination {
  readonly target: string;
  /** Whether a finished site stands at the target, which has to stay until its successor is finished too. */
  readonly guarded: boolean;
  readonly hashes: Record<string, string> = {};
  private readonly workspace: string;
  private readonly inPlace: boolean;
  private installed = false;

  /** `sources` are the notebooks, which must not be swept away with the site they lie in. */
  constructor(out: string, sources: string[]) {
    this.target = existsSync(out) ? realpathSync(out) : resolve(out);
    if ([process.cwd(), ...sources].some((path) => isWithin(this.target, realpathSync(path)))) {
      throw new InputError(
        `${out} holds the working folder or a notebook to publish. Give the site a folder of its own.`,
      );
    }
    const prefix = `.${basename(this.target)}.publishing-`;
    for (const parent of [dirname(this.target), this.target]) clearAbandoned(this.target, parent, prefix);
    this.guarded = previousSite(this.target)?.pending.length === 0;
    const beside = join(dirname(this.target), prefix + process.pid);
    this.inPlace = existsSync(this.target) && !canSwap(this.target, beside);
    this.workspace = this.inPlace ? join(this.target, prefix + process.pid) : beside;
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw new InputError(`Cannot write to ${out}: ${(error as Error).message}. Choose another --out.`);
    }
  }

  /** Where the new site is just now. */
  get folder(): string {
    return this.installed ? this.target : join(this.workspace, 'next');
  }

  /** A reader never meets half a file. */
  write(path: string, content: string | Uint8Array): void {
    const [partial, file] = [join(this.workspace, 'partial'), join(this.folder, path)];
    writeFileSync(partial, content);
    mkdirSync(dirname(file), { recursive: true });
    rename(partial, file);
    if (path !== MANIFEST_FILE) this.hashes[path] = sha256(content);
  }

  /** Puts the new site in the target's place. Later writes go straight there. */
  install(): void {
    if (this.installed) return;
    if (this.inPlace) {
      this.addedFiles();
      rename(this.folder, join(this.workspace, 'ready'));
      moveIn(join(this.workspace, 'ready'), this.target);
    } else {
      if (existsSync(this.target)) {
        const options = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true };
        for (const file of this.addedFiles()) cpSync(join(this.target, file), join(this.folder, file), options);
        rename(this.target, join(this.workspace, 'previous'));
      }
      rename(this.folder, this.target);
    }
    this.installed = true;
  }

  close(): void {
    removeWorkspace(this.workspace, this.target);
  }

  /** What the user has added to the previous site, such as a CNAME file or a repository. It stays with the new one. */
  private addedFiles(): string[] {
    const listed = previousSite(this.target)?.files ?? {};
    const added = filesBelow(this.target, MANIFEST_FILE, KIT.modules, LOST_AND_FOUND, basename(this.workspace)).filter(
      (file) => !Object.hasOwn(listed, file),
    );
    const clash = added.find((file) => existsSync(join(this.folder, file)));
    if (clash === undefined) return added;
    throw new InputError(
      `The new site would overwrite ${join(this.target, clash)}, which is not its own. Move it away.`,
    );
  }
}

/** Whether a folder can be made beside the target, and a file be renamed from there into it, as it cannot into a mount. */
function canSwap(target: string, beside: string): boolean {
  const probe = join(target, basename(beside));
  try {
    mkdirSync(beside);
    rename(beside, probe);
    return true;
  } catch {
    return false;
  } finally {
    for (const folder of [beside, probe]) if (existsSync(folder)) rmSync(folder, { recursive: true });
  }
}

/** Replaces a site's files by those of a complete one. The manifest goes last, so this can be taken up after a kill. */
function moveIn(ready: string, target: string): void {
  if (!existsSync(join(ready, MANIFEST_FILE))) return;
  const { files } = readManifest(ready).manifest;
  const previous = existsSync(join(target, MANIFEST_FILE)) ? readManifest(target).manifest.files : {};
  // Only what lies in the folder itself goes: a link in it is not followed.
  for (const file of filesBelow(target, KIT.modules, LOST_AND_FOUND)) {
    if (Object.hasOwn(previous, file) && !Object.hasOwn(files, file)) rmSync(join(target, file));
  }
  for (const file of [...filesBelow(ready, MANIFEST_FILE), MANIFEST_FILE]) {
    mkdirSync(dirname(join(target, file)), { recursive: true });
    rename(join(ready, file), join(target, file));
  }
}

/** The manifest at the target; undefined if there is nothing there. Throws for anything that is not a site. */
function previousSite(target: string): Manifest | undefined {
  if (!existsSync(target)) return undefined;
  if (!statSync(target).isDirectory()) throw new InputError(`${target} is a file. Give --out a folder.`);
  if (readdirSync(target).every((name) => name.startsWith('.') || name === LOST_AND_FOUND)) return undefined;
  try {
    return readManifest(target).manifest;
  } catch (error) {
    const cause = existsSync(join(target, MANIFEST_FILE)) ? ` ${(error as Error).message}` : '';
    throw new InputError(
      `${target} is not empty and is not a site that Plummet published, so it stays as it is.${cause} Choose a new or empty folder.`,
    );
  }
}

/** Tidies up after a publish that was killed, and refuses to race one that still runs. */
function clearAbandoned(target: string, parent: string, prefix: string): void {
  const names = statSync(parent, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(parent) : [];
  for (const name of names.filter((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)))) {
    const pid = Number(name.slice(prefix.length));
    if (pid !== process.pid && isRunning(pid)) {
      throw new InputError(
        `Process ${pid} is publishing to ${target}. Wait for it; if it is not, delete ${join(parent, name)}.`,
      );
    }
    removeWorkspace(join(parent, name), target);
  }
}

function removeWorkspace(workspace: string, target: string): void {
  const previous = join(workspace, 'previous');
  // A swap that got only halfway.
  if (existsSync(previous) && !existsSync(target)) rename(previous, target);
  moveIn(join(workspace, 'ready'), target);
  rmSync(workspace, { recursive: true, force: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
