import type { Table } from 'apache-arrow';
import type { Warning } from '../../methods/method.js';
import { makeTable, textVector } from '../../tables/table.js';
import type { Sheet } from '../../views/comparison/sheets.js';
import { figure } from '../../views/figure.js';
import type { FittedRecord } from '../../views/fit.js';
import { differenceSize, significant, withUncertainty } from '../../views/numbers.js';
import { inner } from '../curve/points.js';
import { shownAs } from '../sheets.js';
import type { Fit } from '../types.js';
import type { Estimate } from './estimate.js';
import { isUndecided } from './warnings.js';

/** A key's uncertainty in its own unit, in its two parts. */
export function uncertaintyOf(estimate: Estimate, key: number): { misfit: number; solver: number } {
  if (isUndecided(estimate, key)) return { misfit: Infinity, solver: 0 };
  const { unknowns, minimum, errors } = estimate;
  const { valueOf, limits } = unknowns[key];
  const x = minimum.x[key] + minimum.step[key];
  const [from, to] = [Math.max(x - 1e-4, limits[0]), Math.min(x + 1e-4, limits[1])];
  const rate = (valueOf(to) - valueOf(from)) / (to - from);
  return { misfit: rate * errors[key].misfit, solver: rate * errors[key].solver };
}

export function resultOf(estimate: Estimate, warnings: Warning[], solves: number): Fit {
  const { unknowns, values, correlations, cases, runs } = estimate;
  const byKey = <T>(list: T[]): Record<string, T> =>
    Object.fromEntries(unknowns.map(({ name }, key) => [name, list[key]]));
  const uncertainties = unknowns.map((_, key) => Math.hypot(...Object.values(uncertaintyOf(estimate, key))));
  const statements = unknowns.map(({ parameter }, key) =>
    `${withUncertainty(values[key], uncertainties[key])} ${parameter.unit}`.trim(),
  );
  const all = estimate.residuals.flat();
  const misfit = Math.sqrt(inner(all, all) / all.length);
  const records = recordsOf(estimate);
  const summary = shownAs(sheetOf(estimate, statements, misfit, solves), warnings);
  const title = unknowns
    .map(({ name }, key) => `${name.replace('laws.constants.', '')} = ${statements[key]}`)
    .join(', ');
  const drawing = figure(async () => (await import('../../views/fit.js')).fitChart(records, title));
  const plain = {
    values: byKey(values),
    uncertainties: byKey(uncertainties),
    correlations: byKey(correlations.map(byKey)),
    warnings,
    misfit,
    solves,
    case: cases[0],
    cases,
  };
  const shown = records.length > 0 ? drawing : { ...drawing, ...summary };
  return {
    ...plain,
    residuals: residualTable(records),
    runs,
    run: runs[0],
    summary,
    ...shown,
    toString: summary.toString,
  };
}

function recordsOf({ targets, residuals }: Estimate): FittedRecord[] {
  const records = targets.map(({ label, rows }, record) => ({
    label,
    times: rows.map(({ time }) => time),
    gaps: rows.map(({ height }) => height),
    residuals: rows.map((_, row) => -residuals[record][row]),
  }));
  return records.filter(({ times }) => times.length > 0);
}

function residualTable(records: FittedRecord[]): Table {
  const [times, gaps, residuals] = (['times', 'gaps', 'residuals'] as const).map((key) =>
    records.flatMap((record) => record[key]),
  );
  const columns = {
    record: { values: textVector(records.flatMap(({ label, times }) => times.map(() => label))) },
    time: { unit: 's', values: times },
    gap: { unit: 'm', values: gaps },
    fitted: { unit: 'm', values: gaps.map((gap, row) => gap - residuals[row]) },
    residual: { unit: 'm', values: residuals },
  };
  return makeTable(columns, 'residuals');
}

function sheetOf(
  { unknowns, targets, correlations }: Estimate,
  statements: string[],
  misfit: number,
  solves: number,
): Sheet {
  const subjects = targets.map(({ label, rows }) => (rows.length > 0 ? `${rows.length} rows of ${label}` : label));
  const paired = unknowns.length > 1 ? unknowns : [];
  const rows = unknowns.map(({ name }, key) => ({
    cells: [name, statements[key], ...paired.map((_, other) => correlations[key][other].toFixed(3).replace('-', '−'))],
  }));
  const size = targets[0].rows.length > 0 ? `${significant(1000 * misfit, 2)} mm` : differenceSize(misfit);
  return {
    caption: `Fitted to ${new Intl.ListFormat('en-GB').format(subjects)}`,
    labels: ['Key'],
    columns: ['Value', ...paired.map(({ name }, key) => (key === 0 ? `Correlation with ${name}` : name))],
    groups: [rows],
    notes: [
      `The root-mean-square residual is ${size}, after ${solves} solves. The case's other values are taken as exact.`,
    ],
  };
}
