import type { Case } from '../../cases/case.js';
import { localEntries, stackFields, type Field } from '../../fem/space.js';
import { constantSpace, linearSpace, quadraticSpace, type PlacedSpace } from '../../fem/triangle-spaces.js';
import { gradedTriangles, type Grading } from '../../mesh/graded-triangles.js';
import type { TriangleMesh } from '../../mesh/triangles.js';

/** The fixed mesh of the whole tank, with Taylor–Hood fields on it. A state holds u_r, u_z, p and the ball's velocity. */
export class Background {
  readonly mesh: TriangleMesh;
  readonly velocity: PlacedSpace;
  readonly pressure: PlacedSpace;
  /** u_r, u_z, p */
  readonly flowFields: Field[];
  /** The ball's radial velocity, which is zero, and its vertical one. */
  readonly ballFields: Field[];
  readonly size: number;
  /** The state's entry for the ball's vertical velocity. */
  readonly ballEntry: number;
  /** The state's entries on each cell, in the order of `flowFields`. */
  readonly cellEntries: { entries: Int32Array; perCell: number };
  /** The cells that a ball on the axis can touch. */
  readonly reachable: Int32Array;
  /** The entries that the tank's boundary conditions set. */
  readonly prescribed: number[];
  /** The mesh size at each velocity node. */
  readonly nodeSizes: Float64Array;

  constructor(setup: Case, grading: Grading) {
    const mesh = (this.mesh = gradedTriangles(setup.tank, grading));
    this.velocity = quadraticSpace(mesh);
    this.pressure = linearSpace(mesh);
    const ball = constantSpace(mesh);
    const { fields, size } = stackFields([this.velocity, this.velocity, this.pressure, ball, ball]);
    this.flowFields = fields.slice(0, 3);
    this.ballFields = fields.slice(3);
    this.size = size;
    this.ballEntry = size - 1;

    const cells = Int32Array.from(mesh.sizes.keys());
    this.cellEntries = localEntries(this.flowFields, cells);
    this.reachable = cells.filter((cell) => Math.min(...mesh.triangle(cell).r) < setup.ball.radius);
    this.prescribed = [...this.boundaryEntries(setup), this.ballFields[0].offset];
    this.nodeSizes = new Float64Array(this.velocity.nodes);
    this.velocity.cellNodes.forEach((node, i) => (this.nodeSizes[node] = mesh.sizes[Math.floor(i / 6)]));
  }

  /** Unknowns of the flow, were no cell inside the ball. */
  get dof(): number {
    return this.size - this.prescribed.length - 1;
  }

  entriesOf(cell: number): Int32Array {
    const { entries, perCell } = this.cellEntries;
    return entries.subarray(cell * perCell, (cell + 1) * perCell);
  }

  /** A stationary case has an inflow and an open floor. Otherwise the tank is closed. */
  private boundaryEntries({ kind, tank }: Case): number[] {
    const { r, z, nodes } = this.velocity;
    const closed = kind !== 'stationary';
    const entries: number[] = [];
    for (let node = 0; node < nodes; node++) {
      const [onWall, onLid] = [r[node] === tank.radius, z[node] === tank.height];
      const noSlip = onWall || (closed ? z[node] === 0 || (onLid && tank.lid === 'wall') : onLid);
      if (noSlip || r[node] === 0) entries.push(node);
      if (noSlip || onLid) entries.push(nodes + node);
      if (closed && onWall && onLid) entries.push(this.flowFields[2].offset + node);
    }
    return entries;
  }
}
