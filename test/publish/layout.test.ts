// The index with a folder's own introduction, and the frame of a page.
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { readManifest } from '#cli/publish/manifest.js';
import { indexPage } from '#cli/publish/pages/index-page.js';
import { checkHashes } from '#cli/publish/verify/hashes.js';
import { checkPage } from '#cli/publish/verify/pages.js';
import { readNotebook } from '#kernel/runner/read.js';
import { plummet, scratchFolder, writeNotebook } from '../kernel/fixtures.js';
import { chromiumPath, eventually, screenshot, useBrowser } from '../widgets/browser.js';

const scratch = scratchFolder();
const [folder, site] = [join(scratch, 'notebooks'), join(scratch, 'site')];

/** A cell that starts with # is Markdown. */
function write(name, cells) {
  const path = writeNotebook(join(folder, name), cells);
  const notebook = JSON.parse(readFileSync(path, 'utf8'));
  notebook.cells = notebook.cells.map((cell) =>
    cell.source.startsWith('#') ? { cell_type: 'markdown', id: cell.id, metadata: {}, source: cell.source } : cell,
  );
  writeFileSync(path, JSON.stringify(notebook));
}

let manifest, log;
beforeAll(async () => {
  mkdirSync(folder);
  for (const file of ['index.md', 'index-sketch.svg']) cpSync(join('notebooks', file), join(folder, file));
  write('10-bounce.ipynb', [
    '# A bounce\n\nHow high does it rise?\n\nThis is no part of the summary.',
    [`const resolution = 'draft';${'\n// a parameter'.repeat(80)}`, 'parameters'],
    `import { compare, md, plot, recorded } from 'plummet';
     const run = await recorded('fsi-rubber22-standard');
     plot.trajectory(run)`,
    'md`The verdict: ${run.quantities.dJump} m.`',
    '## Details',
    ['compare(run)', 'fold-output'],
    'md`<details><summary>More</summary>\n\nFolded by hand.\n\n</details>`',
    "({ [Symbol.for('Jupyter.display')]: () => ({ 'text/html': `<table>${'<tr><td>row'.repeat(40)}</table>` }) })",
    '## The end',
  ]);
  write('9-first.ipynb', ['# First']);
  const { code, stderr } = await plummet(['publish', folder, '--out', site]);
  expect(code, stderr).toBe(0);
  [manifest, log] = [readManifest(site).manifest, stderr];
});

it('lists notebooks in natural order, each with its first paragraph', () => {
  expect(manifest.notebooks.map(({ name, summary }) => [name, summary])).toEqual([
    ['9-first', ''],
    ['10-bounce', 'How high does it rise?'],
  ]);
});

it('seals the introduction and its picture, and reports its dead links', async () => {
  expect(log).toContain('index.html: A link that leads nowhere: 3-ptfe6.ipynb');
  expect(log).not.toMatch(/heading that is not there|cannot be typeset/);
  const executed = new Map();
  for (const { name, notebook } of manifest.notebooks) executed.set(name, await readNotebook(join(site, notebook)));
  const page = await indexPage(manifest, executed);
  expect(checkPage(site, 'index.html', page, true).problems).toEqual([]);
  expect(checkPage(site, 'index.html', page.replace(/ of 1</, ' of 2<'), false).problems).toHaveLength(1);
  expect(await indexPage({ ...manifest, introduction: undefined }, executed)).not.toContain('Glossary');

  const copy = join(scratch, 'copy');
  cpSync(site, copy, { recursive: true });
  appendFileSync(join(copy, manifest.introduction.inputs[0]), ' ');
  expect(checkHashes(copy, manifest)).toEqual([expect.stringContaining('index-sketch.svg has been altered')]);
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const newPage = useBrowser();

  it.each([
    ['light', 1280],
    ['dark', 400],
  ])('the answer comes first, in the %s theme at %i pixels', async (colorScheme, width) => {
    const page = await newPage({ colorScheme, viewport: { width, height: 900 } });
    const fitsWidth = () => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
    const top = async (locator) => (await locator.boundingBox()).y;
    await page.goto(pathToFileURL(join(site, 'index.html')).href);
    await screenshot(page, `index-${colorScheme}`);
    expect(await page.locator('.fall polyline').count()).toBe(2);
    expect(await page.locator('.fall figcaption').innerText()).toMatch(/A bounce.*recorded/);
    expect(await page.locator('.agreement').innerText()).toMatch(
      /The bounce, with experiment\s+Does not agree\s+0 of 1/,
    );
    expect(await page.locator('.prose img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    expect(await fitsWidth()).toBe(true);

    await page.locator('a.title', { hasText: 'A bounce' }).click();
    await eventually(() => page.locator('.plummet-output > img').count()).toBe(0);
    await screenshot(page, `answer-${colorScheme}`);
    expect(await top(page.locator('.computed').first())).toBeLessThan(900);
    expect(await top(page.locator('.note'))).toBeGreaterThan(await top(page.locator('#The-end')));
    expect(await page.locator('.fold table').count()).toBe(3);
    expect(await page.locator('table:visible, .computed details p:visible').count()).toBe(0);
    for (const summary of await page.locator('summary').all()) await summary.click();
    expect(await page.locator('table:visible, .computed details p:visible').count()).toBe(4);
    expect(await fitsWidth()).toBe(true);

    const entry = page.locator('.contents').getByText('Details');
    expect(await entry.isVisible()).toBe(width > 400);
    await page.getByText('Contents').click();
    await entry.click();
    await eventually(() => page.url()).toContain('#Details');
    await eventually(() => entry.isVisible()).toBe(width > 400);
    expect(page.errors).toEqual([]);
  });
});
