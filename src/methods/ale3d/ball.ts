import { freedoms, type RigidBall } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Domain } from './domain.js';
import { on } from './spaces.js';

/** Rigid motions V + ω × x on some nodes, each node's scaled by a weight. Component a of node n is at a·axis + n·node. */
export class RigidMotions {
  constructor(
    protected readonly domain: Domain,
    private readonly nodes: number[],
    private readonly weights: number[],
    private readonly strides: { axis: number; node: number },
  ) {}

  /** Adds the motion with the given velocity and spin to a field. */
  add(motion: ArrayLike<number>, field: Float32Array | Float64Array): void {
    this.eachNode((at, step, weight, x, y, z) => {
      field[at] += weight * (motion[0] + motion[4] * z - motion[5] * y);
      field[at + step] += weight * (motion[1] + motion[5] * x - motion[3] * z);
      field[at + 2 * step] += weight * (motion[2] + motion[3] * y - motion[4] * x);
    });
  }

  /** The transpose of `add`: adds the force and torque of nodal loads to `out`. */
  test(loads: Float32Array | Float64Array, out: Float64Array): void {
    this.eachNode((at, step, weight, x, y, z) => {
      const fx = weight * loads[at];
      const fy = weight * loads[at + step];
      const fz = weight * loads[at + 2 * step];
      out[0] += fx;
      out[1] += fy;
      out[2] += fz;
      out[3] += y * fz - z * fy;
      out[4] += z * fx - x * fz;
      out[5] += x * fy - y * fx;
    });
  }

  clear(field: Float32Array | Float64Array): void {
    this.eachNode((at, step) => (field[at] = field[at + step] = field[at + 2 * step] = 0));
  }

  private eachNode(visit: (at: number, step: number, weight: number, x: number, y: number, z: number) => void): void {
    const { nodes, weights, strides } = this;
    const { coordinates } = this.domain.inputs;
    const count = this.domain.velocity.nodes;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      visit(
        node * strides.node,
        strides.axis,
        weights[i],
        coordinates[node],
        coordinates[count + node],
        coordinates[2 * count + node],
      );
    }
  }
}

/** The nodes on the ball, which tie the flow to its motion. */
export class WettedSurface extends RigidMotions {
  constructor(
    domain: Domain,
    private readonly ball: RigidBall,
  ) {
    const { nodes, boundaries } = domain.velocity;
    const wetted = [...boundaries.keys()].filter((node) => boundaries[node] & on.ball);
    super(
      domain,
      wetted,
      wetted.map(() => 1),
      { axis: nodes, node: 1 },
    );
  }

  /** No slip. */
  drag(state: Float64Array): void {
    this.clear(state);
    this.add(this.ball.state, state);
  }

  /**
   * Completes the flow's residual with the ball's six equations. Its rows on the surface, tested with a rigid motion,
   * are minus the fluid's force and torque (Babuška–Miller).
   */
  balance(step: Step, residual: Float64Array): void {
    const rows = residual.subarray(this.domain.flowSize);
    for (let freedom = 0; freedom < freedoms; freedom++) rows[freedom] = this.ball.demand(freedom, step);
    this.test(residual, rows);
    this.clear(residual);
  }
}
