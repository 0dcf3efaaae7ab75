// samples/v1-site is what release 0.1.0 published of a fall, but for its assets and data files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readManifest } from '#cli/publish/manifest.js';
import { indexPage } from '#cli/publish/pages/index-page.js';
import { notebookPage } from '#cli/publish/pages/notebook-page.js';
import { checkFirstRelease } from '#cli/publish/verify/first-release.js';
import { checkPage } from '#cli/publish/verify/pages.js';
import { readNotebook } from '#kernel/runner/read.js';

const site = 'test/publish/samples/v1-site';
const { manifest } = readManifest(site);
const [published] = manifest.notebooks;
const read = () => readNotebook(join(site, published.notebook));
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("its scripts and versions are held to the release's", () => {
  expect(checkFirstRelease(manifest)).toMatchObject({ problems: [], unchecked: matching(/layout/) });
  const files = { ...manifest.files, 'assets/widgets/page.js': '0', 'assets/more.js': '0' };
  const { problems } = checkFirstRelease({ ...manifest, files, versions: { ...manifest.versions, build: '0' } });
  expect(problems).toEqual(matching(/page.js has been altered/, /more.js is no part/, /versions.build/));
});

test('its pages are checked, although they are made differently now', async () => {
  const page = await notebookPage({ notebook: await read(), published, siblings: ['fall'], provenance: manifest });
  expect(checkPage(site, published.page, page, false).problems).toEqual([]);
  expect(
    checkPage(site, 'index.html', await indexPage(manifest, new Map([['fall', await read()]])), false).problems,
  ).toEqual([]);
  expect(readFileSync(join(site, published.page), 'utf8')).toContain('−0.3036 m/s');
  const other = page.replace('−0.3036 m/s', '−0.3037 m/s');
  expect(checkPage(site, published.page, other, false).problems).toEqual(matching(/-0.3036, but should be -0.3037/));
});
