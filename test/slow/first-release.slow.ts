// A site of release 0.1.0 kept no runs, so its notebook is executed three times.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readManifest } from '#cli/publish/manifest.js';
import { rerun } from '#cli/publish/verify/rerun.js';
import { readNotebook } from '#kernel/runner/read.js';
import { VIEW_MIME } from '#src/views/format.js';
import { packColumns, unpackColumns } from '#src/views/packing.js';

const site = 'test/publish/samples/v1-site';
const [published] = readManifest(site).manifest.notebooks;

test('its numbers hold within their accuracy, and only the altered ones differ', async () => {
  const stored = await readNotebook(join(site, published.notebook));
  // Copies of the last two cells: a quantity that is off by 0.1 %, and a stretch of a curve by 1 %.
  const [comparison, chart] = structuredClone(stored.cells.slice(-2));
  const { entries } = comparison.outputs[0].data['application/vnd.plummet.comparison.v1+json'];
  entries.find(({ quantity }) => quantity === 'vStar').value *= 1.001;
  const [series] = chart.outputs[0].data[VIEW_MIME].series;
  const [time, gap, ...rest] = unpackColumns(series.data);
  series.data = packColumns([time, gap.map((value, row) => (row > 60 && row < 66 ? 1.01 * value : value)), ...rest]);
  stored.cells.push(comparison, chart);

  const { signal } = new AbortController();
  const { problems } = await rerun({ site, published, stored, tolerance: 1e-6, sameBuild: false, signal });
  expect(problems).toEqual([
    expect.stringMatching(/cell 5, comparison: value in row \d \(vStar\)/),
    expect.stringMatching(/cell 6, curves .*gap at time/),
  ]);
});
