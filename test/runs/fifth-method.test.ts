// A copy of the package gets one more method, by a change to its registry alone.
import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { useEmptyCache } from './support.js';

useEmptyCache();

const copy = mkdtempSync(join(tmpdir(), 'plummet copy '));
afterAll(() => rmSync(copy, { recursive: true }));
const node = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: copy })).stdout;
const plummet = (line) => node('dist/cli/main.js', ...line.split(' '));

beforeAll(async () => {
  for (const part of ['package.json', 'src', 'cli', 'kernel', 'scripts'])
    cpSync(packagePath(part), join(copy, part), { recursive: true });
  for (const part of ['node_modules', 'data']) symlinkSync(packagePath(part), join(copy, part));
  const toy = readFileSync(packagePath('test/runs/toy-methods.js'), 'utf8').replaceAll('#src/', '../');
  writeFileSync(join(copy, 'src/methods/toy.ts'), toy);
  appendFileSync(
    join(copy, 'src/methods/registry.ts'),
    "import * as toys from './toy.js';\nmethods.toy = { ...toys.methods.ale, name: 'toy' };\n",
  );
  await node('scripts/build.js', 'js');
});

test('it solves and sweeps on the command line', async () => {
  expect(await plummet('methods')).toMatch(/^toy: /m);
  const run = JSON.parse(await plummet('solve rubber22 --method toy --json --out run'));
  expect(run).toMatchObject({ method: 'toy', quantities: { dJump: expect.any(Number) } });
  await plummet('sweep rubber22 --method toy --vary fluid.viscosity=[0.004,0.008] --out swept');
  expect(readFileSync(join(copy, 'swept/sweep.json'), 'utf8')).toContain('"toy"');
});

test('every viewer shows its run', async () => {
  const script = `
    import { cases, compare, plot, solve, sweep, view } from 'plummet';
    import { display } from '#src/views/display.js';
    const run = await solve(cases.rubber22, { method: 'toy' });
    const other = await solve(cases.rubber22, { resolution: 'draft' });
    const figures = [plot.trajectory([run, other]), view.flow(run), view.mesh(run), view.tank(run), compare([run, other])];
    figures.push(view.form(cases.rubber22, { method: 'toy' }));
    const bundles = await Promise.all(figures.map((figure) => figure[display]()));
    const table = await sweep([cases.rubber22, cases.ptfe6], { method: 'toy' });
    console.log(JSON.stringify({ shown: bundles.map((bundle) => JSON.stringify(bundle)), status: [...table.getChild('status')] }));`;
  writeFileSync(join(copy, 'show.js'), script);
  const { shown, status } = JSON.parse(
    (await promisify(execFile)(process.execPath, ['show.js'], { cwd: copy, maxBuffer: 1e8 })).stdout,
  );
  expect(status).toEqual(['complete', 'complete']);
  for (const bundle of shown) expect(bundle).not.toContain('undefined');
  for (const index of [0, 4, 5]) expect(shown[index]).toContain('toy');
  for (const index of [1, 2, 3]) expect(shown[index]).toContain('image/png');
});
