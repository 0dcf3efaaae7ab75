import { VIEW_MIME } from '../../../src/views/format.js';
import { markup, type Html } from '../../../src/views/html.js';
import type { Cell, CodeCell, Notebook } from '../../../kernel/runner/notebook.js';
import { bundlesOf, chartsOf } from '../figures.js';
import type { FigureData, PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';
import type { Provenance } from '../provenance.js';
import { addressesFor, pageOf } from './addresses.js';
import { contents } from './contents.js';
import { renderPage } from './frame.js';
import { folded, renderOutput } from './outputs.js';
import { highlight, renderProse, type Heading, type ProseContext } from './prose.js';
import { resolutionNote } from './resolution-note.js';

export interface PageSource {
  notebook: Notebook;
  published: PublishedNotebook;
  /** The names of all the site's notebooks, in order. */
  siblings: string[];
  provenance: Provenance;
}

const WIDGETS = markup`<link rel="stylesheet" href="assets/widgets/page.css">
<script defer src="assets/widgets/page.js"></script>`;

export function notebookPage({ notebook, published, siblings, provenance }: PageSource): Promise<string> {
  const headings: Heading[] = [];
  const mainFigure = notebook.cells.findIndex((cell) => chartsOf(cell).length > 0);
  const cells = notebook.cells.map((cell, index) => {
    const addresses = addressesFor(published, siblings, cell.cell_type === 'code' ? {} : cell.attachments);
    return renderCell(
      cell,
      published.data.filter((data) => data.cell === index + 1),
      { addresses, headings },
      index <= mainFigure,
    );
  });
  const body = markup`<header>
<a href="index.html">All notebooks</a>
<a href="${urlOf(published.notebook)}" download>Download this notebook</a>
${contents(headings)}
</header>
<main>
${!headings.some(({ level }) => level === 1) && markup`<h1>${published.title}</h1>`}
${cells}${resolutionNote(published)}${inputList(published)}${neighbours(published.name, siblings)}
</main>`;
  const hasViews = notebook.cells.flatMap(bundlesOf).some((bundle) => VIEW_MIME in bundle);
  return renderPage({ title: published.title, head: hasViews && WIDGETS, body, provenance });
}

/** The addresses of the links and pictures that a notebook's page shows. */
export function addressesIn({ cells }: Notebook): string[] {
  const found: string[] = [];
  const note = (address: string): undefined => void found.push(address);
  for (const cell of cells) renderCell(cell, [], { addresses: { link: note, image: note }, headings: [] });
  return found;
}

/** Code that `leads` to the main figure is folded, so that the answer comes first. */
function renderCell(cell: Cell, data: FigureData[], context: ProseContext, leads = false): Html {
  if (cell.source.trim() === '') return markup``;
  if (cell.cell_type === 'code') return renderCode(cell, data, context, leads);
  if (cell.cell_type === 'raw') return markup`<pre class="stdout">${cell.source}</pre>\n`;
  return markup`<section class="prose">${renderProse(cell.source, context)}</section>\n`;
}

function renderCode(cell: CodeCell, data: FigureData[], context: ProseContext, leads: boolean): Html {
  const tags = cell.metadata.tags ?? [];
  const code = markup`<pre class="code" tabindex="0"><code>${highlight(cell.source, 'typescript')}</code></pre>`;
  const isParameters = tags.includes('parameters');
  const classes = isParameters ? 'input parameters' : 'input';
  const input =
    leads || tags.includes('hide-input')
      ? markup`<details class="${classes}"><summary>${isParameters ? 'Parameters' : 'Code'}</summary>${code}</details>`
      : markup`<section class="${classes}">${code}</section>`;
  const isFolded = tags.includes('fold-output') && cell.outputs.length > 0;
  const bundles = bundlesOf(cell);
  const outputs = cell.outputs.map((output) => {
    const figure = 'data' in output ? bundles.indexOf(output.data) + 1 : 0;
    return renderOutput(
      output,
      data.filter((entry) => entry.figure === figure),
      context,
      !isFolded,
    );
  });
  return markup`${input}\n${isFolded ? folded(markup`${outputs}`) : outputs}`;
}

function inputList({ inputs, name }: PublishedNotebook): Html | false {
  const links = inputs.map(
    (file) => markup`<li><a href="${urlOf(file)}">${file.slice(`inputs/${name}/`.length)}</a></li>`,
  );
  return (
    links.length > 0 &&
    markup`<aside class="note"><p>Files that this notebook read or links to:</p><ul>${links}</ul></aside>`
  );
}

function neighbours(name: string, siblings: string[]): Html {
  const link = (offset: number, rel: string): Html => {
    const other = siblings[siblings.indexOf(name) + offset];
    return markup`${other !== undefined && markup`<a rel="${rel}" href="${urlOf(pageOf(other))}">${other}</a>`}`;
  };
  return markup`<nav class="neighbours" aria-label="Other notebooks">${link(-1, 'prev')}${link(1, 'next')}</nav>`;
}
