import type { StationaryCase } from '../cases/case.js';
import { reynoldsNumber, speedScale } from '../cases/scales.js';
import { SolverError } from '../errors.js';

/** Newton's method reaches a flow of this Reynolds number from rest. */
const easyReynolds = 60;

/**
 * Finds a steady flow in stages that Newton's method can follow: from creeping flow of constant viscosity, it raises the
 * density and the share of any law together. `solve` improves a guess in place, and says whether it converged.
 */
export function continueToSteadyFlow(
  setup: StationaryCase,
  parameters: Record<string, number>,
  start: Float64Array,
  solve: (guess: Float64Array) => boolean,
): Float64Array {
  const reynolds = reynoldsNumber(setup, speedScale(setup));
  const firstStride = Math.min(1, easyReynolds / reynolds);
  const solveAt = (share: number, guess: Float64Array): boolean => {
    Object.assign(parameters, { density: share * setup.fluid.density, lawShare: share });
    return solve(guess);
  };
  let [solution, reached, stride] = [start, 0, firstStride];
  if (setup.laws?.viscosity) solveAt(0, solution);
  while (reached < 1) {
    const [share, trial] = [Math.min(1, reached + stride), solution.slice()];
    if (solveAt(share, trial)) [solution, reached, stride] = [trial, share, 1.6 * stride];
    else stride /= 3;
    if (stride < 0.02 * Math.max(reached, firstStride) && reached < 1) {
      throw new SolverError(
        `No steady flow was found beyond Re = ${Math.round(reached * reynolds)}, and the case has Re = ${Math.round(reynolds)}. ` +
          `Use a finer resolution, a lower inflowSpeed or a ${setup.laws?.viscosity ? 'gentler laws' : 'higher fluid'}.viscosity.`,
      );
    }
  }
  return solution;
}
