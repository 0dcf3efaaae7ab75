import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '#kernel/package.js';
import { SOLVE_TARGET } from '#src/views/format.js';
import { cases } from 'plummet';
import { Client } from './client.js';
import { scratchFolder } from './fixtures.js';

const folder = scratchFolder();
const built = (path) => JSON.stringify(pathToFileURL(packagePath('dist', path)));
let kernel;

beforeAll(async () => {
  kernel = await Client.start(folder, { env: { PLUMMET_CACHE: 'off', NODE_OPTIONS: '--max-old-space-size=400' } });
  await kernel.value(
    `import { cases, solve } from 'plummet'; const run = await solve(cases.stationary, { resolution: 'draft' })`,
  );
});
afterAll(async () => expect(await kernel.stop()).toBe(0));

test.each([
  ['solve(cases.rubber22, { method: "magic" })', 'not assignable'],
  ['solve("rubber22")', 'not assignable'],
  ['const rows: string = run.trajectory.numRows', 'not assignable'],
  ['run.fields().points.nothing', 'does not exist'],
  ['run.frames[0].nothing', 'does not exist'],
])('%s is a type error', async (code, message) => {
  expect((await kernel.execute(code)).error).toContain(message);
});

test("a refusal gives the cell's line", async () => {
  const { error } = await kernel.execute('const ball = cases.rubber22;\nawait solve({ ...ball, gravity: -1 });');
  expect(error).toMatch(/^InputError: .*gravity[^]*line 2\n/);
});

test('an interrupted solve leaves its partial run in the variable', async () => {
  const running = await kernel.begin(`const partial = await solve(cases.rubber22, {
    resolution: 'paper-3', onProgress: ({ steps }) => steps > 0 && console.log(steps) })`);
  await kernel.interrupt();
  expect((await kernel.outcome(running)).ename).toBe('Interrupted');
  expect(await kernel.value('[partial.status, partial.trajectory.numRows > 0]')).toBe("[ 'stopped', true ]");
});

test('a worker that runs out of memory fails its cell only', async () => {
  const greedy = join(folder, 'greedy.mjs');
  writeFileSync(
    greedy,
    `import { methods as real } from ${built('src/methods/registry.js')};
    export const methods = { ale: { ...real.ale, create() { for (const heap = []; ; ) heap.push(Array(1e5).fill(0.5)); } } };`,
  );
  const { error } = await kernel.execute(`const { solveWith } = await import(String(${built('src/runs/solve.js')}));
    await solveWith(${JSON.stringify(pathToFileURL(greedy))}, cases.stationary, {})`);
  expect(error).toContain('memory');
  expect(
    await kernel.value(
      `(await solve(cases.stationary, { resolution: 'draft' })).quantities.force === run.quantities.force`,
    ),
  ).toBe('true');
});

test("a form's comm is served while a cell runs", async () => {
  const running = await kernel.begin('console.log("started"); await new Promise(() => {})');
  const data = { case: cases.stationary, method: 'ale', resolution: 'draft' };
  kernel.send('comm_open', { comm_id: 'form', target_name: SOLVE_TARGET, data });
  const { content } = await kernel.waitFor(({ type, content }) => type === 'comm_msg' && !('fraction' in content.data));
  await kernel.interrupt();
  await kernel.outcome(running);
  expect(String(content.data.result.quantities.force)).toBe(await kernel.value('run.quantities.force'));
});
