// The index's picture. Each point of it is read from a chart that one of the site's notebooks shows.
import { ticks } from 'd3-array';
import { presetNames } from '../../../src/cases/catalogue.js';
import type { ComparisonEntry } from '../../../src/views/comparison/entries.js';
import { markup, type Html } from '../../../src/views/html.js';
import { unpackColumns } from '../../../src/views/packing.js';
import { interpolate } from '../../../src/views/ranges.js';
import type { Range, Series } from '../../../src/views/format.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { chartsOf } from '../figures.js';
import type { PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';

interface Fall {
  home: PublishedNotebook;
  series: Series;
  /** The rebound's height, as the notebook compares it. */
  height?: ComparisonEntry;
}

const PLOT = { left: 44, right: 388, top: 26, bottom: 196 };
/** Where a mark's name ends, from the mark, so that it stays clear of the curve. */
const LABEL_OFFSETS: Record<string, number[]> = { 't₀': [-6, 16], 't*': [14, -11], contact: [-18, -4], peak: [-4, 18] };

/**
 * A bounce of each of the paper's cases that the site draws, computed if possible, and however well it agrees.
 * A site without those has its first bounce, or no picture.
 */
export function fallPictures(notebooks: PublishedNotebook[], executed: Map<string, Notebook>): Html[] {
  const falls = notebooks.flatMap((home) => fallsIn(home, executed.get(home.name)));
  const ofPaper = presetNames.flatMap((benchmark) => {
    const own = falls.filter(({ height }) => height?.benchmark === benchmark);
    return own.find(({ height }) => height?.origin === 'computed') ?? own.slice(0, 1);
  });
  return (ofPaper.length > 0 ? ofPaper : falls.slice(0, 1)).map(pictureOf);
}

function pictureOf({ home, series, height }: Fall): Html {
  const [times, gaps] = unpackColumns(series.data!);
  const [contact, peak] = ['contact', 'peak'].map((name) => series.marks.find(({ label }) => label === name)!);
  const measured = height?.measured ?? undefined;
  const [end, flight] = [times.at(-1)!, peak.x - contact.x];

  const panel = (title: string, span: Range, ceiling: number, named: string[], level?: number): Html => {
    const x = (time: number): string => place(time, span, [PLOT.left, PLOT.right]);
    const y = (gap: number): string => place(gap, [0, ceiling], [PLOT.bottom, PLOT.top]);
    const rows = [span[0], ...times.filter((time) => time > span[0])]
      .map((time) => [time, interpolate(times, gaps, time) ?? NaN])
      .filter(([, gap]) => Number.isFinite(gap));
    const marks = series.marks.filter(({ label, y: [gap] }) => named.includes(label) && gap !== null);
    return markup`<svg viewBox="0 0 400 232" role="img" aria-label="${title}: the gap to the floor over time">
${ticks(0, 1000 * ceiling, 4).map(
  (gap) => markup`<path class="grid" d="M${PLOT.left} ${y(gap / 1000)}H${PLOT.right}"/>
<text x="${PLOT.left - 6}" y="${y(gap / 1000)}" dy="4" text-anchor="end">${gap}</text>`,
)}
${ticks(...span, 4).map((time) => markup`<text x="${x(time)}" y="${PLOT.bottom + 16}" text-anchor="middle">${time}</text>`)}
<text x="0" y="12"><tspan class="name">${title}</tspan> · gap to the floor in mm</text>
<text x="${PLOT.right}" y="229" text-anchor="end">time in s</text>
<path class="floor" d="M${PLOT.left} ${PLOT.bottom}H${PLOT.right}"/>
${
  level !== undefined &&
  markup`<path class="measured" d="M${x(contact.x)} ${y(level)}H${PLOT.right}"/>
<text x="${PLOT.right}" y="${y(level)}" dy="${level < 0.7 * peak.y[0]! ? 14 : -7}" text-anchor="end">measured peak</text>`
}
<svg y="${PLOT.top}" height="200" viewBox="0 ${PLOT.top} 400 200"><polyline points="${rows.map(([time, gap]) => `${x(time)},${y(gap)} `)}"/></svg>
${marks.map(
  ({ label, x: time, y: [gap] }) => markup`<circle cx="${x(time)}" cy="${y(gap!)}" r="4"/>
<text class="name" x="${x(time)}" y="${y(gap!)}" dx="${LABEL_OFFSETS[label][0]}" dy="${LABEL_OFFSETS[label][1]}" text-anchor="end">${label}</text>`,
)}</svg>`;
  };

  const source = height ? `${height.label} at ${height.resolution}, ${height.origin}` : series.label;
  return markup`<figure class="overview fall">
<figcaption><a href="${urlOf(home.page)}">${home.title}</a> (${source})</figcaption>
${panel('The fall', [times[0], end], Math.max(...gaps), ['t₀', 't*'])}
${panel('The bounce', [Math.max(times[0], contact.x - 0.6 * flight), end], 1.25 * Math.max(peak.y[0]!, measured ?? 0), ['contact', 'peak'], measured)}
</figure>`;
}

function fallsIn(home: PublishedNotebook, notebook: Notebook | undefined): Fall[] {
  const charts = notebook?.cells.flatMap(chartsOf) ?? [];
  return charts
    .flatMap(({ series }) => series)
    .flatMap((series) => {
      const [contact, peak] = ['contact', 'peak'].map((name) => series.marks.find(({ label }) => label === name));
      if (series.style !== 'line' || !series.data || !contact || !peak?.y[0]) return [];
      return { home, series, height: home.results.find((it) => it.quantity === 'dJump' && it.value === peak.y[0]) };
    });
}

function place(value: number, [low, high]: Range, [from, to]: Range): string {
  return (from + ((to - from) * (value - low)) / (high - low)).toFixed(1);
}
