// The public face of measurements. Their code, and Arrow with it, loads only when first needed.
import type { ExternalResult } from '../analysis/external.js';
import type { Case } from '../cases/case.js';
import type { Rows } from '../views/options.js';
import type { Fit, FitOptions, Measured, Measurement, MeasureOptions, ViscosityFit } from './types.js';

/**
 * The paper's quantities of a measured fall, from a text table, a workbook or a MATLAB file, or from rows in memory.
 * Throws InputError, naming the option that settles it, where the table can be read in more than one way.
 */
export async function measure(source: string | Rows, setup: Case, options?: MeasureOptions): Promise<Measurement> {
  return (await import('./measure.js')).measure(source, setup, options);
}

/** Another code's trajectory, for `compare`. It is read as by `measure`, with any velocity and force, and not smoothed. */
export async function loadTrajectory(path: string, setup: Case, options?: MeasureOptions): Promise<ExternalResult> {
  return (await import('./trajectory.js')).loadTrajectory(path, setup, options);
}

/**
 * The values of a case's keys at which the computed fall best matches one record or several. The case's own values are
 * the first guess. Several records take a case each, or one case and the balls with which they were measured.
 */
export async function fit(
  measured: Measured | readonly Measured[],
  setup: Case | readonly Case[],
  options?: FitOptions,
): Promise<Fit> {
  return (await import('./fit/fit.js')).fit(measured, setup, options);
}

/** `fit` for the viscosity alone. */
export async function fitViscosity(
  measured: Measured,
  setup: Case,
  options?: Omit<FitOptions, 'vary'>,
): Promise<ViscosityFit> {
  return (await import('./fit/fit.js')).fitViscosity(measured, setup, options);
}
