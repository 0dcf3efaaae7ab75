import { AcceleratedNewton, type NewtonOptions } from '../../linalg/newton.js';
import { History, type Step } from '../../stepping/backward-differences.js';
import type { Stepper } from '../../stepping/error-control.js';
import type { Domain } from './domain.js';
import type { FlowEquations } from './flow-equations.js';
import { slots, type Motion } from './motion.js';
import type { AleSettings } from './settings.js';
import { toleranceAt, weightedDistance } from './step-errors.js';

/** Backward differences for the flow and the ball together. */
export class FlowStepper implements Stepper {
  readonly history: History;
  readonly newton: AcceleratedNewton;
  private readonly x: Float64Array;
  private readonly predicted: Float64Array;
  private readonly options: NewtonOptions;
  private step!: Step;

  constructor(
    private readonly domain: Domain,
    private readonly equations: FlowEquations,
    private readonly motion: Motion,
    private readonly settings: Pick<AleSettings, 'timeOrder' | 'newtonTolerance'>,
    stateWeights: Float64Array,
  ) {
    const { unknowns, fluid } = equations;
    const weights = new Float64Array(unknowns.count);
    unknowns.extract(stateWeights, weights);
    this.history = new History(settings.timeOrder, domain.inputs.unknown);
    [this.x, this.predicted] = [weights.slice(), weights.slice()];
    this.options = { weights, tolerance: settings.newtonTolerance, renewalCost: 15, mostRenewals: fluid.law ? 8 : 3 };
    this.newton = new AcceleratedNewton(
      {
        residual: (x, out) => {
          this.adopt(x);
          equations.evaluate();
          equations.residual[domain.flowSize + slots.rise] = motion.demand(this.step);
          unknowns.restrict(equations.residual, out);
        },
        linearise: () => equations.factor(motion.stiffness(this.step)),
        precondition: (residual, out) => equations.solve(residual, out),
      },
      this.options,
    );
  }

  stepTo(time: number): number | undefined {
    const { domain, equations, motion, history, x, predicted } = this;
    const state = domain.inputs.unknown;
    const step = (this.step = history.stepTo(time));
    history.predict(time, state);
    equations.begin(step, time - history.times[0]);
    motion.begin(step, history.states[0].subarray(domain.flowSize));
    domain.anchorAt(motion.locate(step)[0]);
    equations.unknowns.extract(state, predicted);
    x.set(predicted);
    this.options.tolerance = toleranceAt(this.options.weights, x, this.settings.newtonTolerance);
    while (!this.newton.solve(x)) {
      equations.checkLaw();
      if (!equations.raisePrecision()) return undefined;
      x.set(predicted);
    }

    this.adopt(x);
    equations.surface?.finish(step);
    motion.finish(step);
    history.push(time, state);
    return weightedDistance(this.options.weights, x, predicted);
  }

  rewind(): void {
    this.domain.inputs.unknown.set(this.history.states[0]);
    this.domain.anchorAt(this.motion.gap);
    this.newton.invalidate();
  }

  private adopt(x: Float64Array): void {
    this.equations.unknowns.expand(x, this.domain.inputs.unknown);
    this.domain.moveTo(...this.motion.locate(this.step));
  }
}
