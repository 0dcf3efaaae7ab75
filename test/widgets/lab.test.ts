import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { environmentFolder, pythonOf } from '#cli/installation/python.js';
import { VIEW_MIME } from '#src/views/format.js';
import { freePorts } from '../kernel/client.js';
import { execute, scratchFolder, writeNotebook } from '../kernel/fixtures.js';
import { chromiumPath, eventually, expectRedraw, pixelsOf, screenshot, useBrowser } from './browser.js';

const cells = [
  `import { cases, plot, solve, view } from 'plummet';
const run = await solve(cases.rubber22, { fieldsAt: [0.45] });
view.flow(run, { time: 0.45, field: ['pressure', 'speed'] })`,
  'plot.trajectory(run)',
  'view.form(cases.rubber22)',
  'run.trajectory',
  `const slow = await solve(cases.rubber22, { resolution: 'draft', settings: { timeStep: 1e-6 }, cache: false });
console.log('kept a', slow.status, 'run with steps:', slow.steps > 0)`,
  [
    `import { createInterface } from 'node:readline/promises';
2 * Number(await createInterface({ input: process.stdin, output: process.stdout }).question('Radius? '))`,
    'hide-input',
  ],
];

/** The tests are one visit to one notebook, in order. */
describe.skipIf(!chromiumPath)('in JupyterLab', () => {
  const folder = scratchFolder();
  const newPage = useBrowser();
  const notebook = writeNotebook(join(folder, '2 falling ball, #1.ipynb'), cells);
  writeNotebook(join(folder, '10 later.ipynb'), []);
  let lab, page;

  const cell = (index) => page.locator('.jp-Cell').nth(index);
  const command = (id, options = {}) =>
    page.evaluate(([id, options]) => void window.jupyterapp.commands.execute(id, options), [id, options]);
  const tStar = () => cell(2).locator('data[title="tStar"]').getAttribute('value').then(Number);
  const kernelIdle = () =>
    page.waitForFunction(() => window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle');

  async function runCell(index) {
    await cell(index).locator('.cm-content').click();
    await page.keyboard.press('Control+Enter');
  }

  async function reveal(index) {
    await cell(index).evaluate((node) => node.scrollIntoView());
    await cell(index).locator('[data-drawn]').last().waitFor();
  }

  beforeAll(async () => {
    const [[port], token] = [await freePorts(1), randomUUID()];
    const own = ['HOME', 'XDG_DATA_HOME', 'XDG_CACHE_HOME', 'JUPYTER_RUNTIME_DIR'].map((name) => [
      name,
      join(folder, '.home'),
    ]);
    writeFileSync(join(folder, 'jupyter_config.json'), JSON.stringify({ LabApp: { expose_app_in_browser: true } }));
    lab = spawn(
      process.execPath,
      [packagePath('dist', 'cli', 'main.js'), 'lab', folder, '--no-browser', '--port', port],
      {
        env: { ...process.env, ...Object.fromEntries(own), JUPYTER_CONFIG_PATH: folder, JUPYTER_TOKEN: token },
        stdio: 'ignore',
      },
    );
    const address = `http://127.0.0.1:${port}`;
    await vi.waitFor(() => fetch(`${address}/api`), { timeout: 200_000, interval: 500 });
    page = await newPage({ viewport: { width: 1100, height: 1290 } });
    await page.goto(`${address}/?token=${token}`);
    await kernelIdle();
    await page.evaluate(() => window.jupyterapp.shell.collapseLeft());
  });

  afterAll(async () => {
    if (page) await screenshot(page, 'lab-last');
    if (lab?.kill()) await once(lab, 'exit');
  });

  test('the first notebook is open and unchanged, with its tagged cell folded', async () => {
    const state = await page.evaluate(() => {
      const { context, content } = window.jupyterapp.shell.currentWidget;
      const folded = content.widgets.map(({ inputHidden }) => inputHidden);
      return { path: context.path, folded, metadata: content.widgets.at(-1).model.metadata };
    });
    expect(state).toEqual({
      path: '2 falling ball, #1.ipynb',
      folded: cells.map(Array.isArray),
      metadata: { tags: ['hide-input'], trusted: expect.anything() },
    });
    await screenshot(page, 'lab-first');
  });

  test('a click unfolds it, and its question gets an input box', async () => {
    await cell(5).locator('.jp-InputPlaceholder .jp-Placeholder-content').click();
    await runCell(5);
    await cell(5).locator('.jp-Stdin-prompt', { hasText: 'Radius?' }).waitFor();
    await cell(5).locator('.jp-Stdin-input').fill('21');
    await screenshot(cell(5), 'lab-input');
    await page.keyboard.press('Enter');
    await cell(5).locator('.jp-OutputArea').getByText('42', { exact: true }).waitFor();
    await kernelIdle();
    await page.locator('.jp-Stdin-input').waitFor({ state: 'detached' });
  });

  test('a notebook runs, and its field is drawn', async () => {
    for (const index of [0, 1, 2, 3]) {
      await runCell(index);
      await cell(index).locator('.plummet-field, .plummet-chart, .plummet-table').waitFor();
    }
    expect(await cell(3).locator('th').allTextContents()).toEqual([
      'time [s]',
      'gap [m]',
      'velocity [m/s]',
      'force [N]',
    ]);
    await reveal(0);
    expect(await cell(0).locator('.plummet-progress').textContent()).toContain('solved in');
    expect(await pixelsOf(cell(0).locator('.plummet-field canvas'))).toSatisfy(
      ({ colours, corner }) => colours > 500 && corner === 0xffffff,
    );
  });

  test('the keyboard scrubs time and zooms, and leaves the notebook alone', async () => {
    const canvas = cell(0).locator('.plummet-field canvas');
    await cell(0).getByLabel('Time').focus();
    await expectRedraw(canvas, () => page.keyboard.press('ArrowRight'));
    await expectRedraw(canvas, () => page.keyboard.press('ArrowLeft'));
    expect(await cell(1).locator('.plummet-time').textContent()).toBe(
      await cell(0).locator('.plummet-time').textContent(),
    );
    await screenshot(page, 'lab-light');
    await canvas.click({ position: { x: 500, y: 200 } });
    for (const key of ['+', 'ArrowUp', '0']) await expectRedraw(canvas, () => page.keyboard.press(key));
    for (const key of ['d', 'd', 'x']) await page.keyboard.press(key);
    expect(await page.locator('.jp-Cell').count()).toBe(cells.length);
  });

  test('a new viscosity gives a new result', async () => {
    await reveal(2);
    const before = await tStar();
    expect(before).toBeCloseTo(0.4554, 2);
    await cell(2).getByLabel('Dynamic viscosity', { exact: true }).fill('0.04');
    await eventually(tStar).toBeGreaterThan(1.1 * before);
    await cell(2).getByText('Before any change', { exact: true }).waitFor();
  });

  test('the dark theme redraws the figures', async () => {
    await command('apputils:change-theme', { theme: 'JupyterLab Dark' });
    await eventually(() => cell(2).locator('.role-axis-title text').first().getAttribute('fill')).toMatch(
      /255, 255, 255/,
    );
    await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
    await screenshot(page, 'lab-dark-form');
    await reveal(0);
    await eventually(async () => (await pixelsOf(cell(0).locator('.plummet-field canvas'))).corner).toBe(0x111111);
    await screenshot(page, 'lab-dark');
  });

  test.each([
    ['Stop', () => cell(4).getByRole('button', { name: 'Stop' }).click()],
    ['an interrupt', () => command('notebook:interrupt-kernel')],
  ])('%s keeps the partial run', async (_, stop) => {
    await runCell(4);
    await cell(4).evaluate((node) => node.scrollIntoView());
    await cell(4).locator('[data-state=running] canvas').waitFor();
    await screenshot(cell(4), 'progress');
    await stop();
    await cell(4).locator('.jp-OutputArea').getByText('kept a stopped run with steps: true').waitFor();
    await kernelIdle();
  });

  test('outputs outlast a restart and a reload, and the form works with the new kernel', async () => {
    await page.evaluate(async () => {
      const { sessionContext, context } = window.jupyterapp.shell.currentWidget;
      await sessionContext.restartKernel();
      await context.save();
    });
    await page.reload();
    await kernelIdle();
    await reveal(0);
    expect((await pixelsOf(cell(0).locator('.plummet-field canvas'))).colours).toBeGreaterThan(500);
    await reveal(2);
    const saved = await tStar();
    await cell(2).getByLabel('Dynamic viscosity, slider').press('PageUp');
    await eventually(tStar).toBeGreaterThan(saved);
  });

  test('stock nbconvert shows a picture for every figure', async () => {
    const outputs = JSON.parse(readFileSync(notebook, 'utf8')).cells.flatMap(({ outputs }) => outputs);
    expect(outputs.filter(({ data }) => ['field', 'chart', 'form'].includes(data?.[VIEW_MIME]?.kind))).toHaveLength(3);
    const { stdout } = await execute(pythonOf(environmentFolder()), [
      '-m',
      'nbconvert',
      '--to',
      'html',
      '--stdout',
      notebook,
    ]);
    expect(stdout.match(/<img[^>]*src="data:image\/(png|svg)/g)).toHaveLength(3);
    expect(stdout).toContain('<th>gap [m]</th>');
  });
});
