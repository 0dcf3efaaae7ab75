// samples/v1/bounce.ipynb is a draft bounce as release 0.1.0 published it, but for its still pictures.
import { expect, test } from 'vitest';
import { rerun } from '#cli/publish/verify/rerun.js';
import { readNotebook } from '#kernel/runner/read.js';
import { VIEW_MIME } from '#src/views/format.js';
import { packColumns, unpackColumns } from '#src/views/packing.js';

const site = 'test/publish/samples/v1';

test("the first release's bounce holds, with the reason why it differs, and an altered one does not", async () => {
  const stored = await readNotebook(`${site}/bounce.ipynb`);
  const [, words, chart] = stored.cells;
  const reworded = (from, to) => JSON.parse(JSON.stringify(words).replaceAll(from, to));
  const redrawn = (column, factor, from, to) => {
    const cell = structuredClone(chart);
    const [series] = cell.outputs[0].data[VIEW_MIME].series;
    const columns = unpackColumns(series.data);
    columns[column] = columns[column].map((y, row) =>
      columns[0][row] > from && columns[0][row] < to ? factor * y : y,
    );
    series.data = packColumns(columns);
    return cell;
  };
  stored.cells.push(
    reworded('0.3036', '0.3066'),
    reworded('0.01049', '0.01249'),
    redrawn(3, 1.05, 0.6, 0.67),
    redrawn(1, 0.7, 0.75, 0.8),
  );
  const published = { notebook: 'bounce.ipynb', folder: 'inputs', inputs: [] };
  const rules = { tolerance: 1e-6, sameBuild: false, firstRelease: true };
  const { problems, unchecked } = await rerun({ site, published, stored, ...rules });
  expect(problems).toEqual(
    [/cell 4.*Speed/, /cell 5.*rebound/, /cell 6.*force at time 0\.6/, /cell 7.*gap at time 0\.7/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  expect(unchecked).toContainEqual(expect.stringMatching(/model of the bounce.*was corrected/));
}, 300_000);
