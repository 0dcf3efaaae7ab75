import type { Triangle, TriangleMesh } from './triangles.js';

/** A ball's outline in the half-plane; its centre lies on the axis. */
export interface Circle {
  centre: number;
  radius: number;
}

/**
 * A piece of a triangle outside the circle, between two rays from the centre. Angles are measured from the
 * horizontal. Each bound gives the distance from the centre along the ray with direction (cos, sin).
 */
export interface Sector {
  from: number;
  to: number;
  inner(cos: number, sin: number): number;
  outer(cos: number, sin: number): number;
  /** Whether the inner bound is the circle, and not an edge. */
  onCircle: boolean;
}

/** The distance from the point on the axis at this height to the nearest point of a cell. */
export function nearestDistance({ r, z, cellVertices }: TriangleMesh, cell: number, height: number): number {
  let least = Infinity;
  for (let k = 0; k < 3; k++) {
    const a = cellVertices[3 * cell + k];
    const b = cellVertices[3 * cell + ((k + 1) % 3)];
    const dr = r[b] - r[a];
    const dz = z[b] - z[a];
    const along = Math.min(1, Math.max(0, ((height - z[a]) * dz - r[a] * dr) / (dr * dr + dz * dz)));
    least = Math.min(least, (r[a] + along * dr) ** 2 + (z[a] + along * dz - height) ** 2);
  }
  return Math.sqrt(least);
}

/** The same, to its farthest point. */
export function farthestDistance({ r, z, cellVertices }: TriangleMesh, cell: number, height: number): number {
  let most = 0;
  for (let k = 3 * cell; k < 3 * cell + 3; k++)
    most = Math.max(most, r[cellVertices[k]] ** 2 + (z[cellVertices[k]] - height) ** 2);
  return Math.sqrt(most);
}

/** Three vertices and six crossings bound at most this many sectors. */
export const mostSectors = 8;

/** Splits the part of a triangle outside the circle into sectors with smooth bounds. It must not hold the centre. */
export function sectorsOutside(triangle: Triangle, { centre, radius }: Circle): Sector[] {
  const edges = [0, 1, 2].map((k) => {
    const next = (k + 1) % 3;
    return new Edge(triangle.r[k], triangle.z[k] - centre, triangle.r[next], triangle.z[next] - centre);
  });
  const angles: number[] = [];
  for (const edge of edges) edge.addAngles(radius, angles);

  const sectors: Sector[] = [];
  for (let i = 1; i < angles.length; i++) {
    const from = angles[i - 1];
    const to = angles[i];
    if (to - from < 1e-13) continue;
    const middle = (from + to) / 2;
    const cos = Math.cos(middle);
    const sin = Math.sin(middle);
    let near = edges[edges[0].spans(middle) ? 0 : 1];
    let far = edges[edges[2].spans(middle) ? 2 : 1];
    if (near.along(cos, sin) > far.along(cos, sin)) [near, far] = [far, near];
    if (far.along(cos, sin) <= radius) continue;
    const onCircle = near.along(cos, sin) < radius;
    sectors.push({ from, to, inner: onCircle ? () => radius : near.along, outer: far.along, onCircle });
  }
  return sectors;
}

/** A segment in coordinates relative to the circle's centre. */
class Edge {
  private readonly startAngle: number;
  private readonly endAngle: number;
  private readonly dx: number;
  private readonly dy: number;

  constructor(
    private readonly x: number,
    private readonly y: number,
    endX: number,
    endY: number,
  ) {
    this.startAngle = Math.atan2(y, x);
    this.endAngle = Math.atan2(endY, endX);
    this.dx = endX - x;
    this.dy = endY - y;
  }

  /** The distance from the centre to the edge along a ray. */
  readonly along = (cos: number, sin: number): number =>
    (this.x * this.dy - this.y * this.dx) / (cos * this.dy - sin * this.dx);

  spans(angle: number): boolean {
    return angle > this.startAngle !== angle > this.endAngle;
  }

  /** Adds to a rising list the angles at which the edge starts, and at which it meets the circle. */
  addAngles(radius: number, angles: number[]): void {
    const { x, y, dx, dy } = this;
    const lengthSquared = dx * dx + dy * dy;
    const foot = -(x * dx + y * dy) / lengthSquared;
    const halfChord = Math.sqrt(foot * foot - (x * x + y * y - radius * radius) / lengthSquared);
    insert(angles, this.startAngle);
    for (let sign = -1; sign <= 1; sign += 2) {
      const t = foot + sign * halfChord;
      if (t > 0 && t < 1) insert(angles, Math.atan2(y + t * dy, x + t * dx));
    }
  }
}

function insert(rising: number[], value: number): void {
  let place = rising.length;
  for (; place > 0 && rising[place - 1] > value; place--) rising[place] = rising[place - 1];
  rising[place] = value;
}
