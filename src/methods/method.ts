import type { Case } from '../cases/case.js';
import type { Feature } from '../cases/features.js';
import type { FieldFrame } from './frame.js';

export type Resolution = 'draft' | 'standard' | 'fine' | 'paper-1' | 'paper-2' | 'paper-3';

/** Where a fall stops: just after t*, just after the first bounce's peak, when the ball lies still, or at a time [s]. */
export type Until = 'near-wall' | 'rebound' | 'rest' | number;

/** Every choice behind a resolution's name, as flat JSON. */
export type Settings = Record<string, number | string | boolean | null>;

/** One row of a trajectory. Gap is floor to underside; velocity and the fluid's force are positive upward. */
export interface Sample {
  time: number;
  gap: number;
  velocity: number;
  force: number;
  [column: string]: number;
}

/** The units of the columns that a method with an energy budget has. */
export const energyColumns = {
  kineticEnergy: 'J',
  fluidEnergy: 'J',
  potentialEnergy: 'J',
  elasticEnergy: 'J',
  viscousLoss: 'J',
};

/** Those of a method whose ball may drift and spin. */
export const sidewaysColumns = {
  ...{ x: 'm', y: 'm', velocityX: 'm/s', velocityY: 'm/s' },
  ...{ spinX: 'rad/s', spinY: 'rad/s', spinZ: 'rad/s' },
};

/** All that a simulation needs to go on, in a form that survives structured cloning. */
export type SavedState = Record<string, number | Float64Array>;

export interface Problem<S extends Settings = Settings> {
  case: Case;
  settings: S;
  until: Until;
}

/** A reason to doubt a result. The code is for programs, and the message says what to expect and what to change. */
export interface Warning {
  code: string;
  message: string;
}

/** The film under the ball at one instant: its thickness, and the pressures of the fluid and of the asperities. */
export type FilmProfile = { time: number } & Record<'r' | 'thickness' | 'fluid' | 'asperities', Float64Array>;

export interface Simulation {
  /** Unknowns of the discrete system. */
  readonly dof: number;
  /** The present state, starting at time zero. */
  sample(): Sample;
  /** Takes one step of its own choosing, or solves a stationary case. Throws SolverError, leaving the state as it was. */
  advance(): void;
  fields(): FieldFrame;
  save(): SavedState;
  restore(state: SavedState): void;
  /** What has happened so far that the trajectory does not show, such as a repair that changed the solution. */
  warnings?(): Warning[];
}

/** Spare threads, where the host has any. They last as long as the solve, and change none of its results. */
export interface Helpers {
  start(job: unknown): void;
}

/** A resolution, and the settings given on top of it. */
export interface Level {
  resolution: Resolution;
  overrides: Settings;
}

export interface Method<S extends Settings = Settings> {
  readonly name: string;
  /** For figures and tables; the name by default. */
  readonly label?: string;
  /** Of its mesh; 2 by default. */
  readonly dimension?: 2 | 3;
  /** Whether it deforms the whole ball, so that runs with different moduli are different models. */
  readonly elastic?: boolean;
  /** What it can do of the things that a case may ask for. A case that asks for more is refused. */
  readonly honours?: readonly Feature[];
  readonly defaultUntil: Until;
  /** Units of the trajectory's columns beyond the four that every method has. */
  readonly columns: Record<string, string>;
  /** The settings behind a resolution, with the user's overrides. Throws InputError for a bad key or value. */
  settings(request: { case: Case; resolution: Resolution; until: Until; overrides: Settings }): S;
  help?(): { key: string; limits: string; meaning: string }[];
  /** Sizes the problem without building it. Throws InputError for one that the method cannot solve. */
  estimate(problem: Problem<S>): { dof: number; bytes: number };
  create(problem: Problem<S>, helpers?: Helpers): Simulation;
  /** What the settings and the trajectory give reason to doubt. Runs read from older folders are judged by it too. */
  warnings?(problem: Problem<S>, samples: readonly Sample[]): Warning[];
  /** The film at each row of a trajectory that is near the floor. */
  film?(problem: Problem<S>, samples: readonly Sample[]): Iterable<FilmProfile>;
  /** The level after one that had these settings, at least twice as accurate. Error estimates need it. */
  refine?(level: Level, settings: S): Level;
  /** Runs in a helper thread, with the job given to `Helpers.start`, until that thread is ended. */
  assist?(job: unknown): void;
  /** The most helpers that a solve has work for, if there is a limit. */
  mostHelpers?: number;
}
