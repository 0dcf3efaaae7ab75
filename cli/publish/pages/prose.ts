import highlighter from 'highlight.js/lib/common';
import MarkdownIt from 'markdown-it';
import { escapeHtml, Html, markup } from '../../../src/views/html.js';
import type { Notebook } from '../../../kernel/runner/notebook.js';
import { formulaMark, replaceFormulas, type Formula } from './formulas.js';
import { sanitize, textOf, type Addresses } from './sanitize.js';

export interface Heading {
  id: string;
  level: number;
  content: Html;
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

/** Stands for a formula while Markdown is read, which takes it for a word. */
const STAND_INS = /plummetformula(\d+)x/g;
/** In sanitised HTML: code and tags, where a formula stays as it was typed. */
const LITERAL = /(<pre\b[^]*?<\/pre>|<code\b[^]*?<\/code>|<[^>]*>)/;

export function highlight(code: string, language: string): Html {
  if (!highlighter.getLanguage(language)) return markup`${code}`;
  return new Html(highlighter.highlight(code, { language, ignoreIllegals: true }).value);
}

/** Markdown with TeX, as JupyterLab shows it. The formulas are only marked: `typeset` does a whole page's. */
export function renderProse(text: string, { addresses, headings }: ProseContext): Html {
  const formulas: Formula[] = [];
  const plain = replaceFormulas(text, 'markdown', (formula) => `plummetformula${formulas.push(formula) - 1}x`);
  const restore = (html: string, show: (formula: Formula) => string): string =>
    html.replace(STAND_INS, (word, index) => (formulas[index] ? show(formulas[index]) : word));
  const asTyped = (html: string): string => restore(html, ({ source }) => escapeHtml(source));
  const asMarks = (html: string): string => restore(html, (formula) => formulaMark(formula).markup);

  const html = sanitize(parser.render(plain), addresses).replace(
    /<h([1-6])([^>]*)>([^]*?)<\/h\1>/g,
    (_, level: string, attributes: string, inner: string) => {
      const words = inner.replace(/<[^>]*>/g, '');
      const id = freeAnchor(textOf(asTyped(words)), headings);
      headings.push({ id, level: Number(level), content: new Html(asMarks(words)) });
      const anchor = `id="${escapeHtml(id)}"`;
      return / id="/.test(attributes)
        ? `<h${level}${attributes}><span ${anchor}></span>${inner}</h${level}>`
        : `<h${level} ${anchor}${attributes}>${inner}</h${level}>`;
    },
  );
  return mapParts(html, asMarks, asTyped);
}

/** An output's own HTML. JupyterLab looks for TeX in that too, unless its classes say not to. */
export function renderHtml(html: string, addresses: Addresses): Html {
  const safe = sanitize(html, addresses);
  if (/\b(mathjax|tex2jax)_ignore\b/.test(safe)) return new Html(safe);
  const mark = (formula: Formula): string => formulaMark({ ...formula, tex: textOf(formula.tex) }).markup;
  return mapParts(safe, (text) => replaceFormulas(text, 'text', mark), String);
}

function mapParts(html: string, text: (part: string) => string, literal: (part: string) => string): Html {
  const parts = html.split(LITERAL).map((part, index) => (index % 2 === 0 ? text : literal)(part));
  return new Html(parts.join(''));
}

/** Jupyter's rule, so that a notebook's links to its own sections work on the page. */
function freeAnchor(text: string, headings: Heading[]): string {
  const anchor = text.trim().replace(/\s/g, '-');
  let id = anchor;
  for (let repeat = 2; headings.some((heading) => heading.id === id); repeat++) id = `${anchor}-${repeat}`;
  return id;
}

/** A notebook's first heading and first paragraph, as plain text and as Markdown. */
export function openingOf({ cells }: Notebook): { title?: string; summary?: string } {
  return openingOfText(...cells.flatMap((cell) => (cell.cell_type === 'markdown' ? cell.source : [])));
}

export function openingOfText(...texts: string[]): { title?: string; summary?: string } {
  const tokens = texts.flatMap((text) => parser.parse(text, {}));
  const [heading, paragraph] = ['heading_open', 'paragraph_open'].map((type) =>
    tokens.find((_, index) => tokens[index - 1]?.type === type),
  );
  return { title: heading?.children?.map(({ content }) => content).join(''), summary: paragraph?.content };
}

/** Markdown up to its first heading of the second level, and from there on. */
export function splitAtFirstSection(text: string): [string, string] {
  const lines = text.split('\n');
  const first = parser.parse(text, {}).find(({ tag, level }) => tag === 'h2' && level === 0);
  const cut = first?.map?.[0] ?? lines.length;
  return [lines.slice(0, cut).join('\n'), lines.slice(cut).join('\n')];
}
