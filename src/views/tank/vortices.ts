import type { FieldFrame } from '../../methods/frame.js';
import type { Pixels } from '../drawing/shapes.js';
import { velocityGradient } from '../field/gradient.js';
import { tetrahedraOf } from '../field/slice.js';

/** Triangles as triples of vertices, which have three coordinates and a unit normal each. */
export interface Surface {
  positions: number[];
  normals: number[];
  triangles: number[];
}

export const VORTEX_COLOUR = [96, 164, 220];
export const VORTEX_OPACITY = 0.75;

/**
 * Where Q = −½ tr(∇u ∇u), the excess of rotation over strain, has a given level in 1/s². It encloses the vortices
 * (Hunt, Wray and Moin 1988). By marching tetrahedra between the frame's points.
 */
export function vortexSurface(frame: FieldFrame, level: number): Surface {
  const { points } = frame;
  const excess = criterion(frame).map((q) => q - level);
  const surface: Surface = { positions: [], normals: [], triangles: [] };
  const vertices = new Map<number, number>();
  const vertexOn = (inner: number, outer: number): number => {
    const edge = inner * excess.length + outer;
    if (!vertices.has(edge)) {
      const share = excess[inner] / (excess[inner] - excess[outer]);
      vertices.set(edge, vertices.size);
      for (let i = 0; i < 3; i++) {
        surface.positions.push(points[3 * inner + i] + share * (points[3 * outer + i] - points[3 * inner + i]));
        surface.normals.push(0);
      }
    }
    return vertices.get(edge)!;
  };

  for (const { connectivity, degree } of frame.blocks) {
    const [size, tetrahedra] = [(degree + 1) ** 3, tetrahedraOf(degree)];
    for (let first = 0; first < connectivity.length; first += size) {
      const cell = connectivity.subarray(first, first + size);
      if (cell.every((point) => excess[point] <= 0)) continue;
      for (const nodes of tetrahedra) {
        if (nodes.every((node) => excess[cell[node]] > 0 === excess[cell[nodes[0]]] > 0)) continue;
        const corners = nodes.map((node) => cell[node]);
        const [inside, outside] = [true, false].map((side) => corners.filter((point) => excess[point] > 0 === side));
        const [a, b, c, d] = inside.flatMap((inner) => outside.map((outer) => vertexOn(inner, outer)));
        const outward = [0, 1, 2].map((i) => points[3 * outside[0] + i] - points[3 * inside[0] + i]);
        addTriangle(surface, [a, b, c], outward);
        if (d !== undefined) addTriangle(surface, [b, c, d], outward);
      }
    }
  }
  for (let at = 0, { normals } = surface; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
    for (let i = at; i < at + 3; i++) normals[i] /= length;
  }
  return surface;
}

function criterion(frame: FieldFrame): Float64Array {
  const gradient = velocityGradient(frame);
  const { points, ball } = frame;
  return Float64Array.from({ length: points.length / 3 }, (_, point) => {
    // In the ball's own shear layer Q is a small difference of large numbers.
    if (Math.hypot(...ball.centre.map((middle, i) => points[3 * point + i] - middle)) < 1.1 * ball.radius) return 0;
    let trace = 0;
    for (let k = 0; k < 9; k++)
      trace += gradient[9 * point + k] * gradient[9 * point + 3 * (k % 3) + Math.floor(k / 3)];
    return -trace / 2;
  });
}

/** Its corners are put in the order that faces outward. */
function addTriangle({ positions, normals, triangles }: Surface, corners: number[], outward: number[]): void {
  const [s, t] = [1, 2].map((k) => [0, 1, 2].map((i) => positions[3 * corners[k] + i] - positions[3 * corners[0] + i]));
  const area = [1, 2, 0].map((i) => s[i] * t[(i + 1) % 3] - s[(i + 1) % 3] * t[i]);
  const sign = Math.sign(area[0] * outward[0] + area[1] * outward[1] + area[2] * outward[2]);
  if (sign === 0) return;
  triangles.push(...(sign > 0 ? corners : corners.toReversed()));
  for (const corner of corners) for (let i = 0; i < 3; i++) normals[3 * corner + i] += sign * area[i];
}

/** The surface's nearest side, shaded, without WebGL. `project` gives a point's column and row. */
export function paintSurface(
  { positions, normals, triangles }: Surface,
  project: (point: number[]) => number[],
  toViewer: number[],
  { width, height }: { width: number; height: number },
): Pixels {
  const along = (values: number[], at: number): number =>
    toViewer.reduce((sum, part, i) => sum + part * values[at + i], 0);
  const vertices = Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const [x, y] = project(positions.slice(3 * vertex, 3 * vertex + 3));
    return { x, y, depth: along(positions, 3 * vertex), light: 0.45 + 0.55 * Math.abs(along(normals, 3 * vertex)) };
  });
  const [rgba, nearest] = [new Uint8ClampedArray(4 * width * height), new Float32Array(width * height).fill(-Infinity)];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = triangles.slice(first, first + 3).map((vertex) => vertices[vertex]);
    const area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    const [left, right] = [
      Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x))),
      Math.min(width - 1, Math.max(a.x, b.x, c.x)),
    ];
    const [top, bottom] = [
      Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y))),
      Math.min(height - 1, Math.max(a.y, b.y, c.y)),
    ];
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x - a.x) * (c.y - a.y) - (y - a.y) * (c.x - a.x)) / area;
        const t = ((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)) / area;
        const depth = a.depth + s * (b.depth - a.depth) + t * (c.depth - a.depth);
        if (!(s >= 0 && t >= 0 && s + t <= 1 && depth > nearest[y * width + x])) continue;
        const light = a.light + s * (b.light - a.light) + t * (c.light - a.light);
        nearest[y * width + x] = depth;
        rgba.set([...VORTEX_COLOUR.map((part) => part * light), 255 * VORTEX_OPACITY], 4 * (y * width + x));
      }
    }
  }
  return { width, height, rgba };
}
