import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { expect, test } from 'vitest';
import { userFolder } from '#cli/installation/jupyter.js';
import { environmentFolder, pythonOf } from '#cli/installation/python.js';
import { packagePath } from '#kernel/package.js';
import { execute, plummet, scratchFolder } from './fixtures.js';
import { checkLab } from './lab.js';

const folder = scratchFolder();
const at = (...parts) => join(folder, ...parts);
const isolated = {
  JUPYTER_DATA_DIR: at('jupyter'),
  XDG_DATA_HOME: at('data'),
  JUPYTER_PATH: '',
  VIRTUAL_ENV: '',
  CONDA_PREFIX: '',
};
const withoutPython = { ...isolated, PATH: '', PLUMMET_PYTHON: at('no-python'), PLUMMET_VENV: at('no-venv') };

test('init copies the notebooks, and never overwrites', async () => {
  const [first, ...others] = readdirSync(packagePath('notebooks')).filter((name) => name.endsWith('.ipynb'));
  mkdirSync(at('mine'));
  writeFileSync(at('mine', first), 'my work');
  expect(await plummet(['init', at('mine')])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Kept  ${at('mine', first)}`),
  });
  expect(readFileSync(at('mine', first), 'utf8')).toBe('my work');
  expect(readdirSync(at('mine'))).toEqual(expect.arrayContaining(others));
  expect((await plummet(['init', at('mine', first)])).code).toBe(2);
});

test('doctor explains a missing Python, kernel and extension', async () => {
  const { code, stdout } = await plummet(['doctor'], { env: withoutPython });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^ok +Kernel: /m);
  expect(stdout).toMatch(/^problem +Python: .*PLUMMET_PYTHON/m);
  expect(stdout).toMatch(/^missing +Kernel in your Jupyter: .*plummet install/m);
  expect(stdout).toMatch(/^missing +Extension in your Jupyter: .*plummet install/m);
});

test('install needs no Python, and doctor notices when the kernel goes stale', async () => {
  expect((await plummet(['install'], { env: withoutPython })).code).toBe(0);
  const file = at('jupyter', 'kernels', 'plummet', 'kernel.json');
  const spec = JSON.parse(readFileSync(file, 'utf8'));
  expect([isAbsolute(spec.argv[0]), spec.interrupt_mode]).toEqual([true, 'message']);

  writeFileSync(file, JSON.stringify({ ...spec, argv: spec.argv.with(0, at('old-node')) }));
  const { stdout } = await plummet(['doctor'], { env: isolated });
  expect(stdout).toMatch(/^problem +Kernel in your Jupyter: .*install" again/m);
  expect(stdout).toMatch(/^ok +Extension in your Jupyter/m);
});

test('install takes a prefix', async () => {
  await execute(pythonOf(environmentFolder()), ['-m', 'venv', '--without-pip', at('conda')]);
  await plummet(['install', '--prefix', at('conda')], { env: isolated });
  const listEngines = `from importlib.metadata import entry_points as e; print(*e(group='papermill.engine').names)`;
  expect((await execute(pythonOf(at('conda')), ['-c', listEngines])).stdout.trim()).toBe('plummet');
  expect(existsSync(at('conda', 'share', 'jupyter', 'labextensions', 'plummet-widgets', 'package.json'))).toBe(true);
});

test('lab serves the kernel and the extension on loopback, behind a token', () =>
  checkLab(packagePath('dist', 'cli', 'main.js'), { cwd: folder, env: isolated }));

test('lab explains a missing Python, and leaves a linked environment alone', async () => {
  expect(await plummet(['lab'], { env: withoutPython })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('needs Python'),
  });
  mkdirSync(at('theirs'));
  symlinkSync(at('theirs'), at('link'), 'junction');
  expect((await plummet(['lab'], { env: { ...isolated, PLUMMET_VENV: at('link') } })).stderr).toContain('is a link');
  expect(readdirSync(at('theirs'))).toEqual([]);
});

test("data goes where each system's Jupyter looks", () => {
  expect(userFolder('Jupyter', { APPDATA: 'roaming' }, 'win32')).toBe(join('roaming', 'jupyter'));
  expect(userFolder('Jupyter', {}, 'darwin')).toContain(join('Library', 'Jupyter'));
  expect(userFolder('Jupyter', {}, 'linux')).toContain(join('.local', 'share', 'jupyter'));
});
