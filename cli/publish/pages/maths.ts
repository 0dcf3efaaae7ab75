import { Html, markup } from '../../../src/views/html.js';
import { FORMULA_MARKS } from './formulas.js';
import { textOf } from './sanitize.js';

/** Typesets the formulas that are marked in a page's body. One that fails is shown as it was typed, with the reason. */
export async function typeset(body: Html): Promise<Html> {
  const formulas = [...body.markup.matchAll(FORMULA_MARKS)].map(([, kind, tex]) => ({
    tex: textOf(tex),
    display: kind === 'display',
  }));
  if (formulas.length === 0) return body;
  const { typesetTogether } = await import('./mathjax.js');
  const { results, shared } = await typesetTogether(formulas);
  const labels = formulas.flatMap(({ tex }) => argumentsOf(/\\label\s*\{([^}]*)\}/g, tex));

  const pieces = results.map((result, index) => {
    const { tex } = formulas[index];
    const unknown = argumentsOf(/\\(?:eq)?ref\s*\{([^}]*)\}/g, tex).find((label) => !labels.includes(label));
    if ('svg' in result && unknown === undefined)
      return markup`<span class="maths" role="math" aria-label="${tex}">${new Html(result.svg)}</span>`;
    const reason = 'error' in result ? result.error : `No equation has the label ${unknown}`;
    return markup`<code data-fault title="Maths that cannot be typeset: ${tex.trim()} (${reason})">${tex}</code>`;
  });
  return new Html(body.markup.replace(FORMULA_MARKS, () => pieces.shift()!.markup) + shared);
}

function argumentsOf(macro: RegExp, tex: string): string[] {
  return [...tex.matchAll(macro)].map(([, argument]) => argument.trim());
}
