import { unescape } from 'node:querystring';
import { DomUtils, parseDocument } from 'htmlparser2';
import { INDEX_PAGE } from './addresses.js';

/** What is wrong on a page, and what is needed to follow the links between pages. */
export interface Survey {
  faults: string[];
  anchors: Set<string>;
  /** Addresses within the site that name a place on a page. */
  references: string[];
}

export function survey(html: string): Survey {
  const all = DomUtils.findAll(() => true, parseDocument(html).children).map(({ attribs }) => attribs);
  return {
    faults: all.filter((attributes) => 'data-fault' in attributes).map(({ title = '' }) => title.replace(/\s+/g, ' ')),
    anchors: new Set(all.flatMap(({ id, name }) => [id, name])),
    references: all.flatMap(({ href = '' }) => (/^[^:]*#./.test(href) ? [href] : [])),
  };
}

/** A line for each formula that was not typeset, and for each link or picture that leads nowhere. */
export function faultsOf(pages: Map<string, Survey>): string[] {
  // The index repeats the first paragraph of each page.
  const elsewhere = [...pages].flatMap(([page, { faults }]) => (page === INDEX_PAGE ? [] : faults));
  return [...pages].flatMap(([page, { faults, references }]) => {
    const own = faults.filter((fault) => page !== INDEX_PAGE || !elsewhere.includes(fault));
    const dead = references.filter((href) => {
      const cut = href.indexOf('#');
      const [target, anchor] = [unescape(href.slice(0, cut)) || page, href.slice(cut + 1)];
      const anchors = pages.get(target)?.anchors;
      return anchors && !anchors.has(anchor) && !anchors.has(unescape(anchor));
    });
    const all = [...own, ...dead.map((href) => `A link to a heading that is not there: ${href}`)];
    return [...new Set(all)].map((fault) => `${page}: ${fault}`);
  });
}
