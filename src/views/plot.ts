import type { Run } from '../runs/run.js';
import type { TrajectoryColumn } from './chart/trajectory.js';
import { figure, type Figure } from './figure.js';
import type { ConvergenceOptions, FilmOptions, RowPlotOptions, Rows, TrajectoryOptions } from './options.js';
import { asRuns } from './runs.js';

/** The gap between ball and floor over time, with t₀, t*, contact and peak marked. */
export function trajectory(runs: Run | readonly Run[], options: TrajectoryOptions = {}): Figure {
  return overTime(asRuns(runs), 'gap', options);
}

/** The ball's vertical velocity over time. */
export function velocity(runs: Run | readonly Run[], options: TrajectoryOptions = {}): Figure {
  return overTime(asRuns(runs), 'velocity', options);
}

/** The fluid's vertical force on the ball over time. */
export function force(runs: Run | readonly Run[], options: TrajectoryOptions = {}): Figure {
  return overTime(asRuns(runs), 'force', options);
}

/** The film under the ball at several instants, labelled by the time since its first deepest indentation. */
export function film(run: Run, options: FilmOptions = {}): Figure {
  const [checked] = asRuns(run);
  return figure(async () => (await import('./chart/film.js')).filmChart(checked, options));
}

/** The relative error of one quantity against the size of each run, on logarithmic axes. */
export function convergence(runs: readonly Run[], options: ConvergenceOptions): Figure {
  const list = asRuns(runs);
  return figure(async () => (await import('./chart/convergence.js')).convergenceChart(list, options));
}

/** Lines through the rows of a table, in their order. */
export function lines(rows: Rows, options: RowPlotOptions): Figure {
  return figure(async () => (await import('./chart/rows.js')).rowChart(rows, 'line', options));
}

/** One point for each row of a table. */
export function points(rows: Rows, options: RowPlotOptions): Figure {
  return figure(async () => (await import('./chart/rows.js')).rowChart(rows, 'points', options));
}

function overTime(runs: Run[], shown: TrajectoryColumn, options: TrajectoryOptions): Figure {
  return figure(async () => {
    const { trajectoryChart } = await import('./chart/trajectory.js');
    const references = options.references ?? (await import('./chart/paper.js')).paperPoints(runs);
    return trajectoryChart(runs, shown, { ...options, references });
  });
}
