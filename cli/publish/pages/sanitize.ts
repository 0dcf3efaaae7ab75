import { DomUtils, parseDocument } from 'htmlparser2';
import sanitizeHtml, { type Attributes, type Tag } from 'sanitize-html';

/** Decides where a page's links and pictures lead. Undefined drops the address. */
export interface Addresses {
  link(href: string): string | undefined;
  image(src: string): string | undefined;
}

const TAGS = [
  ...sanitizeHtml.defaults.allowedTags,
  ...'img details summary del ins center font big tt strike'.split(' '),
];

/** None of them moves an element out of the flow of the text. */
const STYLES = `color background background-color opacity display float clear overflow overflow-x overflow-y
  width height min-width min-height max-width max-height box-sizing line-height letter-spacing white-space word-break
  text-align text-decoration text-indent text-transform vertical-align font font-family font-size font-style
  font-variant font-variant-numeric font-weight list-style list-style-type table-layout caption-side
  border-collapse border-color border-radius border-spacing border-style border-width
  flex flex-direction flex-wrap gap align-items justify-content grid-template-columns`.split(/\s+/);
const SIDED = ['margin', 'padding', 'border'].flatMap((box) =>
  ['', '-top', '-right', '-bottom', '-left'].map((side) => box + side),
);
const FETCHES_NOTHING = /^(?![^]*(url|image|src|\\))/i;

/** Keeps the formatting in a notebook's own HTML. Scripts and unknown tags become text, and nothing is fetched. */
export function sanitize(html: string, addresses: Addresses): string {
  return sanitizeHtml(html.replace(/<style\b[^]*?<\/style>/gi, ''), {
    allowedTags: TAGS,
    disallowedTagsMode: 'escape',
    allowedAttributes: {
      '*': 'id class style title align valign width height dir lang colspan rowspan scope'.split(' '),
      a: ['href', 'name', 'data-fault'],
      span: ['data-fault'],
      img: ['src', 'alt'],
      ol: ['start', 'type'],
      font: ['color', 'size', 'face'],
      table: ['border'],
      details: ['open'],
    },
    allowedStyles: { '*': Object.fromEntries([...STYLES, ...SIDED].map((name) => [name, [FETCHES_NOTHING]])) },
    allowedSchemesByTag: { img: ['data'] },
    transformTags: { a: (_, given) => link(given, addresses), img: (_, given) => picture(given, addresses) },
  });
}

function link({ href: given, ...rest }: Attributes, addresses: Addresses): Tag {
  if (given === undefined) return { tagName: 'a', attribs: rest };
  const href = addresses.link(given);
  return {
    tagName: 'a',
    attribs: href === undefined ? fault(`A link that leads nowhere: ${given}`) : { ...rest, href },
  };
}

function picture({ src: given = '', ...rest }: Attributes, addresses: Addresses): Tag {
  const src = addresses.image(given);
  if (src !== undefined) return { tagName: 'img', attribs: { ...rest, src } };
  const attribs = fault(`A picture that the site does not hold: ${given}`);
  return { tagName: 'span', attribs, text: `[${rest.alt || 'picture'}: ${given}]` };
}

/** Marks what `publish` is to report. */
function fault(title: string): Attributes {
  return { 'data-fault': 'true', title };
}

export function textOf(html: string): string {
  return DomUtils.textContent(parseDocument(html));
}
