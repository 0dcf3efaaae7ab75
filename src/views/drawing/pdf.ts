import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import addSvg from 'svg-to-pdfkit';
import { PRINT_SCALE } from '../theme.js';
import { needsOtherFonts, PICTURE_FONT } from './fonts.js';
import { renderSvg } from './png.js';

const POINTS_PER_PIXEL = 0.75;

/** One page of the picture's size, with its font embedded. The same picture gives the same bytes. */
export function svgAsPdf(svg: string): Promise<Buffer> {
  const [width, height] = ['width', 'height'].map(
    (side) => POINTS_PER_PIXEL * Number(new RegExp(`<svg[^>]* ${side}="([\\d.]+)"`).exec(svg)![1]),
  );
  const document = new PdfDocument({ size: [width, height], margin: 0, info: { CreationDate: new Date(0) } });
  if (needsOtherFonts(svg)) {
    document.image(renderSvg(svg, PRINT_SCALE).asPng(), 0, 0, { width, height });
  } else {
    const fontCallback = (_: string, bold: boolean): string => PICTURE_FONT[bold ? 'bold' : 'regular'];
    addSvg(document, svg, 0, 0, { width, height, fontCallback, warningCallback: () => {} });
  }
  document.end();
  return buffer(document);
}
