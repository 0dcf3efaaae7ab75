import type { Table } from 'apache-arrow';
import type { Quantities } from '../analysis/quantities.js';
import type { Resolution, Settings, Until } from '../methods/method.js';
import type { MethodName } from '../methods/registry.js';

/** An Arrow table, or one object for each row. */
export type Rows = Table | readonly object[];

/** Also true of a table made by another copy of apache-arrow, such as the user's own. */
export function isTable(value: unknown): value is Table {
  const { batches, getChildAt } = Object(value) as Partial<Table>;
  return Array.isArray(batches) && typeof getChildAt === 'function';
}

export interface FigureOptions {
  title?: string;
}

export interface FilmOptions extends FigureOptions {
  /** `thickness` by default. */
  quantity?: 'thickness' | 'pressure' | 'fluidPressure';
  /** Since release; by default six, through the first impact. */
  times?: readonly number[];
}

export interface ReferencePoints {
  label: string;
  quantities: Quantities;
}

export interface MeasuredCurve {
  label?: string;
  /** `time` and `gap`, and `velocity` where it is known. */
  trajectory: Table;
  /** The curve is shifted in time, so that its t0 is that of the first run. */
  quantities: Quantities;
}

export interface TrajectoryOptions extends FigureOptions {
  /** One for each run. By default they say how the runs differ. */
  labels?: readonly string[];
  /** The first bounce, or a range of times [s]. */
  zoom?: 'rebound' | readonly [number, number];
  /** Points to mark. By default the paper's and its experiment's, where the first run's case is one of the paper's. */
  references?: readonly ReferencePoints[] | false;
  measured?: MeasuredCurve | readonly MeasuredCurve[];
  legend?: boolean;
}

export interface RowPlotOptions extends FigureOptions {
  x: string;
  /** Several columns give a series each. */
  y: string | readonly string[];
  /** Each value of this column gives a series. */
  by?: string;
  xLabel?: string;
  yLabel?: string;
  log?: 'x' | 'y' | 'xy';
  /** The same scale on both axes, as for a path. */
  equalAxes?: boolean;
  legend?: boolean;
}

export interface ConvergenceOptions extends FigureOptions {
  quantity: Exclude<keyof Quantities, 'finalOffset'>;
  /** What errors are measured from. By default, the run with the most unknowns. */
  exact?: number;
  x?: 'dof' | 'steps' | 'seconds';
}

export interface FlowOptions extends FigureOptions {
  /** The kept fields nearest to this time [s] are shown first; by default the last. */
  time?: number;
  /** `speed`, `pressure`, `vorticity` or one of the method's own. A pair gives the left and the right half. */
  field?: string | readonly [string, string];
  mesh?: boolean;
  /** Named sets of cells to shade, such as `cut` or `contact`. */
  marks?: readonly string[];
  /** `ball` draws them as seen from the ball, which shows the eddy in its wake. */
  streamlines?: boolean | 'ball';
  zoom?: 'ball' | 'tank' | 'contact';
}

export interface TankOptions extends FigureOptions {
  time?: number;
  /** The field of the first run that is shown on the slice; false for none. */
  field?: string | false;
  /** The level of Q that outlines the vortices of a 3D run, over (its top speed ÷ diameter)²; false for none. */
  vortices?: number | boolean;
  labels?: readonly string[];
}

export interface FormOptions extends FigureOptions {
  method?: MethodName;
  /** `draft` by default. */
  resolution?: Resolution;
  until?: Until;
  settings?: Settings;
  /** Dotted keys of the case to show first, such as `fluid.viscosity`. */
  keys?: readonly string[];
}
