// Files that version 0.1.0 wrote name paths in dist/. In released/ they have placeholders for the installation.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { loadRun } from 'plummet';
import { packagePath, version } from '#kernel/package.js';
import { Client } from './client.js';
import { execute, scratchFolder } from './fixtures.js';

const folder = scratchFolder();
const root = packagePath('.').replace(/[\\/]$/, '');
const places = { node: process.execPath, package: root, packageUrl: pathToFileURL(root).href };
const released = (name) => packagePath('test', 'kernel', 'released', name);
const installed = (name) =>
  readFileSync(released(name), 'utf8').replace(/\{(node|package|packageUrl)\}/g, (_, key) =>
    JSON.stringify(places[key]).slice(1, -1),
  );

test('a released kernelspec starts the kernel', async () => {
  const kernel = await Client.start(folder, { argv: JSON.parse(installed('kernel.json')).argv });
  expect(await kernel.request('kernel_info_request', {})).toMatchObject({ implementation_version: version });
  expect(await kernel.stop()).toBe(0);
});

test.skipIf(process.platform === 'win32')('a released Slurm script solves its member', async () => {
  const member = join(folder, 'members', 'ebe7c830fd7b9afe');
  mkdirSync(member, { recursive: true });
  writeFileSync(join(member, 'request.json'), installed('request.json'));
  const task = [process.execPath, packagePath('dist/src/runs/sweep/task.js'), folder, 'ebe7c830fd7b9afe'];
  const env = { SLURM_ARRAY_TASK_ID: '0', PLUMMET_CACHE: 'off' };
  expect(await execute('sh', [released('job.sh'), ...task], { env })).toMatchObject({ code: 0 });
  expect((await loadRun(member)).status).toBe('complete');
});

test('the released path of the command line starts it', async () => {
  const { stdout } = await execute(process.execPath, [packagePath('dist/kernel/cli/main.js'), '--version']);
  expect(stdout.trim()).toBe(version);
});
