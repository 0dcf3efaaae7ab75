import { estimateErrors } from '../analysis/error-estimate.js';
import { quote } from '../cases/validate.js';
import { InputError } from '../errors.js';
import { defaultMethod } from '../methods/registry.js';
import { commandOf } from './command.js';
import { assembleRun } from './make-run.js';
import type { Methods } from './plan.js';
import type { Run, SolveOptions } from './run.js';
import { mergeWarnings, toleranceWarnings } from './warnings.js';

const MOST_REFINEMENTS = 3;

/** Solves at ever finer levels until the estimated errors meet the tolerance, or the levels run out. */
export async function solveToTolerance(
  methods: Methods,
  { tolerance, ...options }: SolveOptions,
  solveOnce: (options: SolveOptions) => Promise<Run>,
): Promise<Run> {
  if (typeof tolerance !== 'number' || !(tolerance >= 1e-9 && tolerance < 1)) {
    throw new InputError(
      `tolerance is a relative error: it must be a number from 1e-9 to below 1, not ${quote(tolerance)}.`,
    );
  }
  const { method = defaultMethod } = options;
  const refine = methods[method]?.refine;
  if (!refine)
    throw new InputError(
      `The method ${quote(method)} has no error estimate: leave out tolerance, or use ${defaultMethod}.`,
    );

  let level: SolveOptions = { ...options, resolution: options.resolution ?? 'draft' };
  let run = await solveOnce(level);
  for (let refinement = 0; refinement < MOST_REFINEMENTS && run.status === 'complete'; refinement++) {
    const { resolution, overrides } = refine(
      { resolution: run.resolution, overrides: level.settings ?? {} },
      run.settings,
    );
    level = { ...level, resolution, settings: overrides };
    const finer = await solveOnce(level);
    if (finer.status !== 'complete') return run;
    const errors = estimateErrors(run.quantities, finer.quantities);
    const command = `${commandOf(finer.case, options)} --tolerance ${tolerance}`;
    const summary = { ...finer, tolerance, errors, command };
    const shortfall = toleranceWarnings(summary);
    const warnings = mergeWarnings(finer.warnings, shortfall);
    run = assembleRun({ ...summary, warnings }, finer.origin, finer.trajectory, finer.frames);
    if (shortfall.length === 0) break;
  }
  return run;
}
