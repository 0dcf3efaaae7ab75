import { rgb } from 'd3-color';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { FieldFrame } from '../../methods/frame.js';
import type { Pixels } from '../drawing/shapes.js';
import type { Range } from '../format.js';
import { extent } from '../ranges.js';
import { fieldOf } from './derived.js';

type Rgb = number[];

export interface ColourScale {
  range: Range;
  /** Whether some values lie beyond the range. */
  saturated: boolean;
  colours: Rgb[];
  /** For lines drawn over these colours. */
  ink: Rgb;
}

const SHADES = 255;

/** The share of points with the largest values that may saturate, so that a spike does not wash out the rest. */
const OUTLIERS = 0.01;

const sequential = { colours: shades(interpolateViridis), ink: [255, 255, 255] };
const diverging = { colours: shades((share) => interpolateRdBu(1 - share)), ink: [30, 30, 30] };

export const markColours = ['#ff7f0e', '#e377c2', '#17becf', '#d62728', '#bcbd22', '#9467bd'];

/** From zero for a field of one sign, and symmetric about zero otherwise. */
export function colourScale(frame: FieldFrame, name: string): ColourScale {
  const values = fieldOf(frame, name).values.filter((_, point) => !isHidden(frame, point));
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0)
    .sort();
  const largest = sizes.at(-1) ?? 1;
  const typical = sizes[Math.floor((1 - OUTLIERS) * sizes.length)] ?? 1;
  const limit = roundUp(largest < 1.5 * typical ? largest : typical);
  const signed = name === 'pressure' || extent(values)[0] < -0.01 * limit;
  return { range: [signed ? -limit : 0, limit], saturated: largest > limit, ...(signed ? diverging : sequential) };
}

/** A cut mesh has points inside a rigid ball, whose values mean nothing. */
function isHidden({ ball, points, dimension }: FieldFrame, point: number): boolean {
  const squared = ball.centre.reduce((sum, part, axis) => sum + (points[dimension * point + axis] - part) ** 2, 0);
  return ball.rigid && squared < 0.99 * ball.radius ** 2;
}

/** Colours a raster, and inks it where `cover` is above zero. NaN stays transparent. */
export function colourise(raster: Float32Array, width: number, scale: ColourScale, cover?: Float32Array): Pixels {
  const { range, colours, ink } = scale;
  const rgba = new Uint8ClampedArray(4 * raster.length);
  const perUnit = SHADES / (range[1] - range[0]);
  for (let at = 0; at < raster.length; at++) {
    if (Number.isNaN(raster[at])) continue;
    const colour = colours[Math.min(SHADES - 1, Math.max(0, Math.floor((raster[at] - range[0]) * perUnit)))];
    const inked = cover ? 0.6 * cover[at] : 0;
    for (let channel = 0; channel < 3; channel++)
      rgba[4 * at + channel] = colour[channel] + inked * (ink[channel] - colour[channel]);
    rgba[4 * at + 3] = 255;
  }
  return { width, height: raster.length / width, rgba };
}

/** To two significant digits, the second a multiple of five, so that the scale holds still while the flow is steady. */
function roundUp(value: number): number {
  const step = 10 ** Math.floor(Math.log10(value)) / 2;
  return Math.ceil(value / step - 1e-3) * step;
}

function shades(interpolate: (share: number) => string): Rgb[] {
  return Array.from({ length: SHADES }, (_, shade) => {
    const { r, g, b } = rgb(interpolate(shade / (SHADES - 1)));
    return [r, g, b];
  });
}
