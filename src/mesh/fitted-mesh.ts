import { FLUID, INTERFACE, SOLID, type NodeFit, type Side } from './patch-fit.js';
import type { PatchGrid } from './patch-grid.js';

/** The kind of a patch that is neither all FLUID nor all SOLID. */
export const SPLIT = 2;
export const TRIANGLES_PER_PATCH = 8;
/** A patch's nine nodes, and the twins of up to three. */
export const POINTS_PER_PATCH = 12;

/** The local nodes of each quarter of a patch, anticlockwise from the patch's corner. */
export const quarters = [
  [0, 1, 4, 3],
  [2, 5, 4, 1],
  [8, 7, 4, 5],
  [6, 3, 4, 7],
];

/** Nodes, and room for the twins of an interface that crosses each row once and each column twice, with some spare. */
export function pointCapacity({ nodes, columns, rows }: Pick<PatchGrid, 'nodes' | 'columns' | 'rows'>): number {
  return nodes + 4 * (2 * columns + rows);
}

/**
 * A patch grid that resolves an interface: each split patch is eight triangles, each on one side of it.
 * Fields live on points. These are the nodes and, for the solid's side of each node on the interface, a twin.
 */
export class FittedMesh {
  /** The length of a field. Only the first `usedPoints` have a meaning. */
  readonly points: number;
  /** Every r, then every z. */
  readonly coordinates: Float64Array;
  readonly r: Float64Array;
  readonly z: Float64Array;
  readonly sideOfPoint: Uint8Array;
  /** From each node on the interface to its twin. */
  readonly twins: Map<number, number> = new Map();
  /** FLUID, SOLID or SPLIT, for each patch. */
  readonly kinds: Uint8Array;
  /** The patches of each kind. */
  readonly patches: [number[], number[], number[]] = [[], [], []];
  /** Three points per triangle, anticlockwise; split patch after split patch. */
  readonly trianglePoints: Int32Array;
  readonly sideOfTriangle: Side[] = [];
  /** The triangles of each side. */
  readonly triangles: [number[], number[]] = [[], []];
  /** The fluid triangles whose first edge is on the interface. */
  readonly facets: number[] = [];
  private readonly firstTriangles = new Map<number, number>();

  constructor(
    readonly grid: PatchGrid,
    readonly fit: NodeFit,
  ) {
    this.points = pointCapacity(grid);
    this.coordinates = new Float64Array(2 * this.points);
    (this.r = this.coordinates.subarray(0, this.points)).set(fit.r);
    (this.z = this.coordinates.subarray(this.points)).set(fit.z);
    (this.sideOfPoint = new Uint8Array(this.points)).set(fit.place);
    for (let node = 0; node < grid.nodes; node++) if (fit.place[node] === INTERFACE) this.addTwin(node);

    this.kinds = new Uint8Array(grid.patches);
    for (let patch = 0; patch < grid.patches; patch++) {
      this.kinds[patch] = this.kindOf(patch);
      this.patches[this.kinds[patch]].push(patch);
    }
    this.trianglePoints = new Int32Array(3 * TRIANGLES_PER_PATCH * this.patches[SPLIT].length);
    for (const patch of this.patches[SPLIT]) this.split(patch);
  }

  get usedPoints(): number {
    return this.grid.nodes + this.twins.size;
  }

  /** The height of the solid's lowest point. */
  get gap(): number {
    return Math.min(...this.z.subarray(this.grid.nodes, this.usedPoints));
  }

  /** The triangles of a split patch are this one and the next seven. */
  firstTriangleOf(patch: number): number {
    return this.firstTriangles.get(patch)!;
  }

  patchOfTriangle(triangle: number): number {
    return this.patches[SPLIT][Math.floor(triangle / TRIANGLES_PER_PATCH)];
  }

  pointsOfTriangle(triangle: number): Int32Array {
    return this.trianglePoints.subarray(3 * triangle, 3 * triangle + 3);
  }

  /** A patch's nodes, then their twins. */
  pointsOfPatch(patch: number): number[] {
    const points: number[] = [];
    for (let local = 0; local < 9; local++) points.push(this.grid.patchNodes[9 * patch + local]);
    for (let local = 0; local < 9; local++)
      if (this.fit.place[points[local]] === INTERFACE) points.push(this.twins.get(points[local])!);
    return points;
  }

  /** Whether a triangle is in a single layer of fluid cells between the floor and the solid. */
  isInFilm(triangle: number): boolean {
    const patch = this.patchOfTriangle(triangle);
    return patch < this.grid.columns && this.fit.place[this.grid.patchNodes[9 * patch + 4]] === INTERFACE;
  }

  private addTwin(node: number): void {
    const twin = this.usedPoints;
    if (twin === this.points) throw new RangeError('The interface is too long for the grid.');
    this.twins.set(node, twin);
    this.r[twin] = this.r[node];
    this.z[twin] = this.z[node];
    this.sideOfPoint[twin] = SOLID;
    this.sideOfPoint[node] = FLUID;
  }

  private kindOf(patch: number): number {
    const { place } = this.fit;
    const { patchNodes } = this.grid;
    const kind = place[patchNodes[9 * patch]];
    for (let local = 1; local < 9; local++) if (place[patchNodes[9 * patch + local]] !== kind) return SPLIT;
    return kind;
  }

  private split(patch: number): void {
    const { place } = this.fit;
    const nodes = this.grid.nodesOf(patch);
    this.firstTriangles.set(patch, this.sideOfTriangle.length);
    for (const quarter of quarters) {
      const [corner, next, centre, previous] = quarter.map((local) => nodes[local]);
      const throughCentre = [
        [corner, next, centre],
        [corner, centre, previous],
      ];
      const acrossCorner = [
        [next, previous, corner],
        [previous, next, centre],
      ];
      const cutOff = place[next] === INTERFACE && place[previous] === INTERFACE;
      // The margin keeps the diagonal of a rectangle from flipping with the rounding errors of each step.
      const better = this.leastCosine(acrossCorner) > this.leastCosine(throughCentre) + 0.02;
      for (const triangle of cutOff || better ? acrossCorner : throughCentre) this.addTriangle(triangle);
    }
  }

  private addTriangle(nodes: number[]): void {
    const { place } = this.fit;
    const triangle = this.sideOfTriangle.length;
    const apex = nodes.findIndex((node) => place[node] !== INTERFACE);
    const side = place[nodes[apex]] as Side;
    const turned = [1, 2, 3].map((shift) => nodes[(apex + shift) % 3]);
    this.trianglePoints.set(side === SOLID ? turned.map((node) => this.twins.get(node) ?? node) : turned, 3 * triangle);
    this.sideOfTriangle.push(side);
    this.triangles[side].push(triangle);
    if (side === FLUID && place[turned[0]] === INTERFACE && place[turned[1]] === INTERFACE) this.facets.push(triangle);
  }

  /** The cosine of the triangles' largest angle; −1 if one is inside out. */
  private leastCosine(triangles: number[][]): number {
    const { r, z } = this;
    let least = 1;
    for (const nodes of triangles) {
      for (let i = 0; i < 3; i++) {
        const [a, b, c] = [nodes[i], nodes[(i + 1) % 3], nodes[(i + 2) % 3]];
        const [br, bz, cr, cz] = [r[b] - r[a], z[b] - z[a], r[c] - r[a], z[c] - z[a]];
        if (br * cz <= bz * cr) return -1;
        least = Math.min(least, (br * cr + bz * cz) / Math.sqrt((br * br + bz * bz) * (cr * cr + cz * cz)));
      }
    }
    return least;
  }
}
