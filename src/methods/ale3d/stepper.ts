import { slots, type RigidBall } from '../../physics/rigid-ball.js';
import { History, type Step } from '../../stepping/backward-differences.js';
import type { Stepper } from '../../stepping/error-control.js';
import { PreconditionerAge } from '../../stepping/renewal.js';
import { WettedSurface } from './ball.js';
import type { Domain } from './domain.js';
import { LinearSolver } from './linear-solver.js';
import type { FlowResidual } from './residual.js';
import type { Ale3dSettings } from './settings.js';

const mostNewtonSteps = 6;
const ballWeight = 5;
/** About the share of a correction that is left over, since the Jacobian leaves out the mesh's motion. */
const contraction = 0.01;

/** Backward differences and Newton's method for the flow and the ball together. */
export class NewtonKrylovStepper implements Stepper {
  readonly history: History;
  /** Totals since the start. */
  readonly counts = { newtonSteps: 0, gmresIterations: 0, renewals: 0 };
  private readonly surface: WettedSurface;
  private readonly solver: LinearSolver;
  private readonly predicted: Float64Array;
  private readonly residual: Float64Array;
  private age = new PreconditionerAge();

  /** Errors are measured against `speed`. */
  constructor(
    private readonly domain: Domain,
    private readonly ball: RigidBall,
    private readonly flow: FlowResidual,
    private readonly settings: Ale3dSettings,
    private readonly speed: number,
  ) {
    const state = domain.inputs.unknown;
    this.surface = new WettedSurface(domain, ball);
    this.solver = new LinearSolver(domain, ball, flow.data.model);
    this.history = new History(settings.timeOrder, state);
    [this.predicted, this.residual] = [new Float64Array(state.length), new Float64Array(state.length)];
    this.rewind();
  }

  stepTo(time: number): number | undefined {
    const { domain, history, predicted } = this;
    const { unknown: state, uPast } = domain.inputs;
    const step = history.stepTo(time);
    uPast.set(step.past.subarray(0, uPast.length));
    history.predict(time, predicted);
    state.set(predicted);
    if (!this.solve(step)) return undefined;
    // The ball's equation holds, so this is the force that the residual of the flow gives.
    domain.ball[slots.end] = this.ball.demand(slots.rise, step);
    // A ball that is thrown sets the fluid moving at once, and no polynomial passes through that jump.
    if (history.times[0] === 0) history.restore(Float64Array.of(time), state);
    else history.push(time, state);
    return this.predictionError();
  }

  rewind(): void {
    this.domain.inputs.unknown.set(this.history.states[0]);
    this.domain.layOut();
    this.domain.follow();
    this.age = new PreconditionerAge();
  }

  /** The velocities' root-mean-square distance from their prediction, in which the ball's own count the most. */
  private predictionError(): number {
    const { domain, predicted } = this;
    const state = domain.inputs.unknown;
    let squared = 0;
    for (let i = 0; i < 3 * domain.velocity.nodes; i++) squared += (state[i] - predicted[i]) ** 2;
    const ofBall = this.ball.surfaceSpeed(domain.ball.map((value, slot) => value - predicted[domain.flowSize + slot]));
    return Math.hypot(Math.sqrt(squared / domain.velocity.nodes), ballWeight * ofBall) / this.speed;
  }

  private solve(step: Step): boolean {
    const { domain, ball, solver, residual, counts } = this;
    const { newtonTolerance, stepTolerance } = this.settings;
    // The predictor magnifies what is left, which must not pass for an error of the time step.
    const tolerance =
      Math.min(newtonTolerance, stepTolerance / 30) * (ball.surfaceSpeed(ball.state) + 0.02 * this.speed);
    ball.locate(step);
    if (!(ball.state[slots.height] > 0)) return false;
    domain.layOut();
    this.adopt(step);
    for (let iteration = 0; iteration < mostNewtonSteps; iteration++) {
      this.flow.evaluate(step.rate, residual);
      if (!residual.every(Number.isFinite)) return false;
      this.surface.balance(step, residual);
      solver.jacobian.linearise(step.rate);
      if (this.age.isDue(step.rate)) {
        solver.renew();
        this.age = new PreconditionerAge(step.rate);
        counts.renewals++;
      }
      const { iterations, size, residual: left } = solver.correct(residual, tolerance);
      this.age.count(iterations, iteration === 0);
      counts.newtonSteps++;
      counts.gmresIterations += iterations;
      if (!(size < 10 * this.speed)) return false;
      this.adopt(step);
      // The Jacobian also leaves out how a user's force changes with the motion.
      const neglected = Math.abs(ball.stiffness(step) / (ball.inertia[slots.rise] * step.rate) - 1);
      if (Math.max(left, (contraction + neglected) * size) <= tolerance) return true;
    }
    return false;
  }

  /** Makes the position, the mesh and the ball's surface agree with the ball's velocity. */
  private adopt(step: Step): void {
    this.ball.locate(step);
    this.domain.follow();
    this.surface.drag(this.domain.inputs.unknown);
  }
}
