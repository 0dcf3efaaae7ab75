// A site on other machines than its own. It needs the npm registry.
import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { execute, scratchFolder, writeNotebook } from '../kernel/fixtures.js';
import { FALL, publishAndVerify } from '../publish/across-machines.js';

const scratch = scratchFolder();
const notebook = writeNotebook(join(scratch, 'fall.ipynb'), FALL);
const timeout = 20 * 60_000;

test.for([
  ['20', '26 without FMA'],
  ['26', '20'],
])('an adaptive fall published on Node %s verifies on Node %s', { timeout }, ([publisher, verifier]) =>
  publishAndVerify(notebook, publisher, [verifier], scratch),
);

test("in an empty folder, the site's own instructions install and verify it", { timeout }, async () => {
  const site = join(scratch, 'elsewhere', 'site');
  mkdirSync(site, { recursive: true });
  cpSync(join(scratch, 'site of 20'), site, { recursive: true });
  const [, commands] = /```sh\n([^`]*)```/.exec(readFileSync(join(site, 'rerun', 'README.md'), 'utf8'));
  const { code, stdout, stderr } = await execute('sh', ['-ec', commands], { cwd: site });
  expect(code, stderr).toBe(0);
  expect(stdout).toContain('Verified');
  expect(stderr).not.toMatch(/Not checked|deprecat/i);
});
