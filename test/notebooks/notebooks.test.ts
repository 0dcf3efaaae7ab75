import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compile } from '#kernel/evaluation/analysis.js';
import { resultsOf } from '#cli/publish/figures.js';
import { survey } from '#cli/publish/pages/faults.js';
import { typeset } from '#cli/publish/pages/maths.js';
import { renderProse } from '#cli/publish/pages/prose.js';
import { parameterNames } from '#kernel/runner/parameters.js';
import { readNotebook } from '#kernel/runner/read.js';
import { markup } from '#src/views/html.js';
import { plummet, scratchFolder } from '../kernel/fixtures.js';

const files = readdirSync('notebooks').filter((file) => file.endsWith('.ipynb'));

describe.each(files)('%s', async (file) => {
  const notebook = await readNotebook(join('notebooks', file));
  const cellsOf = (type) => notebook.cells.filter((cell) => cell.cell_type === type);

  it('is stored without outputs, with cell ids and parameters', async () => {
    for (const cell of cellsOf('code')) expect(cell).toMatchObject({ outputs: [], execution_count: null });
    expect(new Set(notebook.cells.map(({ id }) => id).filter(Boolean)).size).toBe(notebook.cells.length);
    expect(await parameterNames(notebook)).not.toEqual([]);
  });

  it('type-checks cell by cell', () => {
    let scope = { declarations: '', names: [] };
    for (const { id, source } of cellsOf('code')) {
      const result = compile({ code: source, scope });
      expect(result.problems, id).toBeUndefined();
      scope = result.scope;
    }
  });

  it('has maths that typesets, and links to notebooks that exist', async () => {
    const link = (href) => {
      if (href.includes('.ipynb')) expect(files).toContain(href.split('#')[0]);
      return href;
    };
    const context = { addresses: { link, image: link }, headings: [] };
    const page = await typeset(markup`${cellsOf('markdown').map(({ source }) => renderProse(source, context))}`);
    expect(survey(page.markup).faults).toEqual([]);
    expect(page.markup).not.toContain('$');
  });
});

const out = scratchFolder();

it("runs with a changed parameter, and then does not claim to be the paper's case", async () => {
  const set = ['--set', 'resolution=draft', '--set', 'viscosity=0.02'];
  const { code, stderr } = await plummet(['run', 'notebooks/1-stationary.ipynb', ...set, '--out', out], {
    env: { PLUMMET_CACHE: 'off' },
  });
  expect(code, stderr).toBe(0);
  const executed = await readNotebook(join(out, '1-stationary.ipynb'));
  const [result] = resultsOf(executed);
  expect(result).toMatchObject({ benchmark: null, resolution: 'draft', paper: null });
  const summary = executed.cells.find(({ id }) => id === 'ale-summary').outputs[0].data['text/markdown'];
  const stated = Number(/\*\*(\S+) N/.exec(summary)[1].replaceAll('−', '-'));
  expect(stated / result.value).toBeCloseTo(1, 3);
});
