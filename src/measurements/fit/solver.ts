import { setMaxListeners } from 'node:events';
import type { FallCase } from '../../cases/case.js';
import { reynoldsNumber, speedScale } from '../../cases/scales.js';
import { amount } from '../../cases/validate.js';
import { InputError, SolverError } from '../../errors.js';
import type { Resolution, Until } from '../../methods/method.js';
import type { MethodName } from '../../methods/registry.js';
import { memoryLimit } from '../../runs/environment.js';
import { execute } from '../../runs/execute.js';
import { planSolve, type Methods, type Plan } from '../../runs/plan.js';
import { FailedSolve, type Controls, type Run } from '../../runs/run.js';

/** Past this, drag no longer tells one fluid from another, and solves become slow. */
const HIGHEST_REYNOLDS = 5000;

/** The solves of one fit. Each is made once, and all report as one piece of work. */
export class Solver {
  private readonly runs = new Map<string, Promise<Run>>();
  private readonly startedAt = performance.now();
  private done = 0;
  private effort = 0;

  /** `expected` is a guess at the fit's effort, counted in draft solves. */
  constructor(
    private readonly methods: Methods,
    private readonly method: MethodName | undefined,
    private readonly controls: Controls,
    private readonly expected: number,
  ) {
    // Every solve that waits for a worker listens to it.
    if (controls.signal) setMaxListeners(0, controls.signal);
  }

  get solves(): number {
    return this.runs.size;
  }

  /** Whether the method converges fast enough to estimate its own error. */
  refines(run: Run): boolean {
    return this.methods[run.method]?.refine !== undefined;
  }

  solve(setup: FallCase, resolution: Resolution, until: Until): Promise<Run> {
    const key = JSON.stringify([setup, resolution, until]);
    if (!this.runs.has(key)) {
      const choices = { method: this.method, resolution, until, frames: 0 };
      this.runs.set(key, this.compute(planSolve(this.methods, checkReynolds(setup), choices, memoryLimit())));
    }
    return this.runs.get(key)!;
  }

  finish(): void {
    this.controls.onProgress?.({ fraction: 1, secondsLeft: 0, steps: this.done, rows: [] });
  }

  private async compute(plan: Plan): Promise<Run> {
    const { cache, signal, onProgress } = this.controls;
    const run = await execute(plan, { cache, signal });
    if (run.status === 'stopped' || signal?.aborted)
      throw new SolverError('The fit was stopped before it had a result.');
    if (run.status === 'failed') throw new FailedSolve(run);
    this.effort += effortOf(plan.resolution);
    // The number of steps is not known beforehand, so the fraction only approaches 1.
    const fraction = Math.tanh(this.effort / this.expected);
    const secondsLeft = (((performance.now() - this.startedAt) / 1000) * (1 - fraction)) / fraction;
    onProgress?.({ fraction, secondsLeft, steps: ++this.done, rows: [] });
    return run;
  }
}

export function effortOf(resolution: Resolution): number {
  return resolution === 'draft' ? 1 : resolution === 'standard' ? 5 : 30;
}

function checkReynolds(setup: FallCase): FallCase {
  if (reynoldsNumber(setup, speedScale(setup)) <= HIGHEST_REYNOLDS) return setup;
  throw new InputError(
    `The fit has come to ${amount(setup.fluid.viscosity, 'Pa·s')}, where the Reynolds number passes ${HIGHEST_REYNOLDS} ` +
      "and a fall no longer tells viscosities apart. Check the ball's radius, the densities and the first guess.",
  );
}
