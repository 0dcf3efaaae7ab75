import type { Case } from '../cases/case.js';
import type { Run } from '../runs/run.js';
import type { Solution } from '../toolkit/solution.js';
import { display, type Displayable } from './display.js';
import { figure, type Figure } from './figure.js';
import type { FigureOptions, FlowOptions, FormOptions, Rows, TankOptions } from './options.js';
import { asRuns } from './runs.js';

/** A field around the ball, through time. Of a three-dimensional run, the upright slice through the ball. */
export function flow(run: Run | Solution, options: FlowOptions = {}): Figure {
  const checked = drawable(run);
  return figure(async () => (await import('./field/flow.js')).flowView(checked, options));
}

/** The cells around the ball, with the sets that the method marks. */
export function mesh(run: Run | Solution, options: FlowOptions = {}): Figure {
  const checked = drawable(run);
  return figure(async () => (await import('./field/flow.js')).meshView(checked, options));
}

/** The tank in three dimensions: the runs' paths, the first run's ball and a movable slice of its field. */
export function tank(runs: Run | readonly Run[], options: TankOptions = {}): Figure {
  const list = asRuns(runs);
  return figure(async () => (await import('./tank/tank.js')).tankView(list, options));
}

/** The case's parameters as a form that solves again at each change. */
export function form(setup: Case, options: FormOptions = {}): Displayable {
  return figure(async () => (await import('./form/form.js')).formView(setup, options));
}

/** The case's tank and ball to scale, with their main numbers. */
export function sketch(setup: Case): Displayable {
  return { [display]: async () => (await import('./sketch.js')).sketchBundle(setup) };
}

/** Rows as a table that can be sorted and paged. */
export function table(rows: Rows, options: FigureOptions = {}): Displayable {
  return figure(async () => (await import('./table.js')).tableView(rows, options));
}

function drawable(result: Run | Solution): Run | Solution {
  return 'reaction' in Object(result) ? result : asRuns(result as Run)[0];
}
