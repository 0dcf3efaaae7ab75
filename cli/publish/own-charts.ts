import type { Table } from 'apache-arrow';
import type { TopLevelSpec } from 'vega-lite';
import type { MimeBundle } from '../../src/views/display.js';
import { asTable } from '../../src/views/rows.js';
import { pictureOf } from './pages/addresses.js';

/** A Vega-Lite chart that a notebook displays by itself. JupyterLab draws it, but a page needs a picture. */
export function specOf(bundle: MimeBundle): TopLevelSpec | undefined {
  const type = Object.keys(bundle).find((key) => /^application\/vnd\.vegalite\.v\d+[+.]json$/.test(key));
  return type === undefined ? undefined : (bundle[type] as TopLevelSpec);
}

/** Adds pictures to each such chart that lacks them. */
export async function drawOwnCharts(bundles: MimeBundle[], name: string): Promise<void> {
  for (const bundle of bundles) {
    const spec = specOf(bundle);
    if (spec === undefined || pictureOf(bundle) !== undefined) continue;
    const { chartPictures } = await import('../../src/views/chart/picture.js');
    const pictures = await chartPictures(spec).catch((error: Error) => {
      throw new Error(`A Vega-Lite chart in ${name} cannot be drawn: ${error.message}`);
    });
    Object.assign(bundle, pictures);
  }
}

/** The rows written into such a chart. */
export function ownChartTables(bundle: MimeBundle): Record<string, Table> {
  const rows = (specOf(bundle)?.data as { values?: unknown } | undefined)?.values;
  return Array.isArray(rows) && typeof rows[0] === 'object' ? { values: asTable(rows) } : {};
}
