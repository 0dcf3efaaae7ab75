import { markup, type Html } from '../../../src/views/html.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import type { Manifest, PublishedNotebook } from '../manifest.js';
import { urlOf } from '../paths.js';
import { addressesFor } from './addresses.js';
import { agreement } from './agreement.js';
import { contents } from './contents.js';
import { fallPictures } from './fall-picture.js';
import { renderPage } from './frame.js';
import { openingOfText, renderProse, splitAtFirstSection, type Heading } from './prose.js';
import { resolutionsOf } from './resolution-note.js';
import { isChanged, scorecard } from './scorecard.js';

/** An introduction's opening stands above the results, and its sections below the notebooks. */
export function indexPage(manifest: Omit<Manifest, 'files'>, executed: Map<string, Notebook>): Promise<string> {
  const { notebooks, pending, introduction } = manifest;
  const names = notebooks.map(({ name }) => name);
  const headings: Heading[] = [];
  const prose = (text: string): Html | undefined =>
    introduction &&
    markup`<section class="prose">${renderProse(text, { addresses: addressesFor(introduction, [...names, ...pending]), headings })}</section>`;
  const heading = (words: string): Html => renderProse(`## ${words}`, { addresses: noAddresses, headings });
  const [opening, sections] = splitAtFirstSection(introduction?.text ?? '');
  const scores = scorecard(notebooks);
  const ownTitle = openingOfText(opening).title;
  const title = ownTitle ?? (scores ? 'A ball falls through a viscous fluid' : 'Notebooks');
  const main = markup`<main class="index">
${ownTitle === undefined && markup`<h1>${title}</h1>`}
${pending.length > 0 && unfinished(pending)}
${prose(opening)}${fallPictures(notebooks, executed)}
${
  scores &&
  markup`<section class="overview">${heading('What agrees, and what does not')}${agreement(notebooks)}</section>
<details class="fold"><summary>Every case and method</summary>${scores}</details>`
}
${title !== 'Notebooks' && heading('Notebooks')}
<ol class="notebooks">${notebooks.map((notebook) => card(notebook, names))}</ol>
${prose(sections)}
</main>`;
  const body = markup`<header><span>Plummet</span>${contents(headings)}</header>\n${main}`;
  return renderPage({ title, body, provenance: manifest });
}

const noAddresses = { link: String, image: String };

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
