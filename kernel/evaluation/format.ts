import { inspect } from 'node:util';
import { display, type Displayable, type MimeBundle } from '../../src/views/display.js';
import type { Formatter } from '../host.js';
import { snapshot } from '../protocol/messages.js';
import { storable } from './renderings.js';

const plainText = (value: unknown): string => inspect(value, { depth: 4, breakLength: 100, maxStringLength: 100_000 });

/** A value's renderings: its own, a formatter's, or plain text. Immediate where nothing has to be awaited. */
export function formatValue(value: unknown, formatters: Formatter[]): MimeBundle | Promise<MimeBundle> {
  if (isDisplayable(value)) return whenReady(value[display](), completeBundle);
  const [formatter, ...others] = formatters;
  if (!formatter) return { 'text/plain': plainText(value) };
  return whenReady(formatter(value), (bundle) => (bundle ? completeBundle(bundle) : formatValue(value, others)));
}

function isDisplayable(value: unknown): value is Displayable {
  return typeof (value as Partial<Displayable> | undefined)?.[display] === 'function';
}

function whenReady<T>(
  value: T | Promise<T>,
  use: (value: T) => MimeBundle | Promise<MimeBundle>,
): MimeBundle | Promise<MimeBundle> {
  return value instanceof Promise ? value.then(use) : use(value);
}

function completeBundle(bundle: MimeBundle): MimeBundle {
  if (typeof bundle !== 'object' || bundle === null)
    throw new TypeError(`A display method returns an object of renderings by MIME type, not ${plainText(bundle)}.`);
  return snapshot({ 'text/plain': `[${Object.keys(bundle).join(', ')}]`, ...storable(bundle) });
}
