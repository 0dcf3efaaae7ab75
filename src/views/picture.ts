import { extname } from 'node:path';
import { InputError } from '../errors.js';
import { writeAtomically } from '../runs/atomic.js';
import type { FigureView } from './format.js';
import { PRINT_SCALE } from './theme.js';

const formats: Record<string, (svg: string) => Promise<string | Uint8Array>> = {
  '.svg': async (svg) => svg,
  '.png': async (svg) => (await import('./drawing/png.js')).renderSvg(svg, PRINT_SCALE).asPng(),
  '.pdf': async (svg) => (await import('./drawing/pdf.js')).svgAsPdf(svg),
};

/** A view as it first appears. Fields within it are bitmaps, with `pixelRatio` pixels for each unit. */
export async function svgOf(view: FigureView, pixelRatio: number): Promise<string> {
  switch (view.kind) {
    case 'chart': {
      const { firstSpec, specAsSvg } = await import('./chart/picture.js');
      return specAsSvg(firstSpec(view, Infinity));
    }
    case 'field':
      return (await import('./field/picture.js')).fieldPicture(view, pixelRatio);
    case 'tank':
      return (await import('./tank/picture.js')).tankPicture(view);
    default:
      throw new InputError(`A ${view.kind} is no picture. Charts, fields, meshes and tanks can be saved.`);
  }
}

export async function savePicture(view: FigureView, path: string): Promise<void> {
  const convert = typeof path === 'string' && formats[extname(path).toLowerCase()];
  if (!convert) throw new InputError(`Cannot save a figure as ${path}: end the name in .svg, .png or .pdf.`);
  writeAtomically([[path, await convert(await svgOf(view, PRINT_SCALE))]]);
}
