import type { FallCase } from '../../cases/case.js';
import type { Editable } from '../../cases/edit.js';
import { InputError } from '../../errors.js';
import type { Resolution } from '../../methods/method.js';
import { FailedSolve, type Run } from '../../runs/run.js';
import { inner, sum } from '../curve/points.js';
import { scatterOf, type Scatter } from './scatter.js';
import { locate, settle, type Minimum, type Model } from './search.js';
import type { Solver } from './solver.js';
import type { Target } from './targets.js';
import { casesWith, valuesAt, type Unknown } from './unknowns.js';

export interface Task {
  setups: FallCase[];
  targets: Target[];
  unknowns: Unknown[];
  resolution: Resolution;
}

/** A fit's numbers. The lists follow the task's unknowns, or its records. */
export interface Estimate extends Task {
  minimum: Minimum;
  values: number[];
  /** Two standard errors and the solver's error, in the search's x. */
  errors: { misfit: number; solver: number }[];
  correlations: number[][];
  cases: Editable<FallCase>[];
  runs: Run[];
  residuals: number[][];
  scatters: Scatter[];
}

/** Of the length of a fall: about the error of a draft's gap, once the delay is taken out. */
const BLUR = 1e-4;

/** The most that is left of a draft's error at each resolution, by docs/accuracy.md. */
const errorShares: Partial<Record<Resolution, number>> = { standard: 0.1, fine: 0.02 };

/** The last step rests on a draft's slopes, which are this accurate. */
const SLOPE_ERROR = 0.03;

export async function estimate(task: Task, solver: Solver): Promise<Estimate> {
  const { setups, targets, unknowns, resolution } = task;
  const weights = targets.map(({ noise, size }) => 1 / Math.max(noise, BLUR * size));
  const runsAt = async (x: readonly number[], level: Resolution): Promise<Run[]> => {
    const cases = casesWith(setups, unknowns, valuesAt(unknowns, x));
    const until = (record: number): 'rebound' | 'near-wall' => (targets[record].showsBounce ? 'rebound' : 'near-wall');
    return Promise.all(cases.map(async (setup, record) => solver.solve(setup, level, until(record))));
  };
  const weighted = (runs: Run[]): number[] =>
    runs.flatMap((run, record) => targets[record].residuals(run).map((residual) => weights[record] * residual));
  const model =
    (level: Resolution): Model =>
    async (x) => {
      if (!isCase(task, x)) return undefined;
      // A draft that fails far from the first guess only says that the step was too long.
      const runs = await runsAt(x, level).catch((error: unknown) => {
        if (!(error instanceof FailedSolve && level === 'draft' && x.some(Boolean))) throw error;
      });
      const residuals = runs ? weighted(runs) : undefined;
      return residuals?.every(Number.isFinite) ? residuals : undefined;
    };

  const counts = targets.map(({ count }) => count);
  const blur = Math.hypot(...targets.map(({ size }, record) => weights[record] * BLUR * size * counts[record] ** 0.5));
  const space = { limits: unknowns.map(({ limits }) => limits), blur };
  const minimum = await settle(model(resolution), model('draft'), await locate(model('draft'), space), space);
  const { x, step, slopes } = minimum;
  const [runs, others] = await Promise.all([
    runsAt(x, resolution),
    runsAt(x, resolution === 'draft' ? 'standard' : 'draft'),
  ]);
  const share = (solver.refines(runs[0]) && errorShares[resolution]) || 1;
  const drift = weighted(others).map((residual, row) => share * (residual - minimum.residuals[row]));

  const byRecord = (all: number[]): number[][] =>
    counts.map((count, record) => all.slice(sum(counts.slice(0, record))).slice(0, count));
  const unweighted = (all: number[]): number[][] =>
    byRecord(all).map((part, record) => part.map((residual) => residual / weights[record]));
  const residuals = unweighted(slopes.after(minimum.residuals, step));
  // Each key uses up the rows that decide it.
  const leverage = byRecord(
    minimum.residuals.map((_, row) => sum(slopes.columns.map((column, key) => column[row] * slopes.inverse[key][row]))),
  );
  const drifts = unweighted(drift);
  const scatters = targets.map((target, record) =>
    scatterOf(target, residuals[record], sum(leverage[record]), drifts[record]),
  );
  const deviations = scatters.flatMap(({ variance }, record) =>
    new Array<number>(counts[record]).fill(weights[record] * Math.sqrt(variance)),
  );
  const spreads = slopes.inverse.map((inverse) => inverse.map((weight, row) => weight * deviations[row]));
  const errors = spreads.map((spread, key) => ({
    misfit: 2 * Math.sqrt(inner(spread, spread)),
    solver: Math.abs(inner(slopes.inverse[key], drift)) + SLOPE_ERROR * Math.abs(step[key]),
  }));

  const end = x.map((value, key) => value + step[key]);
  const values = valuesAt(unknowns, isCase(task, end) ? end : x);
  const correlations = correlationsOf(spreads, slopes.inverse, slopes.ties);
  return {
    ...task,
    minimum,
    values,
    errors,
    correlations,
    cases: casesWith(setups, unknowns, values),
    runs,
    residuals,
    scatters,
  };
}

function isCase({ setups, unknowns }: Task, x: readonly number[]): boolean {
  try {
    return casesWith(setups, unknowns, valuesAt(unknowns, x)).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A key takes part in a tie if it has at least this share of it. */
export const TIED = 0.1;

function correlationsOf(spreads: number[][], inverse: number[][], ties: number[][]): number[][] {
  // A perfect fit has no spread, and still has correlations.
  const rows = spreads.flat().some(Boolean) ? spreads : inverse;
  const tied = rows.map((_, key) => ties.map((shares) => (Math.abs(shares[key]) > TIED ? shares[key] : 0)));
  const cosine = (a: number[], b: number[]): number => inner(a, b) / Math.sqrt(inner(a, a) * inner(b, b)) || 0;
  return rows.map((_, a) =>
    rows.map((_, b) => {
      const by = [...tied[a], ...tied[b]].some(Boolean) ? tied : rows;
      return a === b ? 1 : Math.min(1, Math.max(-1, cosine(by[a], by[b])));
    }),
  );
}
