import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tableFromIPC } from 'apache-arrow';
import { beforeAll, describe, expect, it } from 'vitest';
import { readManifest } from '#cli/publish/manifest.js';
import { filesBelow } from '#cli/publish/paths.js';
import { checkHashes } from '#cli/publish/verify/hashes.js';
import { verify } from '#cli/publish/verify/verify.js';
import { plummet, scratchFolder, writeNotebook } from '../kernel/fixtures.js';
import { chromiumPath, eventually, screenshot, useBrowser } from '../widgets/browser.js';
import { replaceIn, reseal } from './tampering.js';

const scratch = scratchFolder();
const site = join(scratch, 'site');
const env = { PLUMMET_CACHE_DIR: join(scratch, 'cache') };
const cli = (...args) => plummet(args, { cwd: scratch, env });
const MARKUP = '</script><img src=x onerror=alert(1)>';

function write(path, content) {
  mkdirSync(dirname(join(scratch, path)), { recursive: true });
  writeFileSync(join(scratch, path), content);
}

/** A user's project: a notebook, and files beside it and above it. */
function writeProject() {
  write('project/speeds.txt', '0.25');
  write('project/work/helper.mjs', 'export const twice = (x) => 2 * x;');
  write('project/work/.env', 'private');
  write('project/work/unread.txt', '');
  write('project/work/rig.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  const path = writeNotebook(join(scratch, 'project/work/my ball.ipynb'), [
    ['const factor = 1;', 'parameters'],
    `import { existsSync, readFileSync, writeFileSync } from 'node:fs';
     import { cases, compare, md, plot, solve, view } from 'plummet';
     import { twice } from './helper.mjs';
     if (existsSync('.env')) readFileSync('.env');
     writeFileSync('made.txt', '1');
     console.log('speed', twice(factor * Number(readFileSync('../speeds.txt', 'utf8'))) * Number(readFileSync('made.txt')));`,
    `const run = await solve(cases.stationary, { resolution: 'draft' });
     display(run);
     console.error(run.origin);
     compare(run)`,
    `const name = ${JSON.stringify(MARKUP)};
     display(compare(await solve(cases.stationary.with({ name, inflowSpeed: 0.001 }), { resolution: 'draft' })));
     display(md\`The case \${name} has $F_z$ = \${run.quantities.force} N.\`);
     plot.lines([{ x: 1, [name]: 2.5 }, { x: 2, [name]: 3.75 }], { x: 'x', y: name })`,
    'view.flow(run)',
    `({ [Symbol.for('Jupyter.display')]: () => ({
       'application/vnd.vegalite.v5+json': { mark: 'bar', data: { values: [{ a: 7 }] }, encoding: { x: { field: 'a' } } },
     }) })`,
    ['throw new Error(name)', 'raises-exception'],
    ['Math.random()', 'varies'],
  ]);
  const notebook = JSON.parse(readFileSync(path, 'utf8'));
  const source = `# My ball\n\n[Notes](unlinked.txt) It obeys $m \\dot V = F$. ![Rig](rig.svg) <b class="contents" style="position:fixed;inset:0">Cover</b> ![Logo](https://example.org/logo.png)\n\n$$${'x + '.repeat(40)}1$$`;
  notebook.cells.unshift({ cell_type: 'markdown', id: 'title', metadata: {}, source });
  writeFileSync(path, JSON.stringify(notebook));
  return path;
}

function copyOfSite(name) {
  cpSync(site, join(scratch, name), { recursive: true });
  return join(scratch, name);
}

let published, log;
beforeAll(async () => {
  const { code, stderr } = await cli('publish', writeProject(), '--set', 'factor=3', '--out', 'site');
  expect(code, stderr).toBe(0);
  [published, log] = [readManifest(site).manifest.notebooks[0], stderr];
  rmSync(join(scratch, 'project'), { recursive: true });
});

describe("publishing a user's notebook", () => {
  it('records its parameters and results', () => {
    expect(published).toMatchObject({ title: 'My ball', parameters: { factor: '3' }, overrides: { factor: 3 } });
    expect(published.results.map(({ benchmark }) => benchmark)).toEqual(['stationary', null]);
    expect(readFileSync(join(site, published.notebook), 'utf8')).toContain('speed 1.5');
  });

  it('copies just the files that it read, and says which it left out', () => {
    expect(filesBelow(join(site, 'inputs/my ball'))).toEqual(['speeds.txt', 'work/helper.mjs', 'work/rig.svg']);
    expect(log).toMatch(/\.env, which is NOT published/);
  });

  it('reports what leads nowhere', () => {
    expect(log.match(/Warning: .*/g)).toEqual([
      'Warning: my ball.html: A link that leads nowhere: unlinked.txt',
      'Warning: my ball.html: A picture that the site does not hold: https://example.org/logo.png',
    ]);
  });

  it('adds what it takes to run it again, and names no registry', () => {
    const read = (file) => readFileSync(join(site, file), 'utf8');
    const { packages } = JSON.parse(read('rerun/package-lock.json'));
    expect(Object.values(packages).flatMap(({ resolved }) => resolved ?? [])).toEqual([
      expect.stringMatching(/^file:plummet-.*tgz$/),
    ]);
    expect(['zod', 'vitest'].map((name) => `node_modules/${name}` in packages)).toEqual([true, false]);
    expect(read('CITATION.cff')).toMatch(/^cff-version: 1.2.0[^]*title: "My ball"[^]*doi: 10.1063/);
    expect(read('rerun.html')).toContain('npm ci');
  });

  it("writes each figure's data as Arrow and CSV", () => {
    const { arrow, csv } = published.data.find(({ table }) => table === 'curves');
    expect([...tableFromIPC(readFileSync(join(site, arrow))).getChildAt(2)]).toEqual([2.5, 3.75]);
    expect(readFileSync(join(site, csv), 'utf8')).toMatch(/,1,2\.5\n.*,2,3\.75\n$/);
  });

  it('draws a Vega-Lite chart of its own, and keeps its data', () => {
    const { cell, csv } = published.data.find(({ table }) => table === 'values');
    const { outputs } = JSON.parse(readFileSync(join(site, published.notebook), 'utf8')).cells[cell - 1];
    expect(outputs[0].data['image/svg+xml']).toContain('mark-rect');
    expect(readFileSync(join(site, csv), 'utf8')).toBe('a\n7\n');
  });

  it('leaves the previous site whole when a notebook fails', async () => {
    const before = readFileSync(join(site, 'manifest.json'), 'utf8');
    const notebook = writeNotebook(join(scratch, 'broken.ipynb'), ['throw new Error("no good")']);
    const { code, stderr } = await cli('publish', notebook, '--out', 'site');
    expect([code, stderr]).toEqual([1, expect.stringContaining('no good')]);
    expect(readFileSync(join(site, 'manifest.json'), 'utf8')).toBe(before);
    expect(checkHashes(site, readManifest(site).manifest)).toEqual([]);
    expect(readdirSync(scratch).filter((name) => name.includes('publishing'))).toEqual([]);
  });

  it('refuses two notebooks of one name before it writes anything', async () => {
    const notebook = writeNotebook(join(scratch, 'twice.ipynb'), ['1']);
    const { code, stderr } = await cli('publish', notebook, notebook, '--out', 'other');
    expect([code, stderr]).toEqual([2, expect.stringContaining('would share the page')]);
    expect(existsSync(join(scratch, 'other'))).toBe(false);
  });
});

describe('verify', () => {
  const quietly = async (folder, options) =>
    (await verify(folder, { tolerance: 1e-6, report: () => {}, ...options })).problems;

  it('passes a fresh site, without its project or the cache, and says that it runs code', async () => {
    rmSync(env.PLUMMET_CACHE_DIR, { recursive: true });
    const { code, stderr } = await cli('verify', 'site');
    expect(code, stderr).toBe(0);
    expect(stderr).toMatch(
      /will now run the site's code[^]*Tolerances: 1e-6[^]*numbers agree.*allowed[^]*Not checked.*\n.*"varies": 9/,
    );
    expect(existsSync(env.PLUMMET_CACHE_DIR)).toBe(false);
  });

  it('names altered, missing and added files, and then runs nothing', async () => {
    const copy = copyOfSite('damaged');
    appendFileSync(join(copy, published.page), ' ');
    rmSync(join(copy, published.inputs[0]));
    writeFileSync(join(copy, 'extra.html'), '');
    replaceIn(join(copy, 'manifest.json'), '"factor": 3', '"factor": 4');
    const { code, stderr } = await cli('verify', copy);
    expect(code).toBe(1);
    for (const name of [
      'my ball.html has been altered',
      'speeds.txt is missing',
      'extra.html',
      'manifest.json has been altered',
    ]) {
      expect(stderr).toContain(name);
    }
    expect(stderr).not.toContain('Running');
  });

  it('follows no link out of the site', async () => {
    const copy = copyOfSite('linked');
    rmSync(join(copy, 'inputs'), { recursive: true });
    symlinkSync(join(site, 'inputs'), join(copy, 'inputs'), 'junction');
    expect(await quietly(copy)).toEqual([expect.stringMatching(/^inputs is a link/)]);
  });

  it('names each alteration even when the hashes were renewed, which --hashes-only cannot', async () => {
    const copy = copyOfSite('resealed');
    const { csv } = published.data.find(({ table }) => table === 'curves');
    replaceIn(join(copy, published.notebook), 'speed 1.5', 'speed 1.7');
    replaceIn(join(copy, published.page), 'speed 1.5', 'speed 1.6');
    replaceIn(join(copy, csv), '3.75', '3.76');
    appendFileSync(join(copy, 'assets/widgets/page.js'), ';');
    reseal(copy, (manifest) => {
      manifest.notebooks[0].results[0].value *= 1.01;
      Object.assign(manifest.versions, { build: 'another', 'markdown-it': '1.0.0' });
    });

    expect(await quietly(copy, { hashesOnly: true })).toEqual([]);
    expect(await quietly(copy)).toEqual(
      [
        /^assets\/widgets\/page.js has been altered/,
        /^manifest.json: versions.markdown-it is 1.0.0/,
        /^manifest.json: versions.build is another/,
        /^index\.html is not what/,
        /^rerun\.html is not what/,
        /cell 3: the number after "speed" was published as 1.7, but is now 1.5/,
        /curves\.csv: .* in row 2 was published as 3.76, but its notebook has 3.75/,
        /^manifest\.json.*value in row 1 \(force\)/,
        /^my ball\.html is not what.*speed" was published as 1.6, but should be 1.7/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const newPage = useBrowser();

  it.each([
    ['light', 1000],
    ['dark', 375],
  ])('pages work offline in the %s theme at %i pixels, and markup stays text', async (colorScheme, width) => {
    const page = await newPage({ colorScheme, viewport: { width, height: 800 } });
    const fitsWidth = () => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
    await page.goto(pathToFileURL(join(site, 'index.html')).href);
    await page.getByText('Every case and method').click();
    expect(await page.locator('.scorecard').innerText()).toMatch(
      /ALE\s+force\s+draft computed\s+[\d.]+\s%[^]*not reproduced/,
    );
    expect(await fitsWidth()).toBe(true);

    await page.getByRole('link', { name: 'My ball' }).click();
    await eventually(() => page.locator('.plummet-output canvas').count()).toBeGreaterThan(0);
    await eventually(() => page.locator('.plummet-output > img').count()).toBe(0);
    await screenshot(page, `published-${colorScheme}`);
    expect(await page.locator('[role=math] svg').count()).toBe(3);
    expect(await page.getByAltText('Rig').evaluate((image) => image.naturalWidth)).toBe(9);
    for (const part of ['.computed', '.plummet-comparison:has-text("not a case")', 'pre.stderr:has-text("Error")']) {
      expect(await page.locator(part).innerText()).toContain(MARKUP);
    }
    expect(
      await page
        .getByText('Cover')
        .first()
        .evaluate((node) => getComputedStyle(node).position),
    ).toBe('static');
    expect(await page.locator('img[src=x]').count()).toBe(0);
    expect(await fitsWidth()).toBe(true);
    const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(background === 'rgb(255, 255, 255)').toBe(colorScheme === 'light');
    expect(page.requested.filter((url) => !/^(file|data|blob):/.test(url))).toEqual([]);
    expect(page.errors).toEqual([]);
  });
});
