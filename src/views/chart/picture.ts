import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { MimeBundle } from '../display.js';
import { svgAsPdf } from '../drawing/pdf.js';
import { storedPng } from '../drawing/png.js';
import type { ChartView } from '../format.js';
import { lightTheme } from '../theme.js';
import { curvesOf, domainsOf } from './curves.js';
import { chartSpec, STILL_SIZE } from './spec.js';

/** The chart as it first appears, with at most so many rows of each series. */
export function firstSpec(chart: ChartView, rows = Math.min(600, 4000 / chart.series.length)): TopLevelSpec {
  const range = chart.shownWindow === undefined ? undefined : chart.windows[chart.shownWindow].range;
  const curves = curvesOf(chart, chart.shownY, { range, rows });
  const domains = domainsOf(chart, chart.shownY, curves, range);
  return chartSpec(chart, { axis: chart.shownY, curves, domains, ...STILL_SIZE, theme: lightTheme });
}

export async function specAsSvg(spec: TopLevelSpec): Promise<string> {
  const compiled = compile(spec).spec;
  if (compiled.data?.some((data) => 'url' in data)) throw new Error('its data is a URL. Give the rows in data.values.');
  const view = new View(parse(compiled), { renderer: 'none' });
  const svg = await view.toSVG().finally(() => view.finalize());
  // A label may hold characters that XML forbids.
  return svg.replace(/\p{Cc}/gu, ' ');
}

/** For front ends without the widgets. nbconvert's LaTeX export needs Inkscape for an SVG that has no PDF beside it. */
export async function chartPictures(spec: TopLevelSpec): Promise<MimeBundle> {
  const svg = await specAsSvg(spec);
  const pdf = await svgAsPdf(svg);
  return { 'image/svg+xml': svg, 'image/png': storedPng(svg), 'application/pdf': pdf.toString('base64') };
}
