import katexPlugin from '@vscode/markdown-it-katex';
import highlighter from 'highlight.js/lib/common';
import MarkdownIt from 'markdown-it';
import { escapeHtml, Html, markup } from '../../../src/views/html.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { sanitize, type Addresses } from './sanitize.js';

export interface Heading {
  id: string;
  level: number;
  text: string;
}

/** What rendering one page's Markdown shares. Headings are appended as they are met. */
export interface ProseContext {
  addresses: Addresses;
  headings: Heading[];
}

const parser = new MarkdownIt({
  html: true,
  linkify: true,
  highlight: (code, language) => highlight(code, language).markup,
});
parser.use(katexPlugin.default as never, { enableBareBlocks: true, strict: 'ignore' });

type Token = ReturnType<typeof parser.parse>[number];

export function highlight(code: string, language: string): Html {
  if (!highlighter.getLanguage(language)) return markup`${code}`;
  return new Html(highlighter.highlight(code, { language, ignoreIllegals: true }).value);
}

/** Markdown with TeX, as JupyterLab shows it. */
export function renderProse(text: string, context: ProseContext): Html {
  const tokens = parser.parse(text, {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'heading_open') addHeading(token, plainText(tokens[index + 1]), context.headings);
  }
  for (const token of withChildren(tokens)) makeSafe(token, context.addresses);
  return new Html(parser.renderer.render(tokens, parser.options, {}));
}

/** A notebook's first heading and first paragraph, as plain text and as Markdown. */
export function openingOf(notebook: Notebook): { title?: string; summary?: string } {
  const tokens = proseTokens(notebook);
  const after = (type: string): Token | undefined => tokens.find((_, index) => tokens[index - 1]?.type === type);
  const heading = after('heading_open');
  return { title: heading && plainText(heading), summary: after('paragraph_open')?.content };
}

/** The relative paths of the pictures in a notebook's Markdown. */
export function localImages(notebook: Notebook): string[] {
  const found: string[] = [];
  const collector: Addresses = { link: () => undefined, image: (src) => void found.push(src) };
  for (const token of withChildren(proseTokens(notebook))) makeSafe(token, collector);
  return found.flatMap((src) => localPath(src) ?? []).filter((path) => /\.(png|jpe?g|gif|svg|webp|avif)$/i.test(path));
}

/** The file that an address names, if it is relative. */
export function localPath(address: string): string | undefined {
  if (/^([a-z][\w+.-]*:|[/\\#])/i.test(address)) return undefined;
  return parser.normalizeLinkText(address.replace(/[?#].*/, ''));
}

function proseTokens({ cells }: Notebook): Token[] {
  return cells.flatMap((cell) => (cell.cell_type === 'markdown' ? parser.parse(cell.source, {}) : []));
}

function withChildren(tokens: Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...(token.children ?? [])]);
}

function plainText(inline: Token): string {
  return (inline.children ?? []).map((token) => token.content).join('');
}

function addHeading(token: Token, text: string, headings: Heading[]): void {
  // Jupyter's rule, so that a notebook's links to its own sections work on the page.
  const anchor = text.replace(/\s/g, '-');
  let id = anchor;
  for (let repeat = 2; headings.some((heading) => heading.id === id); repeat++) id = `${anchor}-${repeat}`;
  token.attrSet('id', id);
  headings.push({ id, level: Number(token.tag.slice(1)), text });
}

function makeSafe(token: Token, addresses: Addresses): void {
  if (token.type === 'html_block' || token.type === 'html_inline') {
    token.content = sanitize(token.content, addresses);
  } else if (token.type === 'link_open') {
    const href = addresses.link(String(token.attrGet('href')));
    token.attrs = href === undefined ? [] : [['href', href]];
  } else if (token.type === 'image') {
    const original = String(token.attrGet('src'));
    const src = addresses.image(original);
    if (src !== undefined) token.attrSet('src', src);
    else
      Object.assign(token, {
        type: 'html_inline',
        content: escapeHtml(`[${token.content || 'picture'}: ${original}]`),
      });
  }
}
