import { spawnSync } from 'node:child_process';
import fs, { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from 'plummet';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Destination } from '#cli/publish/destination.js';
import { readManifest, serializeManifest } from '#cli/publish/manifest.js';
import { filesBelow, isWithin } from '#cli/publish/paths.js';
import { scratchFolder } from '../kernel/fixtures.js';

const scratch = scratchFolder();
const freshTarget = () => join(mkdtempSync(join(scratch, 'case-')), 'site');
const { manifest: sample } = readManifest('test/publish/samples/v1');

function stage(target, page, pending = []) {
  const site = new Destination(target, []);
  site.write(page, 'text');
  site.write('manifest.json', serializeManifest({ ...sample, pending, files: site.hashes }));
  return site;
}

function install(target, page, pending) {
  const site = stage(target, page, pending);
  site.install();
  site.close();
}

describe('a destination', () => {
  it("replaces a site's own files and keeps the user's", () => {
    const target = freshTarget();
    install(target, 'old.html');
    mkdirSync(join(target, '.git'));
    for (const file of ['CNAME', '.git/HEAD']) writeFileSync(join(target, file), '');
    install(target, 'new.html');
    expect(filesBelow(target)).toEqual(['.git/HEAD', 'CNAME', 'manifest.json', 'new.html']);
    expect(readdirSync(dirname(target))).toEqual(['site']);
  });

  it("does not overwrite a user's file", () => {
    const target = freshTarget();
    install(target, 'old.html');
    writeFileSync(join(target, 'new.html'), 'mine');
    expect(() => install(target, 'new.html')).toThrow(/would overwrite .*new\.html/);
    expect(readFileSync(join(target, 'new.html'), 'utf8')).toBe('mine');
    expect(existsSync(join(target, 'old.html'))).toBe(true);
  });

  it('guards a finished site, but not an unfinished one', () => {
    const [finished, unfinished] = [freshTarget(), freshTarget()];
    install(finished, 'a.html');
    install(unfinished, 'a.html', ['b']);
    expect([finished, unfinished, freshTarget()].map((target) => stage(target, 'b.html').guarded)).toEqual([
      true,
      false,
      false,
    ]);
  });

  it.each(['thesis.tex', 'manifest.json'])('refuses a folder that holds a foreign %s', (file) => {
    const target = freshTarget();
    mkdirSync(target);
    writeFileSync(join(target, file), '{}');
    expect(() => new Destination(target, [])).toThrow(InputError);
    expect(filesBelow(dirname(target))).toEqual([`site/${file}`]);
  });

  it('refuses a site that holds the notebook to publish', () => {
    const target = freshTarget();
    install(target, 'a.ipynb');
    expect(() => new Destination(target, [join(target, 'a.ipynb')])).toThrow(/folder of its own/);
  });

  it('restores the previous site after a kill in the middle of the swap', () => {
    const target = freshTarget();
    install(target, 'old.html');
    const workspace = join(dirname(target), `.site.publishing-${spawnSync(process.execPath, ['-v']).pid}`);
    mkdirSync(workspace);
    renameSync(target, join(workspace, 'previous'));
    stage(target, 'new.html').close();
    expect(filesBelow(dirname(target))).toEqual(['site/manifest.json', 'site/old.html']);
  });

  it('does not race another publish', () => {
    const target = freshTarget();
    mkdirSync(join(dirname(target), `.site.publishing-${process.ppid}`));
    expect(() => new Destination(target, [])).toThrow(`Process ${process.ppid} is publishing`);
  });
});

describe('a mount point', () => {
  /** As the system does, refuses to rename the folder, or a file across its edge. */
  function mount(isKilledAt = () => false) {
    const target = freshTarget();
    mkdirSync(join(target, 'lost+found'), { recursive: true });
    const rename = fs.renameSync;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (from === target) throw new Error('EBUSY');
      if (isWithin(target, from) !== isWithin(target, to)) throw new Error('EXDEV');
      if (isKilledAt(to)) throw new Error('killed');
      rename(from, to);
    });
    syncBuiltinESMExports();
    onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
    return target;
  }

  it("takes a site, and then another in its place, and keeps the user's files", () => {
    const target = mount();
    install(target, 'old.html');
    writeFileSync(join(target, 'CNAME'), '');
    stage(target, 'failed.html').close();
    expect(filesBelow(target)).toEqual(['CNAME', 'manifest.json', 'old.html']);
    install(target, 'data/new.csv');
    expect(filesBelow(dirname(target))).toEqual(['site/CNAME', 'site/data/new.csv', 'site/manifest.json']);
  });

  it('gets the rest of a site whose move was cut short', () => {
    let fatal;
    const target = mount((to) => to === fatal);
    install(target, 'old.html');
    fatal = join(target, 'manifest.json');
    expect(() => stage(target, 'new.html').install()).toThrow('killed');
    fatal = undefined;
    new Destination(target, []).close();
    expect(filesBelow(target)).toEqual(['manifest.json', 'new.html']);
    expect(Object.keys(readManifest(target).manifest.files)).toEqual(['new.html']);
  });
});

describe('a manifest', () => {
  const read = (content) => {
    const target = freshTarget();
    mkdirSync(target);
    writeFileSync(join(target, 'manifest.json'), content);
    return readManifest(target);
  };

  it('of version 1 opens', () => {
    const { manifest, intact } = readManifest('test/publish/samples/v1');
    expect(intact).toBe(true);
    expect(manifest.notebooks[0].results[0]).toMatchObject({ benchmark: 'stationary', quantity: 'force' });
  });

  it('is refused if it is from a later release, cut short, or leads out of the site', () => {
    expect(() => read(serializeManifest({ ...sample, version: 3 }))).toThrow(/version 3.*Update/);
    expect(() => read(serializeManifest(sample).slice(0, 200))).toThrow(InputError);
    expect(() => read(serializeManifest({ ...sample, files: { '../other': '' } }))).toThrow(/damaged at files/);
  });
});
