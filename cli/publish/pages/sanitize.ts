import xss from 'xss';
import type * as Xss from 'xss';
import { escapeHtml } from '../../../src/views/html.js';

/** Decides where a page's links and pictures lead. Undefined drops the address. */
export interface Addresses {
  link(href: string): string | undefined;
  image(src: string): string | undefined;
}

// Node finds no named exports in this CommonJS package, though its types promise them.
const { FilterXSS, friendlyAttrValue, getDefaultWhiteList } = xss as unknown as typeof Xss;

const tags = getDefaultWhiteList();
// Their addresses would be fetched.
delete tags.audio;
delete tags.video;
delete tags.area;

/** Keeps the formatting in a notebook's own HTML. Scripts and unknown tags become text, and nothing is fetched. */
export function sanitize(html: string, addresses: Addresses): string {
  const attribute = (name: string, value: string | undefined): string =>
    value === undefined ? '' : `${name}="${escapeHtml(value)}"`;
  return new FilterXSS({
    whiteList: tags,
    onTagAttr(tag, name, raw) {
      const value = friendlyAttrValue(raw);
      if (tag === 'a' && name === 'href') return attribute(name, addresses.link(value));
      if (tag === 'img' && name === 'src') return attribute(name, addresses.image(value));
      if (name === 'style') return attribute(name, /url|image|src|\\/i.test(value) ? undefined : value);
      return ['class', 'scope', 'title'].includes(name) ? attribute(name, value) : undefined;
    },
  }).process(html.replace(/<style\b[^]*?<\/style>/gi, ''));
}
