import type { Warning } from '../methods/method.js';
import { display, type Displayable } from './display.js';
import { markup, type Html } from './html.js';

// An inline style, because an output has to look right in any notebook viewer.
const STYLE = 'margin:0.3em 0;padding-left:0.6em;border-left:3px solid #d98e04;font-size:0.9em';

/** A warning's first sentence. */
export function gistOf({ message }: Warning): string {
  return message.split(/(?<=\.) (?=\p{Lu})/u)[0];
}

/** A line for each warning, which unfolds into the rest of it. */
export function warningsHtml(warnings: readonly Warning[]): Html {
  const line = (warning: Warning): Html => {
    const gist = gistOf(warning);
    const rest = warning.message.slice(gist.length).trim();
    const text = rest ? markup`<details><summary>Warning: ${gist}</summary>${rest}</details>` : `Warning: ${gist}`;
    return markup`<div class="mathjax_ignore tex2jax_ignore" style="${STYLE}">${text}</div>`;
  };
  return markup`${warnings.map(line)}`;
}

export function warningNote(warnings: readonly Warning[]): Displayable {
  const text = warnings.map(({ message }) => `Warning: ${message}`).join('\n');
  return { [display]: () => ({ 'text/html': warningsHtml(warnings).markup, 'text/plain': text }) };
}
