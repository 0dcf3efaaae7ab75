import { AcceleratedNewton, type NewtonOptions, type NonlinearSystem } from '../../linalg/newton.js';

/** Solves steps from their predictions, to a `tolerance` that is relative to the flow's pace. */
export class StepSolver {
  readonly newton: AcceleratedNewton;
  private readonly options: NewtonOptions;
  private readonly tolerance: number;
  private readonly predicted: Float64Array;

  constructor(system: NonlinearSystem, options: NewtonOptions) {
    [this.options, this.tolerance, this.predicted] = [options, options.tolerance, options.weights.slice()];
    this.newton = new AcceleratedNewton(system, options);
  }

  /** Improves x in place, and returns how far it moved. If it diverges, `diagnose` sees that, and x is restored. */
  solve(x: Float64Array, diagnose: () => void): number | undefined {
    const { newton, predicted } = this;
    predicted.set(x);
    // A ball that creeps into the film is far slower than the case's scale, and as much less error may be left.
    const pace = Math.min(1, Math.max(1e-3, newton.distance(x)));
    this.options.tolerance = Math.max(1e-12, pace * this.tolerance);
    if (newton.solve(x)) return newton.distance(x, predicted);
    diagnose();
    x.set(predicted);
    return undefined;
  }
}
