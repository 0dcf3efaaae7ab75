import type { Table } from 'apache-arrow';
import type { Errors } from '../analysis/error-estimate.js';
import type { Quantities } from '../analysis/quantities.js';
import type { FallCase } from '../cases/case.js';
import type { Editable } from '../cases/edit.js';
import type { Warning } from '../methods/method.js';
import type { MethodName } from '../methods/registry.js';
import type { Controls, Run } from '../runs/run.js';
import type { Displayable } from '../views/display.js';
import type { Figure } from '../views/figure.js';

/** Each option settles something that a file may leave open. */
export interface MeasureOptions {
  /** Of a workbook: a name, or a position counted from 1. */
  sheet?: string | number;
  /** Of a MATLAB file: a matrix, a structure, or vectors as in `t,y`. */
  variable?: string;
  /** Where the table has a column of tracks: the one to read. */
  track?: string | number;
  /** A heading, or a position counted from 1. */
  timeColumn?: string | number;
  heightColumn?: string | number;
  /** The first and the last time to read, as the time column writes them. */
  from?: number | string;
  to?: number | string;
  timeUnit?: 's' | 'ms' | 'us' | 'min';
  /** Frames per second, where the time column counts frames, or there is none. */
  frameRate?: number;
  /** A unit, or the metres in one step of the column, such as a pixel; negative if the axis points down. */
  heightUnit?: 'm' | 'cm' | 'mm' | 'um' | 'in' | 'diameter' | 'radius' | number;
  /** What the height column holds, measured from the floor. */
  heightIs?: 'gap' | 'centre';
  /** For any other origin: what the height column reads when the ball lies on the floor. */
  floor?: number;
  decimal?: 'point' | 'comma';
  /** The name in legends; by default the file's. */
  label?: string;
}

export interface Measurement extends Displayable {
  readonly label: string;
  readonly case: FallCase;
  /** As a run's, without `fStar`. `t0` is on the file's clock. */
  readonly quantities: Quantities;
  /** Two standard errors of each quantity. */
  readonly uncertainties: Errors;
  /** `time` and `gap` as measured, in SI units, and the spline's `velocity` through the fall and the first bounce. */
  readonly trajectory: Table;
  /** The standard deviation of a measured height [m], estimated from the data. */
  readonly noise: number;
  /** How the table was read, what was left out, and the messages of the warnings. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
  toString(): string;
}

/** A measured fall, its t* and v* alone, or the height of its bounce. */
export type Measured = Measurement | Pick<Quantities, 'tStar' | 'vStar'> | Pick<Quantities, 'dJump'>;

export interface FitOptions extends Controls {
  /** Dotted keys of the case; `fluid.viscosity` by default. Of a vector, `release.velocity` is the vertical part. */
  vary?: string | readonly string[];
  method?: MethodName;
  /** Of the last solves; `standard` by default. */
  resolution?: 'draft' | 'standard' | 'fine';
}

/** It displays as a figure of the data, the fit and the residuals. */
export interface Fit extends Figure {
  /** By key. One that is fitted for each of several records has the record's number, as in `release.velocity#2`. */
  readonly values: Readonly<Record<string, number>>;
  /** Two standard errors and the solver's error, in quadrature. Infinity where the data do not decide the key. */
  readonly uncertainties: Readonly<Record<string, number>>;
  /** From −1 to 1, for each pair of keys. */
  readonly correlations: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly warnings: readonly Warning[];
  /** The root-mean-square residual: in metres for a fall, relative for quantities. */
  readonly misfit: number;
  /** The rows that were fitted: `record`, `time`, `gap`, `fitted` and `residual`. */
  readonly residuals: Table;
  /** Each record's case with the fitted values, and its last solve, which lies a small linear step from them. */
  readonly cases: readonly Editable<FallCase>[];
  readonly runs: readonly Run[];
  /** The first of those. */
  readonly case: Editable<FallCase>;
  readonly run: Run;
  readonly solves: number;
  /** The values, their uncertainties and their correlations as a table. */
  readonly summary: Displayable;
  toString(): string;
}

export interface ViscosityFit extends Fit {
  /** Dynamic viscosity [Pa·s]. */
  readonly viscosity: number;
  /** Its uncertainty [Pa·s]: the two parts below, added in quadrature. */
  readonly uncertainty: number;
  /** Two standard errors, from the noise and from what the model leaves unexplained. */
  readonly misfitUncertainty: number;
  /** How far the discretisation may have moved the viscosity. */
  readonly solverUncertainty: number;
}
