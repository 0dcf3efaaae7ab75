import { presetNames } from '../../../src/cases/catalogue.js';
import { farthest, type ComparisonEntry } from '../../../src/views/comparison/entries.js';
import { benchmarkTitles } from '../../../src/views/comparison/sheets.js';
import { markup, type Html } from '../../../src/views/html.js';
import type { PublishedNotebook } from '../manifest.js';
import { gradedDifference, phases, representatives } from './scorecard.js';

const topics = {
  'Forces on a held or driven ball': [...phases.force, ...phases['peak force']],
  'The fall': phases.fall,
  'The bounce': phases.bounce,
};
const references = { paper: 'the paper', measured: 'experiment' } as const;

/** The relative difference up to which a run is said to agree. */
const AGREES = 0.1;

/** The scorecard in a few lines: for each topic and reference, its best run and its worst. */
export function agreement(notebooks: PublishedNotebook[]): Html {
  const entries = notebooks.flatMap(({ results }) => results);
  const rows = Object.entries(topics).flatMap(([topic, quantities]) => {
    const runs = presetNames.flatMap((benchmark) => {
      const own = entries.filter((entry) => entry.benchmark === benchmark && quantities.includes(entry.quantity));
      const labels = [...new Set(own.map(({ label }) => label))];
      return labels.flatMap((label) => representatives(own.filter((entry) => entry.label === label)));
    });
    return (['paper', 'measured'] as const).map((reference) => row(topic, runs, reference));
  });
  return markup`<section class="html" tabindex="0"><table class="agreement">
<thead><tr><th>Compared</th><th>Runs within ${100 * AGREES}&nbsp;%</th><th>Best run</th><th>Worst run</th></tr></thead>
<tbody>${rows}</tbody></table></section>
<p class="small">A run counts by its quantity that is farthest off. Runs are chosen by their resolution, not by how well they agree.</p>`;
}

function row(topic: string, runs: ComparisonEntry[][], reference: keyof typeof references): Html | false {
  const ranked = runs
    .flatMap((run) => {
      const worst = farthest(run, reference);
      return worst ? { ...run[0], worst, size: Math.abs(worst.difference) } : [];
    })
    .sort((a, b) => a.size - b.size);
  if (ranked.length === 0) return false;
  const close = ranked.filter(({ size }) => size <= AGREES).length;
  const partly = 2 * close < ranked.length ? 'Mostly not' : 'In part';
  const verdict = close === ranked.length ? 'Agrees' : close === 0 ? 'Does not agree' : partly;
  const cells = [ranked[0], ranked.at(-1)!].map(
    ({ worst, benchmark, label, resolution, origin }) => markup`<td>${gradedDifference(worst)}
<small class="run">${benchmarkTitles[benchmark as keyof typeof benchmarkTitles]}, ${label}, ${resolution}, ${origin}</small></td>`,
  );
  return markup`<tr><td><strong>${topic}</strong>, with ${references[reference]}</td>
<td><strong>${verdict}</strong> <small class="run">${close} of ${ranked.length}</small></td>${cells}</tr>\n`;
}
