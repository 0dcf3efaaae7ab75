import { markup, type Html } from '../../../src/views/html.js';
import type { Manifest, PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';
import { addressesFor } from './addresses.js';
import { renderPage } from './frame.js';
import { renderProse } from './prose.js';
import { resolutionsOf } from './resolution-note.js';
import { isChanged, scorecard } from './scorecard.js';

export function indexPage(manifest: Omit<Manifest, 'files'>): Promise<string> {
  const { notebooks, pending } = manifest;
  const names = notebooks.map(({ name }) => name);
  const scores = scorecard(notebooks);
  const title = scores ? 'A ball falls through a viscous fluid' : 'Notebooks';
  const body = markup`<header><span>Plummet</span></header>
<main>
<h1>${title}</h1>
${pending.length > 0 && unfinished(pending)}
${scores && markup`${scores}<h2>Notebooks</h2>`}
<ol class="notebooks">${notebooks.map((notebook) => card(notebook, names))}</ol>
</main>`;
  return renderPage({ title, body, provenance: manifest });
}

function unfinished(pending: string[]): Html {
  return markup`<aside class="note"><p>This site is unfinished. Still to come: ${pending.join(', ')}.
While <code>plummet publish</code> runs, reload to see more.</p></aside>`;
}

function card(notebook: PublishedNotebook, names: string[]): Html {
  const { title, summary, page, reproduces } = notebook;
  const addresses = addressesFor(notebook, names);
  const link = (href: string): string | undefined => (href.startsWith('#') ? urlOf(page) + href : addresses.link(href));
  const facts = [
    isChanged(notebook) ? 'Not a case of the paper, so not compared with it' : reproduces.join(', '),
    resolutionsOf(notebook, 'computed'),
  ];
  return markup`<li><a class="title" href="${urlOf(page)}">${title}</a>
<section class="summary">${renderProse(summary, { addresses: { ...addresses, link }, headings: [] })}</section>
<p class="small">${facts.filter(Boolean).join(' · ')}</p></li>\n`;
}
