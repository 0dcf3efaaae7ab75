import { VEGA_LITE_MIME } from './chart/spec.js';
import type { MimeBundle } from './display.js';
import { codeOf } from './form/code.js';
import { VIEW_MIME, type FieldView, type FigureView, type TankView } from './format.js';
import { unpackTable } from './packing.js';
import { svgOf } from './picture.js';
import { caseRows } from './summaries.js';
import { tablePreviews, tableView } from './table.js';
import { formatNumber } from './text.js';

/** A view for the widgets, with a picture and text for front ends that lack them. */
export async function bundleOf(view: FigureView): Promise<MimeBundle> {
  return { [VIEW_MIME]: view, ...(await fallbacks(view)) };
}

async function fallbacks(view: FigureView): Promise<MimeBundle> {
  switch (view.kind) {
    case 'chart': {
      const { chartPictures, firstSpec } = await import('./chart/picture.js');
      const text = `${view.y[view.shownY].label} against ${view.x.label}: ${view.series.map(({ label }) => label).join('; ')}`;
      const spec = firstSpec(view);
      return { [VEGA_LITE_MIME]: spec, ...(await chartPictures(spec)), 'text/plain': titled(view, text) };
    }
    case 'field': {
      const { time } = view.history.frames[view.history.shownFrame];
      const text = `${view.shown.right ?? 'mesh'} around the ball${view.steady ? '' : ` at t = ${formatNumber(time)} s`}`;
      return { 'image/png': await pngOf(view), 'text/plain': titled(view, text) };
    }
    case 'table': {
      const { html, text } = tablePreviews(unpackTable(view.data), view);
      return { 'text/html': html, 'text/plain': text };
    }
    case 'tank': {
      const text = `the tank at t = ${formatNumber(view.time)} s: ${view.paths.map(({ label }) => label).join('; ')}`;
      return { 'image/png': await pngOf(view), 'text/plain': titled(view, text) };
    }
    case 'form': {
      const figure = view.result?.figure ?? tableView(caseRows(view.request.case), view);
      return {
        ...(await fallbacks(figure)),
        'text/plain': titled(view, `a form for the case of\n${codeOf(view.request)}\n`),
      };
    }
  }
}

async function pngOf(view: FieldView | TankView): Promise<string> {
  const { PICTURE_SCALE, storedPng } = await import('./drawing/png.js');
  return storedPng(await svgOf(view, PICTURE_SCALE));
}

function titled({ title }: { title?: string }, text: string): string {
  return `[${title ? `${title}: ` : ''}${text}]`;
}
