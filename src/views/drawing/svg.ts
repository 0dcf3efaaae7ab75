import { crc32, deflateSync } from 'node:zlib';
import { Resvg, type RenderedImage } from '@resvg/resvg-js';
import { markup, type Html } from '../html.js';
import { FONT } from '../theme.js';
import type { Drawing, Paint, Pixels, Shape } from './shapes.js';

/** Pixels of the picture for each unit of the drawing. */
export const PICTURE_SCALE = 1.5;

/** A larger picture, as of a dense mesh, is stored with fewer colours. */
const MOST_BYTES = 450_000;

/** In base64. */
export function drawingAsPng({ width, height, background, shapes }: Drawing): string {
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="${FONT}" stroke-linejoin="round">${shapes.map(svgOf)}</svg>`;
  const renderer = new Resvg(svg.markup, {
    background,
    fitTo: { mode: 'zoom', value: PICTURE_SCALE },
    logLevel: 'off',
  });
  const image = renderer.render();
  const png = image.asPng();
  return (png.length > MOST_BYTES ? encodePng(posterise(image), 7) : png).toString('base64');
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
      return markup`<image width="1" height="1" preserveAspectRatio="none" transform="matrix(${shape.matrix.join(' ')})" href="data:image/png;base64,${encodePng(shape.pixels, 1).toString('base64')}"/>`;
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

/** Sixteen levels in each channel, black and white among them. */
function posterise({ width, height, pixels }: RenderedImage): Pixels {
  return { width, height, rgba: new Uint8ClampedArray(pixels).map((level) => 17 * Math.round(level / 17)) };
}

function encodePng({ width, height, rgba }: Pixels, level: number): Buffer {
  const rowBytes = 4 * width;
  const rows = Buffer.alloc((rowBytes + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(rgba.subarray(row * rowBytes, (row + 1) * rowBytes), row * (rowBytes + 1) + 1);
  const eightBitRgba = Buffer.from([8, 6, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([word(width), word(height), eightBitRgba])),
    chunk('IDAT', deflateSync(rows, { level })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
