import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { installKernel } from '#cli/installation/jupyter.js';
import { installTranslator } from '#cli/installation/papermill.js';
import { packagePath } from '#kernel/package.js';
import { environmentFolder, pythonOf } from '#cli/installation/python.js';
import { execute, scratchFolder, writeNotebook } from './fixtures.js';

const folder = scratchFolder();
const env = { JUPYTER_PATH: folder, JUPYTER_CONFIG_DIR: folder, JUPYTER_RUNTIME_DIR: folder, PYTHONPATH: folder };
const python = (...args) => execute(pythonOf(environmentFolder()), args, { cwd: folder, env });

function nbconvert(cells) {
  writeNotebook(join(folder, 'in.ipynb'), cells);
  return python('-m', 'nbconvert', '--execute', '--to', 'notebook', '--output', 'out.ipynb', 'in.ipynb');
}

beforeAll(() => void installKernel(folder));

test('jupyter_kernel_test passes', async () => {
  const { code, stderr } = await python(packagePath('test', 'kernel', 'conformance.py'));
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/Ran 12 tests/);
});

test('stock nbconvert executes a notebook', async () => {
  const { code, stderr } = await nbconvert([
    'import { cases } from "plummet"; const shown = display(0)',
    'shown.update(1); await cases.rubber22.ball.radius',
  ]);
  expect(code, stderr).toBe(0);
  const { cells } = JSON.parse(readFileSync(join(folder, 'out.ipynb'), 'utf8'));
  expect(cells.map(({ outputs }) => outputs[0].data['text/plain'].join())).toEqual(['1', '0.011']);
});

test('papermill passes parameters, which keep their types, and derived values follow', async () => {
  installTranslator(folder);
  writeNotebook(join(folder, 'mill.ipynb'), [
    [`const level: 'a' | 'b' = 'a', radius = 1, label = '';\nconst diameter = 2 * radius;`, 'parameters'],
    `console.log(JSON.stringify([level === 'a', diameter, label, extra]))`,
  ]);
  const label = '"; throw `😀\\';
  const values = ['-p', 'level', 'b', '-y', 'radius: 1e-3', '-p', 'label', label, '-p', 'extra', 'None'];
  const { code, stderr } = await python('-m', 'papermill', 'mill.ipynb', 'milled.ipynb', ...values);
  expect(code, stderr).toBe(0);
  expect(stderr.match(/unknown parameter: \w+/g)).toEqual(['unknown parameter: extra']);
  const { cells } = JSON.parse(readFileSync(join(folder, 'milled.ipynb'), 'utf8'));
  expect(JSON.parse(cells[2].outputs[0].text.join(''))).toEqual([false, 0.002, label, null]);
});

test.each([
  ['throwing', 'throw new Error("on purpose")', 'on purpose'],
  ['ill-typed', 'const radius: number = "wide"', 'not assignable'],
])('stock nbconvert fails on a %s cell', async (_, cell, message) => {
  expect(await nbconvert([cell])).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
