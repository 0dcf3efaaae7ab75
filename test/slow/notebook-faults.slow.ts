import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { installKernel } from '#cli/installation/jupyter.js';
import { environmentFolder, pythonOf } from '#cli/installation/python.js';
import { packagePath } from '#kernel/package.js';
import { execute, plummet, scratchFolder } from '../kernel/fixtures.js';

const folder = scratchFolder();
const env = { JUPYTER_PATH: folder, JUPYTER_RUNTIME_DIR: folder };
const python = (...args) => execute(pythonOf(environmentFolder()), args, { cwd: folder, env });
const shown = (outputs) =>
  outputs.map(({ text, data, ename }) => text ?? ename ?? data['image/png'] ?? data['text/plain']);

beforeAll(() => {
  installKernel(folder);
  cpSync(packagePath('test', 'kernel', 'notebooks'), folder, { recursive: true });
});

test.each([
  ['stale-helper', ['6\n']],
  ['child-output', ['42\n']],
  ['module-paths', ['0.001', expect.stringContaining(`'${pathToFileURL(folder)}/`), `'${folder}'`]],
  ['tags-and-bytes', [expect.stringMatching(/^iVBORw0KGgo.*==$/)]],
  ['prompt', ["'0.003'"], ['StdinNotImplementedError']],
])('%s is right through jupyter_client and in plummet run', async (name, expected, headless) => {
  const file = `${name}.ipynb`;
  const typed = await python(packagePath('test', 'kernel', 'typist.py'), file);
  expect(typed.code, typed.stderr).toBe(0);
  expect(shown(JSON.parse(typed.stdout)[file])).toEqual(expected);

  expect((await plummet(['run', file, '--out', 'out'], { cwd: folder })).code).toBe(headless ? 1 : 0);
  const { cells } = JSON.parse(readFileSync(join(folder, 'out', file), 'utf8'));
  expect(shown(cells.flatMap(({ outputs }) => outputs))).toEqual(headless ?? expected);
  const validate = 'import json, nbformat, sys; nbformat.validate(json.load(open(sys.argv[1])))';
  expect(await python('-W', 'error', '-c', validate, join('out', file))).toMatchObject({ code: 0 });
});
