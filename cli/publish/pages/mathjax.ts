import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import type { MathDocument } from '@mathjax/src/js/core/MathDocument.js';
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import { SafeHandler } from '@mathjax/src/js/ui/safe/SafeHandler.js';
import '@mathjax/src/js/util/asyncLoad/esm.js';
import type { Formula } from './formulas.js';

/** JupyterLab's, but for those that hide errors and those that need a font of their own. */
const PACKAGES = `Base Action Ams AmsCd Bbox Boldsymbol Braket Cancel Cases Centernot Color Colortbl ConfigMacros Empheq
  Enclose Extpfeil Gensymb Html Mathtools Newcommand Physics TextMacros Textcomp Unicode Upgreek Verb`.split(/\s+/);

for (const name of PACKAGES) await import(`@mathjax/src/js/input/tex/${name.toLowerCase()}/${name}Configuration.js`);

/** Of a page's text, in pixels. */
const [EM, COLUMN] = [17, 830];

const adaptor = liteAdaptor();
SafeHandler(RegisterHTMLHandler(adaptor));

export interface Typeset {
  /** For each formula its SVG, or why there is none. */
  results: ({ svg: string } | { error: string })[];
  /** The styles and letters that they share. */
  shared: string;
}

/** Typesets formulas as one document, so that macros, numbers and references reach from one to another. */
export async function typesetTogether(formulas: Pick<Formula, 'tex' | 'display'>[]): Promise<Typeset> {
  const errors = new Map<string, string>();
  // This package changes the meaning of common macros, so it has to be asked for.
  const physics = formulas.some(({ tex }) => tex.includes('\\require{physics}'));
  const input = new TeX({
    packages: PACKAGES.map((name) => name.toLowerCase()).filter((name) => physics || name !== 'physics'),
    tags: 'ams',
    macros: { require: ['', 1] },
    formatError(jax: TeX<unknown, unknown, unknown>, error: Error) {
      errors.set((jax as unknown as { latex: string }).latex, error.message);
      return jax.formatError(error as never);
    },
  });
  const output = new SVG({ fontCache: 'global', linebreaks: { inline: false } });
  const find = (document: MathDocument<unknown, unknown, unknown>): void => {
    // Rendering starts over whenever a part of the font has to be loaded.
    if ([...document.math].length > 0) return;
    for (const [index, { tex, display }] of formulas.entries()) {
      const place = { i: index, n: 0 };
      const item = new document.options.MathItem(tex, input, display, place, place);
      item.setMetrics(EM, EM / 2, COLUMN, 1);
      document.math.push(item);
    }
  };
  const document = mathjax.document('', {
    InputJax: input,
    OutputJax: output,
    renderActions: { find: [10, find, ''], metrics: [], update: [] },
  });
  await document.renderPromise();

  const html = (node: unknown): string =>
    adaptor.outerHTML(node as LiteElement).replace(/ data-[\w-]*latex[\w-]*="[^"]*"/g, '');
  return {
    results: [...document.math].map(({ math, typesetRoot }) =>
      errors.has(math) ? { error: errors.get(math)! } : { svg: html(typesetRoot) },
    ),
    shared: html(output.styleSheet(document)) + html(output.pageElements(document)),
  };
}
