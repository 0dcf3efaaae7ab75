import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '#kernel/package.js';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../scripts/chromium.js';
import { timeCommand } from './processes.js';
import { median, ratioWithSpread, rounded, table } from './report.js';

const VISCOSITIES = ['0.009', '0.01', '0.011', '0.012'];
/** A reader's time to find the form, and to look at each answer. */
const PAUSE_MILLISECONDS = 1500;

/** From a changed viscosity to the answer, on a published page of this checkout and of another. */
export async function compareForms(rounds: number, other: string | undefined): Promise<string> {
  if (!other) throw new Error('The part form needs --against, a built checkout of the release.');
  const folder = mkdtempSync(join(tmpdir(), 'plummet-bench-'));
  const browser = await launchChromium();
  try {
    const pages = [other, packagePath()].map((root, side) => publishForm(root, join(folder, String(side))));
    const times: number[][][] = [[], []];
    for (let round = 0; round < rounds; round++)
      for (const [side, page] of pages.entries()) times[side].push(await answerTimes(browser, page));
    const row = (answer: string, pick: (seconds: number[]) => number): Record<string, string> => {
      const [then, now] = times.map((byRound) => byRound.map(pick));
      return { answer, 'time [s]': rounded(median(now)), 'times as fast': ratioWithSpread(then, now) };
    };
    return table([row('first', ([first]) => first), row('later', (seconds) => median(seconds.slice(1)))]);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

function publishForm(root: string, folder: string): string {
  const source = "import { cases, view } from 'plummet';\nview.form(cases.rubber22)";
  const cells = [{ cell_type: 'code', id: 'form', metadata: {}, execution_count: null, outputs: [], source }];
  const [notebooks, site] = [join(folder, 'notebooks'), join(folder, 'site')];
  mkdirSync(notebooks, { recursive: true });
  writeFileSync(join(notebooks, 'form.ipynb'), JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: {}, cells }));
  timeCommand(root, ['publish', notebooks, '--out', site]);
  return pathToFileURL(join(site, 'form.html')).href;
}

async function answerTimes(browser: Browser, url: string): Promise<number[]> {
  const page = await browser.newPage();
  await page.goto(url);
  const input = page.getByLabel('Dynamic viscosity', { exact: true });
  await input.hover();
  const seconds = [];
  for (const viscosity of VISCOSITIES) {
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    seconds.push(await input.evaluate(timeAnswer, viscosity));
  }
  await page.close();
  return seconds;
}

/** Runs in the page. */
async function timeAnswer(input: HTMLInputElement, value: string): Promise<number> {
  const shown = (): string | null | undefined => document.querySelector('data[title="vStar"]')?.getAttribute('value');
  const [before, began] = [shown(), performance.now()];
  input.value = value;
  input.dispatchEvent(new Event('input', { bubbles: true }));
  while (!shown() || shown() === before) await new Promise((resolve) => setTimeout(resolve, 4));
  return (performance.now() - began) / 1000;
}
