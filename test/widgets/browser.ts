import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { VIEW_MIME } from '#src/views/format.js';
import { chromiumPath, launchChromium } from '../../scripts/chromium.js';

export { chromiumPath };

const PATIENCE = 120_000;

/** Waits for something to become true, however busy the machine is. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 200 });

/** One Chromium for a file's tests. Each page lists its errors and its requests. */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1000, height: 900 }, ...options });
    const [errors, requests] = [[], []];
    page.setDefaultTimeout(PATIENCE);
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    return Object.assign(page, { errors, requested: requests });
  };
}

/** A page of outputs as `plummet publish` writes them, with no styles but the widgets' own. */
export function writePage(folder, bundles) {
  const asset = (name) => pathToFileURL(packagePath('dist', 'widgets', name));
  const outputs = bundles.map((bundle) => {
    const json = JSON.stringify({ [VIEW_MIME]: bundle[VIEW_MIME] }).replaceAll('<', '\\u003c');
    return `<div class="plummet-output"><script type="application/json">${json}</script><p>Picture</p></div>`;
  });
  const head = `<meta charset="utf-8"><link rel="stylesheet" href="${asset('page.css')}"><script defer src="${asset('page.js')}"></script>`;
  writeFileSync(join(folder, 'page.html'), `<!doctype html>${head}${outputs.join('')}`);
  return pathToFileURL(join(folder, 'page.html')).href;
}

/** How many colours a canvas has, its top left one, and a checksum. */
export function pixelsOf(canvas) {
  return canvas.evaluate((node) => {
    const pixels = new Uint32Array(node.getContext('2d').getImageData(0, 0, node.width, node.height).data.buffer);
    const colours = new Set();
    let checksum = 0;
    for (let at = 0; at < pixels.length; at += 13) {
      colours.add(pixels[at]);
      checksum = (checksum * 31 + pixels[at]) | 0;
    }
    return { colours: colours.size, corner: pixels[0] & 0xffffff, checksum };
  });
}

/** Acts, and waits until a canvas has settled on another picture. */
export async function expectRedraw(canvas, act) {
  const sharp = canvas.and(canvas.page().locator(':not([aria-busy=true])'));
  const before = (await pixelsOf(sharp)).checksum;
  await act();
  await eventually(async () => (await pixelsOf(sharp)).checksum).not.toBe(before);
}

/** Kept in .cache/screenshots, to be looked at. */
export function screenshot(target, name) {
  const folder = packagePath('.cache', 'screenshots');
  mkdirSync(folder, { recursive: true });
  return target.screenshot({ path: join(folder, `${name}.png`) });
}
