import { markup } from '../../../src/views/html.js';
import { CITATION_FILE } from '../kit/citation.js';
import { guideOf, KIT, tarballOf } from '../kit/kit.js';
import type { Provenance } from '../provenance.js';
import { INDEX_PAGE } from './addresses.js';
import { renderPage } from './frame.js';
import { renderProse } from './prose.js';

export function rerunPage(provenance: Provenance): Promise<string> {
  const { versions } = provenance;
  const addresses = { link: () => undefined, image: () => undefined };
  const files = [tarballOf(versions.plummet), KIT.lock, CITATION_FILE];
  const rows = Object.entries(versions).map(([name, value]) => markup`<tr><td>${name}</td><td>${value}</td></tr>\n`);
  const body = markup`<header><a href="${INDEX_PAGE}">All notebooks</a></header>
<main>
<section class="prose">${renderProse(guideOf(versions), { addresses, headings: [] })}
<ul>${files.map((file) => markup`<li><a href="${file}">${file}</a></li>`)}</ul>
<details><summary>Versions</summary><table>${rows}</table></details></section>
</main>`;
  return renderPage({ title: 'Running this site again', body, provenance });
}
