import { markup, type Html } from '../html.js';
import { FONT } from '../theme.js';
import { encodePng } from './png.js';
import type { Drawing, Paint, Shape } from './shapes.js';

export function drawingAsSvg({ width, height, background, shapes }: Drawing): string {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="${FONT}" stroke-linejoin="round"><rect width="${width}" height="${height}" fill="${background}"/>${shapes.map(svgOf)}</svg>`
    .markup;
}

function svgOf(shape: Shape): Html {
  switch (shape.kind) {
    case 'path': {
      const lines = shape.lines.map((line) => `M${line.map((value) => Math.round(value * 50) / 50).join(' ')}`);
      return markup`<path d="${lines.join('')}" ${paintOf(shape)}/>`;
    }
    case 'disc':
      return markup`<circle cx="${shape.x}" cy="${shape.y}" r="${shape.radius}" ${paintOf(shape)}/>`;
    case 'label': {
      const place = `translate(${shape.x} ${shape.y}) rotate(${shape.vertical ? -90 : 0})`;
      const printable = shape.text.replace(/\p{Cc}/gu, ' ');
      return markup`<text transform="${place}" fill="${shape.colour}" font-size="${shape.size}" font-weight="${shape.bold ? 600 : 400}" text-anchor="${shape.anchor}">${printable}</text>`;
    }
    case 'bitmap':
      return markup`<image width="1" height="1" preserveAspectRatio="none" transform="matrix(${shape.matrix.join(' ')})" href="data:image/png;base64,${Buffer.from(encodePng(shape.pixels, 1)).toString('base64')}"/>`;
    case 'clipped': {
      const { left, top, width, height } = shape.box;
      const id = ['clip', left, top, width, height].join('_');
      return markup`<clipPath id="${id}"><rect x="${left}" y="${top}" width="${width}" height="${height}"/></clipPath><g clip-path="url(#${id})">${shape.shapes.map(svgOf)}</g>`;
    }
  }
}

function paintOf({ fill = 'none', stroke = 'none', strokeWidth = 1, opacity = 1 }: Paint): Html {
  return markup`fill="${fill}" stroke="${stroke}" stroke-width="${strokeWidth}" fill-opacity="${opacity}" stroke-opacity="${opacity}"`;
}
