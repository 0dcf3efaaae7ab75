// Finds the TeX in a text as JupyterLab does: before Markdown, which would take its bars and underscores for its own.
import { markup, type Html } from '../../../src/views/html.js';

export interface Formula {
  /** With its delimiters. */
  source: string;
  tex: string;
  display: boolean;
}

const IN_PARAGRAPH = String.raw`(?!\n[ \t]*\n)`;
const CODE = [
  String.raw`^[ \t>]*(?<fence>\x60{3,}|~{3,})[^\x60\n]*\n[^]*?(?:^[ \t>]*\k<fence>[\x60~]*[ \t]*$|(?![^]))`,
  String.raw`(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:${IN_PARAGRAPH}[^])+?(?<!\x60)\k<ticks>(?!\x60)`,
];

/** `slash` matches the backslash of `\(` and `\[`. A dollar sign before a digit closes nothing: it is a price. */
const delimited = (slash: string): string[] => [
  String.raw`${slash}\((?<round>(?:${IN_PARAGRAPH}[^])+?)${slash}\)`,
  String.raw`${slash}\[(?<square>(?:${IN_PARAGRAPH}[^])+?)${slash}\]`,
  String.raw`(?<environment>\\begin\{(?<name>[a-zA-Z]+\*?)\}[^]*?\\end\{\k<name>\})`,
  String.raw`\\[^]`,
  String.raw`\$\$(?<double>(?:\\[^]|[^\\])+?)\$\$`,
  String.raw`\$(?<single>(?:${IN_PARAGRAPH}(?:\\(?:text|mbox)\{[^{}\\]*\$[^{}]*\}|\\[^]|[^\\$\x60]))+)\$(?!\d)`,
];

const patterns = {
  markdown: new RegExp([...CODE, ...delimited(String.raw`\\\\`)].join('|'), 'gm'),
  text: new RegExp(delimited(String.raw`\\`).join('|'), 'g'),
};

export function replaceFormulas(
  text: string,
  syntax: keyof typeof patterns,
  replacement: (formula: Formula) => string,
): string {
  return text.replace(patterns[syntax], (source, ...rest) => {
    const { round, square, environment, double, single } = rest.at(-1) as Record<string, string | undefined>;
    const tex = round ?? single ?? square ?? double ?? environment;
    if (tex === undefined) return source;
    const isQuoted = /^[ \t]*>/.test(text.slice(text.lastIndexOf('\n', rest.at(-3)) + 1));
    const display = (round ?? single) === undefined;
    return replacement({ source, tex: isQuoted ? tex.replace(/\n[ \t]*>/g, '\n') : tex, display });
  });
}

/** Holds a formula's place until the whole page is typeset. The sanitiser lets no such element through. */
export function formulaMark({ tex, display }: Formula): Html {
  return markup`<span data-maths="${display ? 'display' : 'inline'}">${tex}</span>`;
}

export const FORMULA_MARKS = /<span data-maths="(display|inline)">([^<]*)<\/span>/g;
