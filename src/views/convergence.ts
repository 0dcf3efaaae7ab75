import { extrapolate, type Extrapolation } from '../analysis/extrapolation.js';
import { quantityNames, scalarQuantities, type ScalarQuantity } from '../analysis/references.js';
import { differences } from '../cases/catalogue.js';
import { InputError } from '../errors.js';
import { methods } from '../methods/registry.js';
import { isRun, type Run } from '../runs/run.js';
import { sheetHtml, sheetText } from './comparison/layout.js';
import type { Sheet } from './comparison/sheets.js';
import { display, type Displayable } from './display.js';
import { significant } from './numbers.js';

export interface Convergence extends Displayable {
  /** A quantity's values from coarse to fine, with their observed order and extrapolated limit. */
  of(quantity: ScalarQuantity): Extrapolation & { values: number[] };
  toString(): string;
}

/** What a study may refine, most telling first, as a size that shrinks. */
const measures: [name: string, size: (run: Run) => number][] = [
  ['the cell size', ({ settings }) => 1 / Number(settings.refinement)],
  ['the mean spacing of nodes', ({ dof, method }) => dof ** (-1 / (methods[method]?.dimension ?? 2))],
  ['the time step', ({ settings, steps }) => Number(settings.timeStep) || 1 / steps],
];

/** A convergence study of three or more runs of one case and method, in any order. */
export function convergence(given: readonly Run[]): Convergence {
  if (!Array.isArray(given) || given.length < 3 || !given.every(isRun)) {
    throw new InputError(
      'convergence takes a list of at least three runs, such as those at paper-1, paper-2 and paper-3.',
    );
  }
  if (given.some((run) => run.method !== given[0].method || differences(run.case, given[0].case).length > 0)) {
    throw new InputError(
      'convergence needs runs of one case and one method. Use compare for runs that differ in those.',
    );
  }
  const refined = measures.find(([, size]) => new Set(given.map(size)).size === given.length);
  if (!refined)
    throw new InputError('convergence needs runs that all differ in their mesh, or all in their time step.');
  const [measure, size] = refined;
  const runs = given.toSorted((a, b) => size(b) - size(a));
  const reached = scalarQuantities.filter((quantity) => runs.every((run) => run.quantities[quantity] !== undefined));

  const of: Convergence['of'] = (quantity) => {
    if (!reached.includes(quantity))
      throw new InputError(`Not every run has ${quantity}: choose from ${reached.join(', ')}.`);
    const values = runs.map((run) => run.quantities[quantity]!);
    return { values, ...extrapolate(runs.map(size), values) };
  };
  const sheet = sheetOf(runs, reached, reached.map(of), measure);
  return {
    of,
    toString: () => sheetText(sheet),
    [display]: () => ({ 'text/html': sheetHtml(sheet).markup, 'text/plain': sheetText(sheet) }),
  };
}

function sheetOf(runs: Run[], quantities: ScalarQuantity[], results: Extrapolation[], measure: string): Sheet {
  const digits = (value: number | undefined, count: number): string =>
    value === undefined ? '–' : significant(value, count);
  const rows = runs.map((run) => ({
    cells: [
      run.origin === 'recorded' ? 'recorded' : 'computed',
      String(run.dof),
      String(run.steps),
      ...quantities.map((quantity) => digits(run.quantities[quantity], 7)),
    ],
  }));
  const summary = [
    { cells: ['extrapolated', '', '', ...results.map(({ extrapolated }) => digits(extrapolated, 7))] },
    { cells: ['observed order', '', '', ...results.map(({ order }) => digits(order, 2))] },
  ];
  const unsteady = results.some(({ order }) => order === undefined);
  return {
    caption: `Convergence with ${measure}`,
    labels: [''],
    columns: [
      'unknowns',
      'steps',
      ...quantities.map((quantity) => `${quantityNames[quantity].symbol} [${quantityNames[quantity].unit}]`),
    ],
    groups: [rows, summary],
    notes: unsteady
      ? ['A dash marks values whose last differences change sign or do not shrink, so that no order can be read.']
      : [],
  };
}
