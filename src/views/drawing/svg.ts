import { markup, type Html } from '../html.js';
import { FONT } from '../theme.js';
import { encodePng } from './png.js';
import type { Box, Clipped, Drawing, Paint, Shape } from './shapes.js';

export function drawingAsSvg({ width, height, background, shapes }: Drawing): string {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="${FONT}" stroke-linejoin="round"><rect width="${width}" height="${height}" fill="${background}"/>${shapes.flatMap(unnested).map(svgOf)}</svg>`
    .markup;
}

/** Clipped groups side by side, not within each other: resvg aborts on an inner one whose shapes reach far outside. */
function unnested(shape: Shape): Shape[] {
  if (shape.kind !== 'clipped') return [shape];
  const groups: Clipped[] = [];
  for (const part of shape.shapes.flatMap(unnested)) {
    if (part.kind === 'clipped') groups.push({ ...part, box: overlap(part.box, shape.box) });
    else if (groups.at(-1)?.box === shape.box) groups.at(-1)!.shapes.push(part);
    else groups.push({ ...shape, shapes: [part] });
  }
  return groups;
}

function overlap(a: Box, b: Box): Box {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const [right, bottom] = [Math.min(a.left + a.width, b.left + b.width), Math.min(a.top + a.height, b.top + b.height)];
  return { left, top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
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
