// With PLUMMET_NOTEBOOKS=notebooks, this checks the whole site in place of a small one, which takes over an hour.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { scratchFolder, writeNotebook } from '../kernel/fixtures.js';
import { FALL, METHODS, publishAndVerify } from '../publish/across-machines.js';

const scratch = scratchFolder();
const small = join(scratch, 'notebooks');
mkdirSync(small);
writeNotebook(join(small, 'fall.ipynb'), FALL);
writeNotebook(join(small, 'methods.ipynb'), METHODS);

const notebooks = process.env.PLUMMET_NOTEBOOKS ?? small;
const others = ['22', '24', '26', '20 without FMA'];
const timeout = 4 * 3_600_000;

test('published on Node 20, a site verifies on the others', { timeout }, () =>
  publishAndVerify(notebooks, '20', others, scratch),
);

test.for(others)('published on Node %s, it verifies on Node 20', { timeout }, (publisher) =>
  publishAndVerify(notebooks, publisher, ['20'], scratch),
);
