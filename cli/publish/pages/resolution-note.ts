import { methodLabels } from '../../../src/analysis/references.js';
import { markup, type Html } from '../../../src/views/html.js';
import type { PublishedNotebook } from '../manifest.js';

/** Tells the reader at which resolutions a page's numbers were made, and how to run the paper's. */
export function resolutionNote(published: PublishedNotebook): Html | false {
  const { name, parameters, overrides } = published;
  const knobs = Object.keys(parameters).filter((parameter) => /resolution$/i.test(parameter));
  const [computed, recorded] = [resolutionsOf(published, 'computed'), resolutionsOf(published, 'recorded')];
  const values = (names: string[]): string => names.map((key) => `${key} = ${parameters[key]}`).join(', ');
  const file = /^[\w.-]+$/.test(name) ? `${name}.ipynb` : 'NOTEBOOK';
  const command = `plummet run ${file} ${knobs.map((knob) => `--set ${knob}=paper-1`).join(' ')} --out results`;
  const paragraphs = [
    knobs.length > 0 && markup`This page was run with <code>${values(knobs)}</code>. `,
    Object.keys(overrides).length > 0 &&
      markup`Set on the command line: <code>${values(Object.keys(overrides))}</code>. `,
    computed && markup`Computed for it: ${computed}. `,
    recorded && markup`Read from recorded runs: ${recorded}. `,
    knobs.length > 0 &&
      markup`To compute at the paper’s resolution, download the notebook and run the command below; <code>paper-2</code> and <code>paper-3</code>
are its finer rows and take much longer.`,
  ].filter(Boolean);
  return (
    paragraphs.length > 0 &&
    markup`<aside class="note"><p>${paragraphs}</p>${knobs.length > 0 && markup`<pre><code>${command}</code></pre>`}</aside>\n`
  );
}

/** Such as "ALE at draft, standard; CutFEM at draft". */
export function resolutionsOf({ results }: PublishedNotebook, origin: 'computed' | 'recorded'): string {
  const own = results.filter((result) => result.origin === origin);
  return [...new Set(own.map(({ method }) => method))]
    .map((method) => {
      const resolutions = new Set(own.filter((result) => result.method === method).map(({ resolution }) => resolution));
      return `${methodLabels[method]} at ${[...resolutions].join(', ')}`;
    })
    .join('; ');
}
