import { ticks } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { bitmap, label, rectangle, type Box, type Shape } from '../drawing/shapes.js';
import type { Range } from '../format.js';
import { formatNumber, spellOut, withUnit } from '../text.js';
import type { Theme } from '../theme.js';
import { toDrawing, type Viewport } from './camera.js';
import { colourise } from './colours.js';
import type { Snapshot } from './snapshot.js';

/** The room that a colour bar takes, with its numbers and title. */
export const BAR_ROOM = 84;

export function fieldLabel(name: string): string {
  const words = spellOut(name);
  return words[0].toUpperCase() + words.slice(1);
}

export function axes(viewport: Viewport, horizontal: string, { text, muted }: Theme): Shape[] {
  const { box } = viewport;
  const [unit, perMetre] = viewport.z[1] > 2 ? ['m', 1] : ['mm', 1000];
  const bottom = box.top + box.height;
  const marks = (range: Range, count: number): [number, string][] =>
    ticks(...range, Math.max(2, count)).map((value) => [value, formatNumber(value * perMetre)]);
  const across = marks(viewport.x, box.width / 65).map(([x, name]) => ({ at: toDrawing(viewport, x, 0)[0], name }));
  const up = marks(viewport.z, box.height / 55).map(([z, name]) => ({ at: toDrawing(viewport, 0, z)[1], name }));
  const lines = [
    ...across.map(({ at }) => [at, bottom, at, bottom + 4]),
    ...up.map(({ at }) => [box.left - 4, at, box.left, at]),
  ];
  return [
    rectangle(box, { stroke: muted, strokeWidth: 0.8 }),
    { kind: 'path', lines, stroke: muted, strokeWidth: 0.8 },
    ...across.map(({ at, name }) => label(name, at, bottom + 17, text, { anchor: 'middle' })),
    ...up.map(({ at, name }) => label(name, box.left - 7, at + 4, text, { anchor: 'end' })),
    label(withUnit(horizontal, unit), box.left + box.width / 2, bottom + 35, text, { anchor: 'middle', size: 13 }),
    label(withUnit('z', unit), box.left - 36, box.top + box.height / 2, text, {
      anchor: 'middle',
      size: 13,
      vertical: true,
    }),
  ];
}

/** Pointed ends say that some values lie beyond the scale. Long numbers give their power of ten to the unit. */
export function colourBar(snapshot: Snapshot, field: string, box: Box, { text, muted }: Theme, note = ''): Shape[] {
  const scale = snapshot.scale(field);
  const [least, most] = scale.range;
  const power = most >= 1e4 || most < 0.05 ? 3 * Math.floor(Math.log10(most) / 3) : 0;
  const unit = [power !== 0 && `10${superscript(power)}`, snapshot.field(field).unit].filter(Boolean).join(' ');
  const title = withUnit(fieldLabel(field), unit) + note;
  const { left, top, width, height } = box;
  const ramp = Float32Array.from({ length: 256 }, (_, row) => most - ((row + 0.5) / 256) * (most - least));
  const place = scaleLinear(scale.range, [top + height, top]);
  const marks = place.ticks(Math.max(2, height / 50)).map((value) => ({ value, at: place(value) }));
  const tip = (y: number, rise: number, colour: number[]): Shape => ({
    kind: 'path',
    lines: [[left, y, left + width / 2, y - rise, left + width, y]],
    fill: `rgb(${colour.join()})`,
    stroke: muted,
    strokeWidth: 0.8,
  });
  const tips = [tip(top, 8, scale.colours.at(-1)!), ...(least < 0 ? [tip(top + height, -8, scale.colours[0])] : [])];
  return [
    bitmap(colourise(ramp, 1, scale), box),
    ...(scale.saturated ? tips : []),
    rectangle(box, { stroke: muted, strokeWidth: 0.8 }),
    {
      kind: 'path',
      lines: marks.map(({ at }) => [left + width, at, left + width + 3, at]),
      stroke: muted,
      strokeWidth: 0.8,
    },
    ...marks.map(({ value, at }) => label(formatNumber(value / 10 ** power, 3), left + width + 6, at + 4, text)),
    label(title, left + BAR_ROOM - 12, top + height / 2, text, { anchor: 'middle', size: 13, vertical: true }),
  ];
}

/** A row of coloured squares with their names. */
export function swatches(
  entries: { name: string; colour: string }[],
  left: number,
  baseline: number,
  { text }: Theme,
): Shape[] {
  return entries.flatMap(({ name, colour }, index) => {
    const at = entries.slice(0, index).reduce((sum, entry) => sum + 30 + 6.2 * entry.name.length, left);
    return [
      rectangle({ left: at, top: baseline - 10, width: 11, height: 11 }, { fill: colour }),
      label(name, at + 15, baseline, text),
    ];
  });
}

function superscript(power: number): string {
  return [...String(power)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻').join('');
}
