import { Gmres, type GmresResult } from '../../linalg/gmres.js';
import type { Transfer } from '../../linalg/multigrid/level.js';
import { LANES, type Lanes } from '../../linalg/multigrid/workspace.js';
import { norm } from '../../linalg/vector.js';
import { freedoms, type RigidBall } from '../../physics/rigid-ball.js';
import type { Domain } from './domain.js';
import { FlowJacobian } from './jacobian.js';
import { MomentumInverse } from './momentum.js';
import type { FlowModel } from './residual.js';
import { PRESSURE, SchurInverse } from './schur.js';
import { transferBetween } from './spaces.js';

export interface Correction extends GmresResult {
  /** Root-mean-square over the nodes, in m/s, as is the `residual`. */
  size: number;
}

const restart = 30;
const mostIterations = 60;
/** The most that one solve can gain before rounding stops it. */
const singlePrecision = 1e-5;

/**
 * Solves a Newton step for flow and ball together: GMRES, preconditioned from the left by the block triangle of
 * the momentum equations and the pressure's Schur complement. Its residual therefore measures the error itself.
 * A Krylov vector holds the lanes of all velocity nodes, then the ball's velocity and its spin times its radius.
 */
export class LinearSolver {
  readonly jacobian: FlowJacobian;
  private readonly momentum: MomentumInverse;
  private readonly schur: SchurInverse;
  private readonly up: Transfer;
  private readonly down: Transfer;
  private readonly gmres: Gmres;
  private readonly rhs: Float64Array;
  private readonly solution: Float64Array;
  private readonly onVelocity: Record<'field' | 'loads' | 'gradient' | 'pressure', Lanes>;
  private readonly onPressure: Record<'sources' | 'pressure', Lanes>;
  private readonly onBall = new Float64Array(freedoms);
  private readonly levers: number[];

  constructor(
    private readonly domain: Domain,
    private readonly ball: RigidBall,
    model: FlowModel,
  ) {
    const { velocity, pressure } = domain;
    const { tank, ball: sphere } = ball.setup;
    this.jacobian = new FlowJacobian(domain, model, 2 * sphere.radius);
    this.momentum = new MomentumInverse(domain, this.jacobian, ball);
    this.schur = new SchurInverse(domain, this.jacobian, Math.max(tank.height, 2 * tank.radius));
    this.up = transferBetween(pressure, velocity);
    this.down = transferBetween(velocity, pressure);
    const size = LANES * velocity.nodes + freedoms;
    this.gmres = new Gmres(size, restart);
    this.rhs = new Float64Array(size);
    this.solution = new Float64Array(size);
    this.onVelocity = {
      field: velocity.vector(),
      loads: velocity.vector(),
      gradient: velocity.vector(),
      pressure: velocity.vector(),
    };
    this.onPressure = { sources: pressure.vector(), pressure: pressure.vector() };
    this.levers = Array.from({ length: freedoms }, (_, freedom) => (freedom < 3 ? 1 : sphere.radius));
  }

  /** Rebuilds the preconditioner for the Jacobian as last linearised. */
  renew(): void {
    this.momentum.renew();
    this.schur.renew();
  }

  /**
   * Subtracts J⁻¹·residual from the domain's state, up to an error in m/s. A tolerance relative to the first residual
   * would not do: a small error in the pressure, on a thin cell, makes that far larger than the correction.
   */
  correct(residual: Float64Array, error: number): Correction {
    const { rhs, solution } = this;
    const rootNodes = Math.sqrt(this.domain.velocity.nodes);
    this.load(residual);
    this.precondition(rhs);
    const options = { tolerance: singlePrecision, absoluteTolerance: error * rootNodes, maxIterations: mostIterations };
    const result = this.gmres.solve(
      (x, out) => this.apply(x, out),
      (x, out) => out.set(x),
      rhs,
      solution,
      options,
    );
    this.subtract(solution);
    return { ...result, residual: result.residual / rootNodes, size: norm(solution) / rootNodes };
  }

  private apply(x: Float64Array, out: Float64Array): void {
    const { field, loads } = this.onVelocity;
    field.set(x.subarray(0, field.length));
    this.jacobian.apply(field, loads);
    this.up.restrict(loads, this.onPressure.sources);
    this.levers.forEach((lever, freedom) => {
      this.onBall[freedom] = (this.ball.inertia[freedom] * this.jacobian.rate * x[field.length + freedom]) / lever;
    });
    this.precondition(out);
  }

  /** Takes the residual in `loads`, `sources` and `onBall`. */
  private precondition(out: Float64Array): void {
    const { onPressure, onBall, jacobian } = this;
    const { field, loads, gradient, pressure } = this.onVelocity;
    const { workspace } = this.domain.velocity;
    this.schur.solve(onPressure.sources, onPressure.pressure);
    workspace.combine(onPressure.pressure, null, -1 / jacobian.pressureUnit, null, onPressure.pressure);
    this.up.prolong(onPressure.pressure, pressure);
    jacobian.apply(pressure, gradient);
    workspace.combine(loads, loads, -1, null, gradient);
    this.momentum.solve(loads, onBall, field);
    workspace.combine(field, field, 1, null, pressure);
    out.set(field);
    this.levers.forEach((lever, freedom) => (out[field.length + freedom] = lever * onBall[freedom]));
  }

  private load(residual: Float64Array): void {
    const { loads } = this.onVelocity;
    const { sources } = this.onPressure;
    let i = 0;
    for (let axis = 0; axis < 3; axis++) for (let at = axis; at < loads.length; at += LANES) loads[at] = residual[i++];
    for (let at = PRESSURE; at < sources.length; at += LANES) sources[at] = residual[i++];
    this.onBall.set(residual.subarray(i, i + freedoms));
  }

  private subtract(update: Float64Array): void {
    const { field } = this.onVelocity;
    const { pressure } = this.onPressure;
    const state = this.domain.inputs.unknown;
    field.set(update.subarray(0, field.length));
    this.down.prolong(field, pressure);
    let i = 0;
    for (let axis = 0; axis < 3; axis++) for (let at = axis; at < field.length; at += LANES) state[i++] -= update[at];
    for (let at = PRESSURE; at < pressure.length; at += LANES) state[i++] -= this.jacobian.pressureUnit * pressure[at];
    this.levers.forEach((lever, freedom) => (state[i + freedom] -= update[field.length + freedom] / lever));
  }
}
