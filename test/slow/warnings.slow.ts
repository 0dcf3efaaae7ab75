import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeNotebook } from '../kernel/fixtures.js';
import { plummet, scratch, useEmptyCache } from '../runs/support.js';

useEmptyCache();

it('a fall is warned of once in a cell, however often it is solved and shown', async () => {
  const [folder, solving] = [scratch(), "await solve(cases.ptfe6, { resolution: 'draft', frames: 0 })"];
  const path = writeNotebook(join(folder, 'fall.ipynb'), [
    `import { cases, solve } from 'plummet';\n${solving};\n${solving}`,
  ]);
  const { code, stderr } = await plummet('run', path, '--out', join(folder, 'out'));
  expect(code, stderr).toBe(0);
  const [{ outputs }] = JSON.parse(readFileSync(join(folder, 'out', 'fall.ipynb'), 'utf8')).cells;
  expect(outputs.map((output) => JSON.stringify(output).includes('Reynolds'))).toEqual([true, false]);
});
