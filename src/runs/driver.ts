import { fractionDone, hasReached } from '../analysis/until.js';
import { amount } from '../cases/validate.js';
import { InputError, SolverError } from '../errors.js';
import type { FieldFrame } from '../methods/frame.js';
import type { Helpers, Method, Sample, SavedState, Simulation, Warning } from '../methods/method.js';
import { FieldHistory, type HistoryState } from './history.js';
import type { Plan } from './plan.js';
import type { Run } from './run.js';
import { mergeWarnings } from './warnings.js';

/** What has happened since the last update. A `Recording` adds these up, so a lost worker loses little. */
export interface Update {
  dof: number;
  steps: number;
  seconds: number;
  fraction: number;
  resumedAt?: number;
  samples: Sample[];
  frames: FieldFrame[];
  /** The times of all the frames still kept. */
  frameTimes: number[];
  /** All that hold so far. */
  warnings: Warning[];
  /** On the last update alone. */
  outcome?: Outcome;
}

export interface Outcome {
  status: Run['status'];
  cause?: string;
}

export interface Checkpoint {
  simulation: SavedState;
  samples: Sample[];
  history: HistoryState;
  seconds: number;
  /** What the simulation had warned of. */
  events?: Warning[];
}

export interface DriveHooks {
  report(update: Update): void;
  /** Asked between steps. */
  shouldStop?(): boolean;
  /** Called after each step but the last, with the means to take a checkpoint. */
  afterStep?(checkpoint: () => Checkpoint): void;
  resumeFrom?: Checkpoint;
  helpers?: Helpers;
}

const REPORT_SECONDS = 0.1;

/** Steps a simulation to the end of its plan. A failure is reported as the outcome; only a refusal to start throws. */
export function drive(method: Method, plan: Plan, hooks: DriveHooks): void {
  const driver = new Driver(method, plan, hooks.resumeFrom);
  let reportedAt = -Infinity;
  let outcome: Outcome;
  try {
    driver.begin(hooks.helpers);
    while (!driver.done) {
      if (driver.seconds - reportedAt >= REPORT_SECONDS) {
        hooks.report(driver.update());
        reportedAt = driver.seconds;
      }
      if (hooks.shouldStop?.()) break;
      driver.step();
      if (!driver.done) hooks.afterStep?.(() => driver.checkpoint());
    }
    driver.finish();
    outcome = { status: driver.done ? 'complete' : 'stopped' };
  } catch (error) {
    if (error instanceof InputError && !driver.hasBegun) throw error;
    driver.salvage();
    outcome = { status: 'failed', cause: causeOf(error) };
  }
  hooks.report({ ...driver.update(), outcome });
}

/** The samples that make the trajectory. A stationary case's first is only the solver's starting guess. */
export function rowsOf({ case: setup }: Plan, samples: Sample[]): Sample[] {
  return setup.kind === 'stationary' ? samples.slice(1) : samples;
}

/** Why a solve ended, and what to change. */
export function causeOf(error: unknown): string {
  if (error instanceof SolverError || error instanceof InputError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  return /memory|allocat|array (buffer )?length/i.test(message)
    ? 'It ran out of memory. Choose a coarser resolution or fewer frames.'
    : `An unexpected error ended it (${message}). Try another resolution or method.`;
}

class Driver {
  done = false;
  private simulation!: Simulation;
  private readonly samples: Sample[];
  private readonly history: FieldHistory;
  private readonly startedAt = performance.now();
  private reported = { samples: 0, frames: new Set<FieldFrame>() };

  constructor(
    private readonly method: Method,
    private readonly plan: Plan,
    private readonly resumed?: Checkpoint,
  ) {
    this.samples = [...(resumed?.samples ?? [])];
    this.history = new FieldHistory(plan, resumed?.history);
  }

  get hasBegun(): boolean {
    return this.simulation !== undefined;
  }

  get seconds(): number {
    return (this.resumed?.seconds ?? 0) + (performance.now() - this.startedAt) / 1000;
  }

  begin(helpers?: Helpers): void {
    const { case: setup, settings, until } = this.plan;
    this.simulation = this.method.create({ case: setup, settings, until }, helpers);
    if (this.resumed) this.simulation.restore(this.resumed.simulation);
    else this.record();
  }

  step(): void {
    this.simulation.advance();
    this.record();
    this.done = hasReached(this.plan, this.samples);
  }

  finish(): void {
    if (this.samples.length > 0) this.history.finish(this.samples.at(-1)!, () => this.fields());
  }

  /** After a failure, keeps the fields of the last good step if the simulation still has them. */
  salvage(): void {
    try {
      if (this.simulation.sample().time === this.samples.at(-1)?.time) this.finish();
    } catch {
      // The first failure is the one to report.
    }
  }

  checkpoint(): Checkpoint {
    return {
      simulation: this.simulation.save(),
      samples: this.samples,
      history: this.history.state,
      seconds: this.seconds,
      events: this.events(),
    };
  }

  update(): Update {
    const { samples, reported } = this;
    const { frames } = this.history;
    this.reported = { samples: samples.length, frames: new Set(frames) };
    return {
      dof: this.hasBegun ? this.simulation.dof : 0,
      steps: Math.max(0, samples.length - 1),
      seconds: this.seconds,
      fraction: this.done ? 1 : samples.length > 0 ? fractionDone(this.plan, samples) : 0,
      resumedAt: this.resumed?.samples.at(-1)?.time,
      samples: samples.slice(reported.samples),
      frames: frames.filter((frame) => !reported.frames.has(frame)),
      frameTimes: frames.map(({ time }) => time),
      warnings: this.warnings(),
    };
  }

  private warnings(): Warning[] {
    const judged = this.samples.length > 1 ? this.method.warnings?.(this.plan, rowsOf(this.plan, this.samples)) : [];
    return mergeWarnings(judged, this.events());
  }

  private events(): Warning[] {
    return mergeWarnings(this.resumed?.events, this.hasBegun ? this.simulation.warnings?.() : []);
  }

  private record(): void {
    const sample = { ...this.simulation.sample() };
    const previous = this.samples.at(-1);
    const evolves = this.plan.case.kind !== 'stationary';
    for (const [name, value] of Object.entries(sample)) requireFinite(name, [value]);
    if (evolves && previous && sample.time <= previous.time) {
      throw new SolverError(`The time stopped advancing at ${amount(sample.time, 's')}. Try another resolution.`);
    }
    if (evolves) this.history.observe(sample, previous, () => this.fields());
    this.samples.push(sample);
  }

  private fields(): FieldFrame {
    const frame = this.simulation.fields();
    requireFinite('mesh', frame.points);
    for (const [name, { values }] of Object.entries(frame.pointData)) requireFinite(`field ${name}`, values);
    return frame;
  }
}

function requireFinite(name: string, values: number[] | Float32Array): void {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += 0 * values[i];
  if (sum === 0) return;
  throw new SolverError(
    `It diverged: the ${name} is no longer finite. Choose a finer resolution or a smaller time step.`,
  );
}
