import { stripVTControlCharacters } from 'node:util';
import type { MimeBundle } from '../../../src/views/display.js';
import { VIEW_MIME } from '../../../src/views/format.js';
import { escapeHtml, Html, markup } from '../../../src/views/html.js';
import type { Output } from '../../../kernel/runner/notebook.js';
import type { FigureData } from '../manifest.js';
import { urlOf } from '../paths.js';
import { pictureOf } from './addresses.js';
import { highlight, renderHtml, renderProse, type ProseContext } from './prose.js';
import { textOf } from './sanitize.js';

/** An output's tables are folded if they have more rows than this together. */
const MOST_ROWS = 16;

export function renderOutput(output: Output, data: FigureData[], context: ProseContext, mayFold: boolean): Html {
  if (output.output_type === 'stream') return plain(output.text, output.name);
  if (output.output_type === 'error') return plain(`${output.ename}: ${output.evalue}`, 'stderr');
  const still = stillRendering(output.data, context);
  const view = output.data[VIEW_MIME];
  const content =
    view === undefined ? still : markup`<div class="plummet-output">${embedded({ [VIEW_MIME]: view })}${still}</div>`;
  const section = markup`<section class="output">${content}${dataLinks(data)}</section>\n`;
  // Computed prose may hold a verdict, a viewer has pages, and an author's own fold is enough.
  const isTables =
    view === undefined && typeof output.data['text/html'] === 'string' && !still.markup.includes('<details');
  return mayFold && isTables && (still.markup.match(/<tr\b/g)?.length ?? 0) > MOST_ROWS ? folded(section) : section;
}

/** Under the caption of its first table, if that has one. */
export function folded(content: Html): Html {
  const [, caption] = /(?:<caption[^>]*>|plummet-comparison[^]*?<strong>)([^<]+)/.exec(content.markup) ?? [];
  const name = content.markup.includes('<table') ? 'Table' : 'Output';
  return markup`<details class="fold"><summary>${name}${caption && `: ${textOf(caption)}`}</summary>${content}</details>\n`;
}

/** The richest rendering that needs no script. */
function stillRendering(bundle: MimeBundle, context: ProseContext): Html {
  const text = (type: string): string | undefined => (typeof bundle[type] === 'string' ? bundle[type] : undefined);
  const [html, prose, latex] = ['text/html', 'text/markdown', 'text/latex'].map(text);
  const picture = pictureOf(bundle);
  if (picture) return markup`<img class="figure" src="${picture}" alt="${text('text/plain') ?? 'Figure'}">`;
  if (html) return markup`<section class="html">${renderHtml(html, context.addresses)}</section>`;
  if (prose) return markup`<section class="prose computed">${renderProse(prose, context)}</section>`;
  if (latex) return markup`<section class="prose">${renderHtml(escapeHtml(latex), context.addresses)}</section>`;
  const json = bundle['application/json'];
  if (json !== undefined) return markup`<pre class="stdout">${highlight(JSON.stringify(json, null, 2), 'json')}</pre>`;
  return plain(text('text/plain') ?? '', 'stdout');
}

function plain(text: string, stream: 'stdout' | 'stderr'): Html {
  return text === '' ? markup`` : markup`<pre class="${stream}" tabindex="0">${stripVTControlCharacters(text)}</pre>\n`;
}

function embedded(bundle: MimeBundle): Html {
  return new Html(`<script type="application/json">${JSON.stringify(bundle).replaceAll('<', '\\u003c')}</script>`);
}

function dataLinks(data: FigureData[]): Html | false {
  const links = data.map(
    ({ table, arrow, csv }) =>
      markup`<span>${table}: <a href="${urlOf(csv)}">CSV</a>, <a href="${urlOf(arrow)}">Arrow</a></span>`,
  );
  return data.length > 0 && markup`<p class="data">${links}</p>`;
}
