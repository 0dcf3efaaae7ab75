import { History, type Step } from '../../stepping/backward-differences.js';
import type { Stepper } from '../../stepping/error-control.js';
import type { Domain } from './domain.js';
import type { FlowEquations } from './flow-equations.js';
import { slots, type Motion } from './motion.js';
import type { AleSettings } from './settings.js';
import { StepSolver } from './step-solver.js';

/** Backward differences for the flow and the ball together. */
export class FlowStepper implements Stepper {
  readonly history: History;
  private readonly solver: StepSolver;
  /** The part of the state that has the unknowns. */
  private readonly x: Float64Array;
  private step!: Step;

  constructor(
    private readonly domain: Domain,
    private readonly equations: FlowEquations,
    private readonly motion: Motion,
    settings: Pick<AleSettings, 'timeOrder' | 'newtonTolerance'>,
    stateWeights: Float64Array,
  ) {
    const { unknowns, fluid } = equations;
    const weights = stateWeights.slice(0, unknowns.size);
    unknowns.clear(weights);
    this.history = new History(settings.timeOrder, domain.inputs.unknown);
    this.x = domain.inputs.unknown.subarray(0, unknowns.size);
    this.solver = new StepSolver(
      {
        residual: (_, out) => {
          this.followBall();
          equations.residual(out);
          out[domain.flowSize + slots.rise] = motion.demand(this.step);
          unknowns.collect(out);
        },
        linearise: () => equations.factor(motion.stiffness(this.step)),
        precondition: (residual, out) => equations.solve(residual, out),
      },
      { weights, tolerance: settings.newtonTolerance, renewalCost: 15, mostRenewals: fluid.law ? 8 : 3 },
    );
  }

  stepTo(time: number): number | undefined {
    const { domain, equations, motion, history } = this;
    const state = domain.inputs.unknown;
    const step = (this.step = history.stepTo(time));
    history.predict(time, state);
    equations.begin(step, time - history.times[0]);
    motion.begin(step, history.states[0].subarray(domain.flowSize));
    domain.anchorAt(motion.locate(step)[0]);
    let miss: number | undefined;
    while ((miss = this.solver.solve(this.x, () => equations.checkLaw())) === undefined)
      if (!equations.raisePrecision()) return undefined;

    this.followBall();
    equations.surface?.finish(step);
    motion.finish(step);
    history.push(time, state);
    return miss;
  }

  rewind(): void {
    this.domain.inputs.unknown.set(this.history.states[0]);
    this.domain.anchorAt(this.motion.gap);
    this.solver.newton.invalidate();
  }

  private followBall(): void {
    this.equations.unknowns.spread(this.x);
    this.domain.moveTo(...this.motion.locate(this.step));
  }
}
