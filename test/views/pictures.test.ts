import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { cases, plot, view } from 'plummet';
import { expect, test } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { needsOtherFonts } from '#src/views/drawing/fonts.js';
import { renderSvg } from '#src/views/drawing/png.js';
import { FONT } from '#src/views/theme.js';
import { execute, scratchFolder } from '../kernel/fixtures.js';
import { bundleOf, jetFrame, syntheticRun } from './synthetic.js';

const scratch = scratchFolder();
const run = syntheticRun({ frames: [jetFrame(0, [2, 4])] });
const rows = [1, 2, 3].map((x) => ({ x, y: 1e-7 * x, z: 4 - x, group: x > 1 }));

test('every kind of chart passes the Vega-Lite 5 schema, and a LaTeX export has every figure', async () => {
  const levels = [1, 2, 4].map((n) => syntheticRun({ dof: 100 * n, quantities: { tStar: 1 + 1 / n } }));
  const charts = [
    plot.trajectory(syntheticRun({ case: cases.rubber22 }), { measured: run, zoom: [0.1, 0.5], title: 'All styles' }),
    plot.velocity([run, run], { legend: false }),
    plot.force(syntheticRun({ status: 'stopped', samples: [], quantities: {} })),
    plot.convergence(levels, { quantity: 'tStar' }),
    plot.lines(rows, { x: 'x', y: ['y', 'z'], by: 'group', log: 'xy' }),
    plot.points(rows, { x: 'x', y: 'z', equalAxes: true, title: '落下' }),
  ];
  const bundles = await Promise.all([...charts, view.flow(run)].map(bundleOf));
  expect(bundles.map((bundle) => bundle['image/png'].slice(0, 5))).toEqual(bundles.map(() => 'iVBOR'));

  const outputs = bundles.map((data) => ({ output_type: 'display_data', data, metadata: {} }));
  const cells = [
    { cell_type: 'markdown', id: 'prose', metadata: {}, source: '# Figures' },
    { cell_type: 'code', id: 'code', metadata: {}, source: '', execution_count: 1, outputs },
  ];
  const path = join(scratch, 'figures.ipynb');
  writeFileSync(path, JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 5 }));
  const python = packagePath('.venv', ...(process.platform === 'win32' ? ['Scripts'] : ['bin']), 'python');
  const { code, stdout, stderr } = await execute(python, ['test/views/export.py', path]);
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ charts: 6, invalid: [], figures: [...charts.map(() => 'PDF'), 'PNG'] });
});

test("pictures have their text without the machine's fonts", () => {
  for (const text of ['v', 't₀', '−', 'µ', 'γ', '⁻³']) {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"><text y="20" font-family="${FONT}">${text}</text></svg>`;
    expect(needsOtherFonts(svg)).toBe(false);
    expect(renderSvg(svg, 1).pixels.some(Boolean)).toBe(true);
  }
});

test('a figure is saved as SVG, PNG or PDF', async () => {
  const saved = async (figure, name) => {
    await figure.save(join(scratch, 'figures', name));
    return readFileSync(join(scratch, 'figures', name));
  };
  expect(String(await saved(plot.velocity(run), 'a.svg'))).toMatch(/^<svg[^]*Velocity \[m\/s\]/);
  expect(decode(await saved(plot.velocity(run), 'a.PNG')).width).toBeGreaterThan(1800);
  expect(String(await saved(view.flow(run), 'b.pdf'))).toMatch(/^%PDF[^]*DejaVuSansCondensed/);
  await expect(saved(plot.velocity(run), 'a.eps')).rejects.toThrow(/\.svg, \.png or \.pdf/);
});
