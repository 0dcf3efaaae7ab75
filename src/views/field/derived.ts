import type { FieldFrame, PointField } from '../../methods/frame.js';
import { cellCount } from '../../tables/shapes.js';
import { basisAt, positionOf, evaluator, referencePoints, scalar, type Basis, type CellType } from './cells.js';
import { velocityGradient } from './gradient.js';

/** What a viewer offers: fields derived from the velocity, and all that the frame holds. */
export function fieldNames(frame: { pointData: object }): string[] {
  return [...new Set(['speed', 'pressure', 'vorticity', ...Object.keys(frame.pointData)])];
}

/** A field by name. A derived one is worked out when first asked for, and then kept in the frame. */
export function fieldOf(frame: FieldFrame, name: string): PointField {
  return (frame.pointData[name] ??= name === 'vorticity' ? vorticity(frame) : speed(frame));
}

function velocityOf({ dimension, pointData }: FieldFrame): Float32Array[] {
  return (dimension === 2 ? ['R', 'Z'] : ['X', 'Y', 'Z']).map((axis) => pointData[`velocity${axis}`].values);
}

function speed(frame: FieldFrame): PointField {
  const [u, v, w] = velocityOf(frame);
  return { unit: 'm/s', values: u.map((_, point) => Math.hypot(u[point], v[point], w?.[point] ?? 0)) };
}

/** ∂u_r/∂z − ∂u_z/∂r in two dimensions and |∇ × u| in three, averaged by volume over the cells at each point. */
function vorticity(frame: FieldFrame): PointField {
  return { unit: '1/s', region: 'fluid', values: (frame.dimension === 2 ? planeCurl : spaceCurl)(frame) };
}

function planeCurl(frame: FieldFrame): Float32Array {
  const [sums, weights] = [0, 1].map(() => new Float64Array(frame.points.length / 2));
  const components = [...positionOf(frame), ...velocityOf(frame).map(scalar)];
  for (const block of frame.blocks.filter(({ region }) => region === 'fluid')) {
    const derivatives = derivativeBases(block).map((basis) => evaluator(block, basis, components));
    for (let cell = 0, cells = cellCount(block); cell < cells; cell++) {
      // Of r, z, u_r and u_z, along the cell's two directions.
      const [s, t] = derivatives.map((evaluate) => evaluate(cell));
      const size = s[0].length;
      for (let node = 0; node < size; node++) {
        const point = block.connectivity[cell * size + node];
        const bracket = (f: number, g: number): number => s[f][node] * t[g][node] - t[f][node] * s[g][node];
        const area = bracket(0, 1);
        weights[point] += Math.abs(area);
        sums[point] += Math.sign(area) * (bracket(0, 2) - bracket(3, 1));
      }
    }
  }
  return Float32Array.from(weights, (weight, point) => weight && sums[point] / weight);
}

function spaceCurl(frame: FieldFrame): Float32Array {
  const gradient = velocityGradient(frame);
  const twist = (point: number, i: number, j: number): number =>
    gradient[9 * point + 3 * i + j] - gradient[9 * point + 3 * j + i];
  return Float32Array.from({ length: frame.points.length / 3 }, (_, point) =>
    Math.hypot(twist(point, 0, 1), twist(point, 1, 2), twist(point, 2, 0)),
  );
}

/** Derivatives of the basis at the nodes, along each reference axis, by central differences. */
function derivativeBases(type: CellType): Basis[] {
  const step = 1e-5;
  return [0, 1].map((axis) => {
    const shifted = (by: number): Basis =>
      basisAt(
        type,
        referencePoints(type).map((point) => point.with(axis, point[axis] + by)),
      );
    const [ahead, behind] = [shifted(step), shifted(-step)];
    return ahead.map((row, point) => row.map((value, node) => (value - behind[point][node]) / (2 * step)));
  });
}
