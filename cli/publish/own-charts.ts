import type { Table } from 'apache-arrow';
import type { TopLevelSpec } from 'vega-lite';
import type { MimeBundle } from '../../src/views/display.js';
import { asTable } from '../../src/views/rows.js';
import { pictureOf } from './pages/addresses.js';

/** A Vega-Lite chart that a notebook displays by itself. JupyterLab draws it, but a page needs a picture. */
function specOf(bundle: MimeBundle): TopLevelSpec | undefined {
  const type = Object.keys(bundle).find((key) => /^application\/vnd\.vegalite\.v\d+[+.]json$/.test(key));
  return type === undefined ? undefined : (bundle[type] as TopLevelSpec);
}

/** Adds a picture to each such chart that lacks one. */
export async function drawOwnCharts(bundles: MimeBundle[], name: string): Promise<void> {
  for (const bundle of bundles) {
    const spec = specOf(bundle);
    if (spec === undefined || pictureOf(bundle) !== undefined) continue;
    bundle['image/svg+xml'] = await draw(spec).catch((error: Error) => {
      throw new Error(`A Vega-Lite chart in ${name} cannot be drawn: ${error.message}`);
    });
  }
}

/** The rows written into such a chart. */
export function ownChartTables(bundle: MimeBundle): Record<string, Table> {
  const rows = (specOf(bundle)?.data as { values?: unknown } | undefined)?.values;
  return Array.isArray(rows) && typeof rows[0] === 'object' ? { values: asTable(rows) } : {};
}

async function draw(spec: TopLevelSpec): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const compiled = compile(spec).spec;
  if (compiled.data?.some((data) => 'url' in data)) throw new Error('its data is a URL. Give the rows in data.values.');
  const view = new View(parse(compiled), { renderer: 'none' });
  return view.toSVG().finally(() => view.finalize());
}
