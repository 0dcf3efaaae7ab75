import type { Table } from 'apache-arrow';
import type { Errors } from '../analysis/error-estimate.js';
import type { Quantities } from '../analysis/quantities.js';
import type { Case } from '../cases/case.js';
import { SolverError } from '../errors.js';
import type { FieldFrame } from '../methods/frame.js';
import type { Resolution, Sample, Settings, Until, Warning } from '../methods/method.js';
import type { MethodName } from '../methods/registry.js';

/** The options that decide a run's result. */
export interface Choices {
  /** By default the first that `plummet methods` lists. */
  method?: MethodName;
  /** `standard` by default. */
  resolution?: Resolution;
  /** Overrides of single settings behind the resolution. */
  settings?: Settings;
  until?: Until;
  /** About how many evenly spread fields are kept, the last among them; 40 by default. */
  frames?: number;
  /** Times at which fields are kept, beside the evenly spread ones. */
  fieldsAt?: number[];
}

export interface Controls {
  /** `false` neither reads nor writes results and checkpoints. */
  cache?: boolean;
  /** Aborting ends the solve early, with the run so far. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface SolveOptions extends Choices, Controls {
  /** Refines in space and time until every quantity's estimated relative error is below this; not every method can. */
  tolerance?: number;
}

export interface Progress {
  fraction: number;
  secondsLeft: number | undefined;
  steps: number;
  /** Trajectory rows since the last report. */
  rows: Sample[];
}

/** The part of a run that is plain JSON. */
export interface RunSummary {
  readonly case: Case;
  readonly method: MethodName;
  readonly resolution: Resolution;
  readonly settings: Settings;
  readonly until: Until;
  /** The command line that computes this run. */
  readonly command: string;
  readonly status: 'complete' | 'stopped' | 'failed';
  /** Why it failed. */
  readonly error?: string;
  /** The simulated time of the checkpoint from which it went on. */
  readonly resumedAt?: number;
  readonly dof: number;
  readonly steps: number;
  /** Wall time of the computation, whenever that took place. */
  readonly seconds: number;
  readonly quantities: Quantities;
  /** Reasons to doubt the result; empty if there are none. */
  readonly warnings: readonly Warning[];
  /** Where a `tolerance` was asked for: that, and each quantity's estimated absolute error. */
  readonly tolerance?: number;
  readonly errors?: Errors;
}

export interface Run extends RunSummary {
  /** Solved now, taken from the cache, or read from a folder. */
  readonly origin: 'computed' | 'cached' | 'recorded';
  /** `time`, `gap`, `velocity`, `force`, then the method's own columns. */
  readonly trajectory: Table;
  /** The kept fields, in order of time. */
  readonly frames: readonly FieldFrame[];
  /** The kept fields nearest to a time; the last by default. */
  fields(time?: number): { time: number; points: Table; cells: Table };
}

/** A solve that could not go on, with the run up to its last good step. */
export class FailedSolve extends SolverError {
  declare readonly run: Run;

  constructor(run: Run) {
    super(run.error);
    Object.defineProperty(this, 'run', { value: run });
  }
}

export type RunOutline = RunSummary & Pick<Run, 'origin'>;

export function isRun(value: unknown): value is Run {
  return typeof value === 'object' && value !== null && 'trajectory' in value && 'origin' in value && 'fields' in value;
}

export function summaryOf(run: RunSummary): RunSummary {
  const { method, resolution, settings, until, command, status, error, resumedAt, dof, steps, seconds, quantities } =
    run;
  const summary = {
    method,
    resolution,
    settings,
    until,
    command,
    status,
    error,
    resumedAt,
    dof,
    steps,
    seconds,
    quantities,
    warnings: run.warnings ?? [],
    tolerance: run.tolerance,
    errors: run.errors,
  };
  return JSON.parse(JSON.stringify({ case: run.case, ...summary })) as RunSummary;
}
