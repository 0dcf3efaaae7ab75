import { Resvg, type RenderedImage } from '@resvg/resvg-js';
import { encode } from 'fast-png';
import { needsOtherFonts, PICTURE_FONT } from './fonts.js';
import type { Pixels } from './shapes.js';

/** Pixels of a stored picture for each unit of the drawing. */
export const PICTURE_SCALE = 1.5;

/** A larger picture, as of a dense mesh, is stored with fewer colours. */
const MOST_BYTES = 450_000;

export function renderSvg(svg: string, scale: number): RenderedImage {
  const { family, regular, bold } = PICTURE_FONT;
  const font = {
    fontFiles: [regular, bold],
    loadSystemFonts: needsOtherFonts(svg),
    defaultFontFamily: family,
    sansSerifFamily: family,
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: scale }, logLevel: 'off' }).render();
}

/** The picture that a notebook keeps, in base64. */
export function storedPng(svg: string): string {
  const image = renderSvg(svg, PICTURE_SCALE);
  const png = image.asPng();
  return Buffer.from(png.length > MOST_BYTES ? encodePng(posterise(image), 7) : png).toString('base64');
}

export function encodePng({ width, height, rgba }: Pixels, level: 1 | 7): Uint8Array {
  return encode({ width, height, data: rgba }, { zlib: { level } });
}

/** Sixteen levels in each channel, black and white among them. */
function posterise({ width, height, pixels }: RenderedImage): Pixels {
  return { width, height, rgba: new Uint8ClampedArray(pixels).map((level) => 17 * Math.round(level / 17)) };
}
