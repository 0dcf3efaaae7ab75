import { freedoms, slots } from '../../../physics/rigid-ball.js';
import { History, type Step } from '../../../stepping/backward-differences.js';
import type { Stepper } from '../../../stepping/error-control.js';
import type { Falling } from '../falling.js';
import type { AleSettings } from '../settings.js';
import { StepSolver } from '../step-solver.js';
import type { ModalDomain } from './domain.js';
import type { ModalEquations } from './equations.js';

/** Every quantity of interest hangs on the ball's motion, so it counts for more than the field. */
const BALL_WEIGHT = 15;
const YOUNG_STEPS = 8;

/** Backward differences for all modes and the ball together. The unknowns are the flow, then the ball's six freedoms. */
export class ModalStepper implements Stepper {
  readonly history: History;
  private readonly solver: StepSolver;
  private readonly x: Float64Array;
  private step!: Step;
  /** In a row. */
  private failures = 0;
  /** What the blocks were last factorised for. */
  private factorised?: { stiffness: number[]; steps: number };

  /** Errors are measured against `speed`. */
  constructor(
    private readonly domain: ModalDomain,
    private readonly equations: ModalEquations,
    private readonly falling: Falling,
    settings: Pick<AleSettings, 'timeOrder' | 'newtonTolerance'>,
    speed: number,
  ) {
    const weights = this.weights(speed);
    this.history = new History(settings.timeOrder, domain.inputs.unknown);
    this.x = weights.slice();
    this.solver = new StepSolver(
      {
        residual: (x, out) => this.residual(x, out),
        linearise: () => this.renew(),
        precondition: (residual, out) => equations.solve(residual, out),
      },
      { weights, tolerance: settings.newtonTolerance, renewalCost: 20, mostRenewals: 12 },
    );
  }

  stepTo(time: number): number | undefined {
    const { domain, equations, falling, history, x } = this;
    const state = domain.inputs.unknown;
    const step = (this.step = history.stepTo(time));
    history.predict(time, state);
    equations.begin(step);
    falling.begin(step, history.states[0].subarray(domain.scalarsAt));
    domain.plane.anchorAt(falling.locate(step)[0]);
    x.set(state.subarray(0, domain.flowSize));
    x.set(falling.ball.state.subarray(0, freedoms), domain.flowSize);
    equations.constraints.clear(x);
    const miss = this.solver.solve(x, () => {
      // A step that fails again when it is halved was not too long.
      if (++this.failures > 1) equations.raisePrecision();
      equations.checkLaw();
    });
    if (miss === undefined) return undefined;
    this.failures = 0;

    this.adopt(x);
    equations.surface?.finish(step);
    falling.finish(step);
    this.factorised!.steps++;
    // A ball that is thrown sets the fluid moving at once, and no polynomial passes through that jump.
    if (history.times[0] === 0) history.restore(Float64Array.of(time), state);
    else history.push(time, state);
    return miss;
  }

  rewind(): void {
    this.domain.inputs.unknown.set(this.history.states[0]);
    this.domain.plane.anchorAt(this.falling.gap);
    this.solver.newton.invalidate();
    this.factorised = undefined;
  }

  /** Blocks that are young stay: what then slows the iteration is the coupling of the modes, which they leave out. */
  private renew(): void {
    const { equations, falling, step, factorised } = this;
    const stiffness = falling.ball.inertia
      .map((inertia) => inertia * step.rate)
      .with(slots.rise, falling.stiffness(step));
    const isAlike = factorised?.stiffness.every((before, i) => Math.abs(stiffness[i] / before - 1) < 0.3);
    if (isAlike && factorised!.steps < YOUNG_STEPS && !equations.fluid.law) return;
    equations.factor(stiffness);
    this.factorised = { stiffness, steps: 0 };
  }

  private residual(x: Float64Array, out: Float64Array): void {
    const { equations, falling, step } = this;
    this.adopt(x);
    equations.addResidual(out.fill(0));
    const ballRows = out.subarray(this.domain.flowSize);
    for (let freedom = 0; freedom < freedoms; freedom++)
      ballRows[freedom] = freedom === slots.rise ? falling.demand(step) : falling.ball.demand(freedom, step);
    equations.constraints.collect(out, ballRows);
  }

  private adopt(x: Float64Array): void {
    const { domain, equations, falling } = this;
    const [flow, ball] = [domain.inputs.unknown, falling.ball.state];
    flow.set(x.subarray(0, domain.flowSize));
    ball.set(x.subarray(domain.flowSize));
    equations.follow(ball, ...falling.locate(this.step));
    equations.constraints.impose(ball, flow);
  }

  /** They make the 2-norm a relative root-mean-square velocity. The pressure follows it. */
  private weights(speed: number): Float64Array {
    const { flowSize, terms, plane } = this.domain;
    const { nodes } = plane.mesh;
    const weights = new Float64Array(flowSize + freedoms);
    for (let i = 0; i < 3 * nodes * terms; i++) weights[i] = 1 / (speed * Math.sqrt(i % terms ? 2 * nodes : nodes));
    weights.fill(BALL_WEIGHT / speed, flowSize);
    return weights.fill((BALL_WEIGHT * this.falling.ball.setup.ball.radius) / speed, flowSize + slots.spin);
  }
}
