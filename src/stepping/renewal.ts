/** A preconditioner is rebuilt after this change of the time step, or this many wasted iterations or steps. */
const limits = { stepFactor: 1.7, wasted: 12, steps: 40 };

/** When to rebuild a Krylov method's preconditioner. Counted rather than timed, so that runs repeat exactly. */
export class PreconditionerAge {
  private steps = 0;
  private fewest = Infinity;
  /** Iterations beyond the fewest that a step has needed. */
  private wasted = 0;

  /** `rate` is the one that the preconditioner was built for, if there is one. */
  constructor(private readonly rate = NaN) {}

  isDue(rate: number): boolean {
    const sameStep = Math.abs(Math.log(rate / this.rate)) < Math.log(limits.stepFactor);
    return !sameStep || this.wasted > limits.wasted || this.steps >= limits.steps;
  }

  count(iterations: number, firstOfStep: boolean): void {
    if (firstOfStep) [this.steps, this.fewest] = [this.steps + 1, Math.min(this.fewest, iterations)];
    this.wasted += Math.max(0, iterations - this.fewest - 1);
  }
}
