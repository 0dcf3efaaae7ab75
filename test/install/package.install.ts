// Installs the package as a user would. It needs the npm and Python registries.
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { Client } from '../kernel/client.js';
import { execute, scratchFolder } from '../kernel/fixtures.js';
import { checkLab } from '../kernel/lab.js';

const PATIENCE = 20 * 60_000;
const scratch = scratchFolder();
const env = {
  CC: 'no-compiler',
  CXX: 'no-compiler',
  PLUMMET_CACHE: 'off',
  PLUMMET_VENV: join(scratch, 'private venv'),
  XDG_DATA_HOME: join(scratch, 'data'),
  JUPYTER_DATA_DIR: join(scratch, 'jupyter'),
};

async function succeed(program, args, cwd) {
  const { code, stdout, stderr } = await execute(program, args, { cwd, env });
  expect(code, stderr).toBe(0);
  return stdout.trim();
}

const npm = (args, cwd) => succeed(process.execPath, [process.env.npm_execpath, ...args], cwd);

const sources = {
  'npm pack': async () => join(scratch, await npm(['pack', '--silent', '--pack-destination', scratch], packagePath())),
  'a git URL': async () =>
    `git+${pathToFileURL(packagePath())}#${await succeed('git', ['rev-parse', 'HEAD'], packagePath())}`,
};

describe.each(Object.keys(sources))('installed from %s', { timeout: PATIENCE }, (source) => {
  const folder = join(scratch, source);
  const command = join(folder, 'node_modules', 'plummet', 'dist', 'cli', 'main.js');
  const plummet = (...args) => npm(['exec', '--no', '--', 'plummet', ...args], folder);

  beforeAll(async () => {
    mkdirSync(folder);
    await npm(['init', '--yes'], folder);
    await npm(['install', await sources[source]()], folder);
  }, PATIENCE);

  test('brings no build tool', () => {
    expect(
      ['assemblyscript', 'esbuild', 'typescript'].filter((tool) => existsSync(join(folder, 'node_modules', tool))),
    ).toEqual([]);
  });

  test('solve', async () => {
    const { quantities } = JSON.parse(await plummet('solve', 'rubber22', '--resolution', 'draft', '--json'));
    expect(quantities.tStar).toBeGreaterThan(0);
  });

  test('init, then publish', async () => {
    await plummet('init', 'my notebooks');
    const notebook = readdirSync(join(folder, 'my notebooks')).find((name) => name.includes('stationary'));
    await plummet('publish', join('my notebooks', notebook), '--set', 'resolution=draft', '--out', 'my site');
    expect(existsSync(join(folder, 'my site', 'index.html'))).toBe(true);
    const lock = readFileSync(join(folder, 'my site', 'rerun', 'package-lock.json'), 'utf8');
    expect(lock).toContain('"node_modules/zod"');
    expect(lock).not.toMatch(/"resolved": "(?!file:plummet-)/);
  });

  test('the kernel keeps the types of the library and its dependencies', async () => {
    await plummet('install');
    const { argv } = JSON.parse(readFileSync(join(env.JUPYTER_DATA_DIR, 'kernels', 'plummet', 'kernel.json'), 'utf8'));
    const kernel = await Client.start(folder, { argv, env });
    onTestFinished(() => kernel.stop());
    await kernel.value(`import { cases, plot, solve } from 'plummet';
      const ball = cases.rubber22, run = await solve(ball, { resolution: 'draft' });
      const gap = run.trajectory.getChild('gap')!, figure = plot.trajectory(run);`);
    for (const name of ['ball', 'gap', 'figure'])
      expect((await kernel.execute(`${name}.nothing`)).error).toContain('does not exist');
    expect((await kernel.execute('figure')).data).toHaveProperty(['image/svg+xml']);
  });

  test('lab, then doctor', async () => {
    await checkLab(command, { cwd: folder, env });
    expect(await plummet('doctor')).not.toMatch(/^(missing|problem)/m);
  });
});

test('a clone publishes a page before it has the other development tools', { timeout: PATIENCE }, async () => {
  const clone = join(scratch, 'a clone');
  await succeed('git', ['clone', '--quiet', packagePath(), clone], scratch);
  await succeed(process.execPath, [join('scripts', 'setup.js'), '--site'], clone);
  expect(['@jupyterlab/application', 'eslint'].filter((name) => existsSync(join(clone, 'node_modules', name)))).toEqual(
    [],
  );
  const publish = ['publish', join('notebooks', '1-stationary.ipynb'), '--set', 'viscosity=0.01', '--out', 'site'];
  await succeed(process.execPath, [join('dist', 'cli', 'main.js'), ...publish], clone);
  expect(existsSync(join(clone, 'site', '1-stationary.html'))).toBe(true);
  expect(await succeed('git', ['status', '--porcelain'], clone)).toBe('');
});
