import { markup, type Html } from '../../../src/views/html.js';
import type { Heading } from './prose.js';

/** Beside the text where there is room, and otherwise a menu in the bar at the top. It needs no script. */
export function contents(headings: Heading[]): Html | false {
  const items = headings
    .filter(({ level }) => level === 2 || level === 3)
    .map(
      ({ id, level, content }) =>
        markup`<li class="level-${level}"><a href="#${encodeURIComponent(id)}">${content}</a></li>`,
    );
  return (
    items.length > 1 &&
    markup`<nav class="contents" aria-label="Contents"><span tabindex="0">Contents</span><ol>${items}</ol></nav>`
  );
}
