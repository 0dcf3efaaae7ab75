import { mostSectors, sectorsOutside, type Circle } from '../mesh/circle-cut.js';
import type { Triangle } from '../mesh/triangles.js';
import { gauss, type Quadrature } from './quadrature.js';

/** Rules on a cut triangle: over its part outside the circle, and along the arc within it. */
export interface CutRules {
  volume: Quadrature;
  surface: Quadrature;
}

const line = gauss(3);
const arc = gauss(4);

export const mostCutPoints = {
  volume: mostSectors * line.weights.length ** 2,
  surface: mostSectors * arc.weights.length,
};

/** Gauss rules in polar coordinates about the centre, so that the circle is exact and every weight is positive. */
export function circleRules(triangle: Triangle, circle: Circle): CutRules {
  const volume = new RuleBuilder(triangle, circle);
  const surface = new RuleBuilder(triangle, circle);
  for (const { from, to, inner, outer, onCircle } of sectorsOutside(triangle, circle)) {
    const span = to - from;
    for (let i = 0; i < line.weights.length; i++) {
      const angle = from + span * line.points[i];
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const start = inner(cos, sin);
      const length = Math.max(0, outer(cos, sin) - start);
      for (let j = 0; j < line.weights.length; j++) {
        const distance = start + length * line.points[j];
        volume.add(distance * cos, distance * sin, span * line.weights[i] * length * line.weights[j] * distance);
      }
    }
    for (let i = 0; onCircle && i < arc.weights.length; i++) {
      const angle = from + span * arc.points[i];
      const { radius } = circle;
      surface.add(radius * Math.cos(angle), radius * Math.sin(angle), span * arc.weights[i] * radius);
    }
  }
  return { volume: volume.finish(), surface: surface.finish() };
}

class RuleBuilder {
  private readonly points: number[] = [];
  private readonly weights: number[] = [];

  constructor(
    private readonly triangle: Triangle,
    private readonly circle: Circle,
  ) {}

  /** The position is relative to the centre. */
  add(x: number, y: number, weight: number): void {
    const reference = this.triangle.toReference(x, y + this.circle.centre);
    this.points.push(reference[0], reference[1]);
    this.weights.push(weight);
  }

  finish(): Quadrature {
    return { dimension: 2, points: pooled(this.points), weights: pooled(this.weights), physical: true };
  }
}

let pool = new Float64Array(0);
let used = 0;

/** A step makes hundreds of rules, and an array's own buffer costs more than a rule does. */
function pooled(values: number[]): Float64Array {
  if (used + values.length > pool.length) [pool, used] = [new Float64Array(8192), 0];
  const array = new Float64Array(pool.buffer, 8 * used, values.length);
  for (let i = 0; i < values.length; i++) array[i] = values[i];
  used += values.length;
  return array;
}
