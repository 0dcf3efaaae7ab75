import type { Inputs } from '../../fem/discretisation.js';
import type { Level } from '../../linalg/multigrid/level.js';
import type { Hierarchy } from '../../linalg/multigrid/multigrid.js';
import type { RevolvedMesh } from '../../mesh/revolved-mesh.js';
import type { Layout } from '../../mesh/skeleton.js';
import { slots } from '../../physics/rigid-ball.js';
import { basisOfDegree, transferBetween, type Spaces } from './spaces.js';

/**
 * The moving mesh and the fields on it. The state holds the three velocities and the pressure, then the ball's slots
 * and the fluid's vertical force on it.
 * Coordinates are measured from the ball's centre.
 */
export class Domain {
  readonly velocity: Level;
  readonly pressure: Level;
  readonly inputs: Inputs;
  readonly flowSize: number;
  /** The end of the state. */
  readonly ball: Float64Array;
  private readonly mesh: RevolvedMesh;
  private readonly revolve: (plane: Float64Array, out: Float64Array) => void;
  private readonly plane: Float64Array;
  /** The coordinates for a centred ball at `anchorGap`, and their derivatives by the gap. */
  private readonly anchor: Float64Array;
  private readonly slope: Float64Array;
  private anchorGap = 0;
  /** The share of the ball's sideways motion that each node follows: all within the box, none at the wall. */
  private readonly sway: Float64Array;

  constructor(
    readonly spaces: Spaces,
    private readonly layout: Layout,
    degree: number,
    gap: number,
  ) {
    const { workspace } = spaces;
    this.velocity = spaces.level(degree);
    this.pressure = spaces.level(degree - 1);
    const { nodes, plane } = (this.mesh = spaces.mesh(degree));
    this.flowSize = 3 * nodes + this.pressure.nodes;
    this.inputs = {
      coordinates: workspace.doubles(3 * nodes),
      unknown: workspace.doubles(this.flowSize + slots.end + 1),
      uPast: workspace.doubles(3 * nodes),
      w: workspace.doubles(3 * nodes),
    };
    this.ball = this.inputs.unknown.subarray(this.flowSize);
    this.ball[slots.height] = gap;
    this.revolve = this.mesh.placer(basisOfDegree(degree));
    this.plane = new Float64Array(2 * plane.nodes);
    this.anchor = new Float64Array(3 * nodes);
    this.slope = new Float64Array(3 * nodes);
    this.layOut();

    const { tank, below } = layout(gap);
    const box = below[below.length - 1][0];
    this.sway = Float64Array.from({ length: nodes }, (_, node) =>
      Math.min(1, (tank.radius - Math.hypot(this.anchor[node], this.anchor[nodes + node])) / (tank.radius - box)),
    );
  }

  /** Lays the mesh out for the ball's gap, along with how it moves as the gap changes. */
  layOut(): void {
    const { anchor, slope } = this;
    const gap = (this.anchorGap = this.ball[slots.height]);
    const nudge = 1e-6 * gap;
    this.place(gap, anchor);
    this.place(gap + nudge, slope);
    for (let i = 0; i < slope.length; i++) slope[i] = (slope[i] - anchor[i]) / nudge;
  }

  /** Moves the mesh with the ball, whose gap is close to that of the last `layOut`. */
  follow(): void {
    const { anchor, slope, sway, ball } = this;
    const { coordinates, w } = this.inputs;
    const { nodes } = this.velocity;
    const shift = ball[slots.height] - this.anchorGap;
    const rise = ball[slots.rise];
    for (let axis = 0, i = 0; axis < 3; axis++) {
      const offset = axis < 2 ? ball[slots.position + axis] : 0;
      const speed = ball[slots.velocity + axis];
      for (let node = 0; node < nodes; node++, i++) {
        coordinates[i] = anchor[i] + shift * slope[i] + (sway[node] - 1) * offset;
        w[i] = rise * slope[i] + (axis < 2 ? sway[node] : 1) * speed;
      }
    }
  }

  /** A level and those below it, each of half the degree, down to degree one or to at most `coarseNodes`. */
  hierarchy(finest: Level, coarseNodes = 0): Hierarchy {
    const levels = [finest];
    for (let last = finest; last.side > 2 && last.nodes > coarseNodes; levels.push(last)) {
      last = this.spaces.level(Math.floor(last.side / 2));
    }
    return { levels, transfer: transferBetween, centres: this.centres() };
  }

  private centres(): Float64Array {
    const { velocity, anchor } = this;
    return Float64Array.from({ length: 3 * velocity.cells }, (_, i) => {
      const nodes = velocity.nodesOf(Math.floor(i / 3));
      return nodes.reduce((sum, node) => sum + anchor[(i % 3) * velocity.nodes + node], 0) / nodes.length;
    });
  }

  private place(gap: number, out: Float64Array): void {
    const { plane } = this;
    const skeleton = this.layout(gap);
    this.mesh.plane.place(skeleton, plane);
    for (let i = plane.length / 2; i < plane.length; i++) plane[i] -= skeleton.ball.centre;
    this.revolve(plane, out);
  }
}
