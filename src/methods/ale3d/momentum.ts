import type { Inverse } from '../../linalg/multigrid/level.js';
import { multigrid } from '../../linalg/multigrid/multigrid.js';
import { LANES, type Lanes } from '../../linalg/multigrid/workspace.js';
import { freedoms, type RigidBall } from '../../physics/rigid-ball.js';
import { RigidMotions } from './ball.js';
import type { Domain } from './domain.js';
import type { FlowJacobian } from './jacobian.js';
import { on } from './spaces.js';

const noSlip = on.ball | on.floor | on.wall;

/**
 * An approximate inverse of the momentum equations of fluid and ball, without the pressure. The fluid gets a V-cycle
 * for each component. The ball moves together with the layer that it drags along, which decouples the two.
 */
export class MomentumInverse {
  private readonly cycle: Inverse;
  private layer!: RigidMotions;
  /** The diagonal of the Jacobian for the six motions of the layer, without the ball's inertia. */
  private readonly resistance = new Float64Array(freedoms);
  private readonly work: Lanes[];

  constructor(
    private readonly domain: Domain,
    private readonly jacobian: FlowJacobian,
    private readonly ball: RigidBall,
  ) {
    const { gradDiv } = jacobian.model;
    const { fluid, tank } = ball.setup;
    // A scalar operator stands for all directions, though the terms in ∇·u stiffen only one: it gets a share of them.
    const stiffness = { convection: fluid.density, diffusion: 1.4 * fluid.viscosity, perThickness: 0.6 * gradDiv };
    this.cycle = multigrid(domain.hierarchy(domain.velocity), {
      groups: [
        { lanes: [0, 1], fixedOn: tank.lid === 'wall' ? noSlip | on.lid : noSlip },
        { lanes: [2], fixedOn: noSlip | on.lid },
      ],
      sweeps: [0, 1],
      discretise: (matrices) => jacobian.discretise({ ...stiffness, mass: fluid.density * jacobian.rate }, matrices),
    });
    this.work = Array.from({ length: 3 }, () => domain.velocity.vector());
  }

  renew(): void {
    this.cycle.renew();
    this.layer = this.findLayer();
    const [field, loads] = this.work;
    for (let freedom = 0; freedom < freedoms; freedom++) {
      const motion = new Float64Array(freedoms);
      motion[freedom] = 1;
      this.layer.add(motion, field.fill(0));
      this.jacobian.apply(field, loads);
      this.layer.test(loads, motion.fill(0));
      this.resistance[freedom] = Math.abs(motion[freedom]);
    }
  }

  /** `onBall` holds the residual of the ball's equations, and is overwritten with its velocity and spin. */
  solve(loads: Lanes, onBall: Float64Array, out: Lanes): void {
    this.layer.test(loads, onBall);
    for (let freedom = 0; freedom < freedoms; freedom++) {
      onBall[freedom] /= this.ball.inertia[freedom] * this.jacobian.rate + this.resistance[freedom];
    }
    this.cycle.solve(loads, out);
    this.layer.add(onBall, out);
  }

  /** How far each node follows a vertical motion of the ball. */
  private findLayer(): RigidMotions {
    const { boundaries } = this.domain.velocity;
    const [field, loads, correction] = this.work;
    field.fill(0);
    boundaries.forEach((bits, node) => (field[LANES * node + 2] = bits & on.ball ? 1 : 0));
    this.jacobian.apply(field, loads);
    this.cycle.solve(loads, correction);
    const share = (node: number): number => field[LANES * node + 2] - correction[LANES * node + 2];
    const nodes = [...boundaries.keys()].filter((node) => Math.abs(share(node)) > 0.01);
    return new RigidMotions(this.domain, nodes, nodes.map(share), { axis: 1, node: LANES });
  }
}
