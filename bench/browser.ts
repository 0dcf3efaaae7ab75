import { packagePath } from '#kernel/package.js';
import type { Browser, Page } from 'playwright-core';
import { cases, solve, type Case } from 'plummet';
import { launchChromium } from '../scripts/chromium.js';
import { median, ratioWithSpread, rounded, table } from './report.js';

const WARM_UPS = 3;

interface Timing {
  seconds: number;
  cpuSeconds: number;
  /** The ball's last velocity. */
  velocity: number;
}

/** A `draft` fall in the worker of a published page and in Node's, in turn, both warm. */
export async function compareBrowser(rounds: number): Promise<string> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ path: packagePath('dist', 'widgets', 'solver.js') });
    const rows = [];
    for (const name of ['rubber22', 'ptfe6'] as const) {
      const pairs: [Timing, Timing][] = [];
      for (let round = 0; round < WARM_UPS + rounds; round++) {
        pairs.push([await inChromium(browser, page, cases[name]), await inNode(cases[name])]);
      }
      rows.push({ '`draft`': name, ...summary(pairs.slice(WARM_UPS)) });
    }
    return `${table(rows)}\n\nChromium ${browser.version()}.`;
  } finally {
    await browser.close();
  }
}

function summary(pairs: [Timing, Timing][]): Record<string, string> {
  const series = (key: keyof Timing): [number[], number[]] => [
    pairs.map(([a]) => a[key]),
    pairs.map(([, b]) => b[key]),
  ];
  const [chromium, node] = series('cpuSeconds');
  return {
    'Chromium, CPU s': rounded(median(chromium)),
    'Node, CPU s': rounded(median(node)),
    'ratio of CPU times': ratioWithSpread(chromium, node),
    'ratio of wall times': ratioWithSpread(...series('seconds')),
    'relative difference in velocity': Math.max(
      ...pairs.map(([a, b]) => Math.abs(a.velocity / b.velocity - 1)),
    ).toExponential(0),
  };
}

async function inNode(setup: Case): Promise<Timing> {
  const before = process.cpuUsage();
  const { seconds, trajectory } = await solve(setup, { resolution: 'draft', frames: 0, cache: false });
  const { user, system } = process.cpuUsage(before);
  return { seconds, cpuSeconds: (user + system) / 1e6, velocity: trajectory.getChild('velocity')!.at(-1) };
}

async function inChromium(browser: Browser, page: Page, setup: Case): Promise<Timing> {
  const before = await rendererSeconds(browser);
  const result = await page.evaluate(solveInWorker, { case: setup, method: 'ale', resolution: 'draft' });
  return { ...result, cpuSeconds: (await rendererSeconds(browser)) - before };
}

/** Runs in the page. */
function solveInWorker(request: object): Promise<Omit<Timing, 'cpuSeconds'>> {
  const scope = globalThis as unknown as { plummetSolver: string; worker?: Worker };
  const worker = (scope.worker ??= new Worker(URL.createObjectURL(new Blob([scope.plummetSolver]))));
  worker.postMessage(request);
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data: { update, error } }) => {
      if (error) reject(new Error(error));
      else if (update?.outcome) resolve({ seconds: update.seconds, velocity: update.samples.at(-1).velocity });
    };
  });
}

async function rendererSeconds(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === 'renderer' ? cpuTime : 0), 0);
}
