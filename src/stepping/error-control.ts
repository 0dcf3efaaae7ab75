import type { z } from 'zod';
import type { Case } from '../cases/case.js';
import { setting } from '../cases/setting.js';
import { SolverError } from '../errors.js';
import type { History } from './backward-differences.js';
import { TimeLoop } from './time-loop.js';

export const stepSettings = {
  timeOrder: setting.whole(1, 5, 'The order of the backward differences; above 3 they are unstable in long wakes'),
  timeStep: setting.positive('s', 'A fixed step, in place of stepTolerance and travel').nullable(),
  stepTolerance: setting.number(
    1e-10,
    0.1,
    'The relative distance between predicted and solved velocity that a step aims for',
  ),
  travel: setting.number(1e-3, 0.5, 'The share of its distance from a wall that the ball may cover in a step'),
  newtonTolerance: setting.number(1e-12, 1e-2, 'The relative error that the iteration leaves in a step'),
};
export type StepSettings = z.infer<z.ZodObject<typeof stepSettings>>;

/** Solves implicit steps from a predicted state. */
export interface Stepper {
  readonly history: History;
  /** Returns the solution's distance from the prediction, or nothing if it diverged. */
  stepTo(time: number): number | undefined;
  /** Returns to the newest state of the history. */
  rewind(): void;
}

export interface StepLimits {
  /** What the ball's motion allows a chosen step, and a fixed one. */
  longest: number;
  longestFixed?: number;
  /** A step that the flow should be able to bear, if that is less than `longest`. */
  ordinary?: number;
}

/** Backward differences up to order 5 stay stable while steps grow no faster than this. */
const growthLimits = [2, 2, 1.5, 1.25, 1.12];

/**
 * Steps that are fixed, or each chosen from how far the last landed from its prediction. No step is taken back for its
 * error, so the steps, and with them the results, vary continuously with the case: fits and extrapolation need that.
 */
export abstract class ErrorControlledLoop extends TimeLoop {
  abstract readonly stepper: Stepper;
  private planned: number;

  /** `startTime` is the time in which the start from rest plays out. */
  constructor(
    setup: Case,
    until: string | number,
    private readonly stepping: StepSettings,
    startTime: number,
  ) {
    super(setup, until, stepping.timeStep === null ? 6 : 0);
    // The force starts like √t, which limits the first steps to order 3/2.
    this.planned = startTime * stepping.stepTolerance ** (2 / 3);
  }

  protected abstract limits(): StepLimits;
  /** Why the flow diverges, where the method can tell. */
  protected abstract diagnosis(): string | undefined;

  get time(): number {
    return this.stepper.history.times[0];
  }

  save(): Record<string, number | Float64Array> {
    return { ...this.stepper.history.save(), plannedStep: this.planned };
  }

  restore({ times, states, plannedStep }: Record<string, number | Float64Array>): void {
    this.stepper.history.restore(times as Float64Array, states as Float64Array);
    this.stepper.rewind();
    this.planned = plannedStep as number;
  }

  protected plan(): number {
    const { timeStep, timeOrder, stepTolerance } = this.stepping;
    const { longest, longestFixed = Infinity, ordinary = Infinity } = this.limits();
    if (timeStep !== null) return Math.min(timeStep, longestFixed);
    // A flow that blows up would otherwise be followed by ever shorter steps.
    const shortest = 0.05 * stepTolerance ** (1 / (timeOrder + 1)) * Math.min(longest, ordinary, this.time / 10);
    if (this.planned < shortest) throw this.lastFailure ?? this.divergence();
    return Math.min(this.planned, longest);
  }

  protected take(length: number): void {
    const { timeOrder, stepTolerance } = this.stepping;
    let error: number | undefined;
    try {
      error = this.stepper.stepTo(this.time + length);
    } finally {
      if (error === undefined) this.stepper.rewind();
    }
    if (error === undefined) throw this.divergence();
    // Half the exponent that would meet the tolerance at once, or the steps would oscillate.
    const factor = this.stepper.history.times.length > 1 ? (stepTolerance / error) ** (0.5 / (timeOrder + 1)) : 1;
    this.planned = length * Math.max(0.6, Math.min(growthLimits[timeOrder - 1], factor));
  }

  private divergence(): SolverError {
    const remedy = this.stepping.timeStep === null ? 'a finer resolution' : 'a smaller timeStep, a finer resolution';
    return new SolverError(this.diagnosis() ?? `The flow diverged. Use ${remedy} or a higher fluid.viscosity.`);
  }
}
