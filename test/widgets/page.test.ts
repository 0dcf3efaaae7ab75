import { readFileSync } from 'node:fs';
import { cases, plot, solve, view } from 'plummet';
import { describe, expect, test } from 'vitest';
import { figureTables } from '#src/views/figure-tables.js';
import { VIEW_MIME } from '#src/views/format.js';
import { scratchFolder } from '../kernel/fixtures.js';
import { bundleOf, jetFrame, spinningRun, syntheticRun } from '../views/synthetic.js';
import { chromiumPath, eventually, expectRedraw, pixelsOf, screenshot, useBrowser, writePage } from './browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const sample = JSON.parse(readFileSync(new URL('samples/v1.ipynb', import.meta.url), 'utf8'));
const stored = sample.cells.flatMap(({ outputs }) => outputs.map(({ data }) => data));
const frames = [0, 0.5, 1].map((time) => jetFrame(time, [6, 20]));

test('the data of outputs stored in version 1 can be read', () => {
  const tables = stored.flatMap((bundle) => Object.entries(figureTables(bundle)));
  expect(new Set(tables.map(([name]) => name))).toEqual(new Set(['curves', 'marks', 'points', 'paths', 'table']));
  for (const [, table] of tables) expect(table.numRows).toBeGreaterThan(0);
});

describe.skipIf(!chromiumPath)('on a page opened from a file', () => {
  const folder = scratchFolder();
  const newPage = useBrowser();

  /** Runs a test on a page of outputs, which must log no error and ask nothing of the network. */
  async function onPage(outputs, use) {
    const bundles = await Promise.all(outputs.map((output) => (VIEW_MIME in output ? output : bundleOf(output))));
    const page = await newPage();
    await page.goto(writePage(folder, bundles));
    await eventually(() => page.locator('.plummet').count()).toBe(
      bundles.filter((bundle) => bundle[VIEW_MIME].kind !== 'later').length,
    );
    await eventually(() => page.locator('.plummet-figure:not([data-drawn])').count()).toBe(0);
    await use(page);
    expect(page.errors).toEqual([]);
    expect(page.requested.filter((url) => !/^(file|blob|data):/.test(url))).toEqual([]);
    await page.close();
  }

  test('outputs stored in version 1 are drawn, and one from a later release keeps its picture', () =>
    onPage([...stored, { [VIEW_MIME]: { kind: 'later' } }], async (page) => {
      for (const kind of ['chart', 'field', 'tank', 'table', 'form', 'progress']) {
        expect(await page.locator(`.plummet-${kind}`).count(), kind).toBeGreaterThan(0);
      }
      expect(await page.getByText('Picture', { exact: true }).count()).toBe(1);
    }));

  test('the field viewer answers to pointer and keys, and shares its time with the chart', () => {
    const marked = frames.map((frame) => ({
      ...frame,
      blocks: [{ ...frame.blocks[0], marks: { cut: new Uint8Array(240).fill(1, 0, 120) } }],
    }));
    const run = syntheticRun({ frames: marked });
    return onPage([view.flow(run, { time: 0.5 }), plot.trajectory(run)], async (page) => {
      const [field, chart] = [page.locator('.plummet-field'), page.locator('.plummet-chart')];
      const canvas = field.locator('canvas');
      await canvas.hover({ position: { x: 620, y: 294 } });
      const [r, z, speed] = (await field.locator('.plummet-readout').textContent()).match(/\d[\d.]*/g).map(Number);
      expect(speed).toBeCloseTo(0.1 * Math.exp(-((Math.hypot(r, z - 81) / 30) ** 2)), 3);

      await expectRedraw(canvas, () => field.getByLabel('Left').selectOption('Vorticity'));
      await expectRedraw(canvas, () => field.getByLabel('cut').check());
      for (const key of ['+', 'ArrowLeft', '0']) await expectRedraw(canvas, () => canvas.press(key));

      await expectRedraw(canvas, () => chart.getByLabel('Time', { exact: true }).press('End'));
      expect(await field.locator('.plummet-time').textContent()).toBe('t = 1 s');
      await field.getByLabel('Time').press('Home');
      expect(await chart.locator('.plummet-time').textContent()).toBe('t = 0 s');
      await field.getByRole('button', { name: 'Play' }).click();
      await eventually(() => chart.locator('.plummet-time').textContent()).toBe('t = 1 s');

      const [saved] = await Promise.all([page.waitForEvent('download'), field.getByText('Save PNG').click()]);
      expect(readFileSync(await saved.path(), 'latin1')).toMatch(/^.PNG/);
    });
  });

  test('a chart switches its quantity, zooms to the rebound and takes the time from a click', () =>
    onPage(
      [plot.trajectory(syntheticRun({ quantities: { t0: 0.11, tContact: 0.7, tJump: 0.1, dJump: 0.029 } }))],
      async (page) => {
        const ticks = async () =>
          (await page.locator('.role-axis-label').first().locator('text').allTextContents()).map(Number);
        const mark = await page.locator('[aria-label*="point: peak"]').boundingBox();
        await page.mouse.click(mark.x + mark.width / 2 + 3, mark.y);
        expect(await page.locator('.plummet-time').textContent()).toBe('t = 0.92 s');
        await page.getByRole('button', { name: 'Rebound' }).click();
        await eventually(async () => Math.min(...(await ticks()))).toBeGreaterThan(0.7);
        await page.getByRole('button', { name: 'Force' }).click();
        await page.getByText('Force of the fluid [N]').waitFor();
      },
    ));

  test('a table sorts and turns its pages', () =>
    onPage([view.table(syntheticRun().trajectory)], async (page) => {
      await page.getByRole('button', { name: 'gap [m]' }).press('Enter');
      await page.getByRole('button', { name: 'Next' }).click();
      expect(await page.locator('tbody tr').first().locator('td').allTextContents()).toEqual([
        '0.6',
        '0.06',
        '−0.1',
        '0.006',
      ]);
    }));

  test('markup stays text', () => {
    const run = syntheticRun({ name: MARKUP });
    const progress = { kind: 'progress', label: MARKUP, state: 'failed', note: MARKUP, fraction: 0, curve: [] };
    const outputs = [
      plot.trajectory(run, { title: MARKUP, labels: [MARKUP] }),
      view.table([{ [MARKUP]: MARKUP }]),
      view.form(run.case, { title: MARKUP, resolution: 'fine' }),
      { [VIEW_MIME]: progress },
    ];
    return onPage(outputs, async (page) => {
      await page.locator('[aria-label*="point: t*"]').hover({ force: true });
      await page.locator('#vg-tooltip-element').getByText(MARKUP).waitFor();
      expect(await page.getByText(MARKUP).count()).toBeGreaterThanOrEqual(7);
      expect(await page.locator('img').count()).toBe(0);
    });
  });

  test('30 viewers are all drawn, more of them in 3D than a browser has WebGL contexts', async () => {
    const run = spinningRun(0, [jetFrame(0.5, [3, 3, 6])]);
    const [tank, flow] = [await bundleOf(view.tank(run)), await bundleOf(view.flow(run))];
    await onPage([...Array(18).fill(tank), ...Array(12).fill(flow)], async (page) => {
      expect(await page.locator('[data-renderer=webgl]').count()).toBe(18);
      for (const index of [0, 17, 18, 29])
        expect((await pixelsOf(page.locator('canvas').nth(index))).colours).toBeGreaterThan(200);
    });
  });

  test('the tank turns, and its slice moves', () => {
    const runs = [
      spinningRun(
        0,
        [0, 0.4].map((time) => jetFrame(time, [4, 4, 10])),
      ),
      spinningRun(0.02),
      spinningRun(-0.03),
    ];
    return onPage([view.tank(runs, { field: 'speed' })], async (page) => {
      const canvas = page.locator('canvas');
      await screenshot(page.locator('.plummet-tank'), 'tank');
      await expectRedraw(canvas, () => canvas.press('ArrowLeft'));
      await expectRedraw(canvas, () => page.getByLabel('Across').selectOption('z'));
      await expectRedraw(canvas, () => page.getByLabel('Position of the slice').fill('50'));
      await expectRedraw(canvas, () => page.getByLabel('Time').press('Home'));
    });
  });

  test("the tank shows a wake's vortices", async () => {
    const lopsided = cases.rubber22.with({ ball: { centreOfMass: [3e-5, 0, 0] } });
    const run = await solve(lopsided, { resolution: 'draft', frames: 1, cache: false });
    await onPage([view.tank(run)], async (page) => {
      const canvas = page.locator('canvas');
      await screenshot(page.locator('.plummet-tank'), 'vortices');
      await expectRedraw(canvas, () => page.getByLabel('Vortices').selectOption('None'));
    });
  });

  test("the form solves in the browser, to Node's result, and refuses a bad value", () =>
    onPage([view.form(cases.rubber22)], async (page) => {
      const viscosity = page.getByLabel('Dynamic viscosity', { exact: true });
      await viscosity.fill('-1');
      expect(await page.getByRole('alert').textContent()).toMatch(/fluid\.viscosity.*Pa·s/);
      await viscosity.fill('0.05');
      await page.getByText('Solving').or(page.getByText('%')).or(page.getByText('Solved in')).waitFor();
      await viscosity.fill('0.02');
      await page.getByText('Solved in').waitFor();
      const { quantities } = await solve(cases.rubber22.with({ fluid: { viscosity: 0.02 } }), {
        resolution: 'draft',
        frames: 0,
        cache: false,
      });
      for (const key of ['t0', 'tStar', 'vStar', 'fStar']) {
        const value = Number(await page.locator(`data[title="${key}"]`).getAttribute('value'));
        expect(Math.abs(value / quantities[key] - 1), key).toBeLessThan(1e-6);
      }
      await page.getByRole('button', { name: 'Copy code' }).click();
      expect(await page.locator('pre').textContent()).toContain('cases.rubber22.with({ fluid: { viscosity: 0.02 } })');
      await screenshot(page.locator('.plummet-form'), 'form');

      await page.getByLabel('Resolution').selectOption('paper-3');
      await page.getByText('press Run').waitFor();
      await page.getByRole('button', { name: 'Run' }).click();
      await page.getByText(/^\d+ %/).waitFor();
      await page.getByRole('button', { name: 'Stop' }).click();
      await page.getByText('Stopped after').waitFor();
    }));
});
