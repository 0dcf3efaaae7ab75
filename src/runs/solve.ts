import type { Case } from '../cases/case.js';
import { memoryLimit } from './environment.js';
import { execute, labelOf } from './execute.js';
import { announce, observed } from './observe.js';
import { planSolve } from './plan.js';
import { methodsAt, REGISTRY } from './registries.js';
import { FailedSolve, type Run, type SolveOptions } from './run.js';

/**
 * Solves a case in a worker, or takes the result from the cache. A stopped solve gives the run so far.
 * Throws InputError for a request that cannot be served, and FailedSolve, with the run so far, if the solver fails.
 */
export async function solve(setup: Case, options: SolveOptions = {}): Promise<Run> {
  const run = await (options?.tolerance === undefined ? solveWith(REGISTRY, setup, options) : refine(setup, options));
  announce(run.warnings);
  return run;
}

async function refine(setup: Case, options: SolveOptions): Promise<Run> {
  const { solveToTolerance } = await import('./tolerance.js');
  return solveToTolerance(await methodsAt(REGISTRY), options, (level) => solveWith(REGISTRY, setup, level));
}

/** `solve` with the methods that the module at a URL exports. */
export async function solveWith(registry: string, setup: Case, options: SolveOptions = {}): Promise<Run> {
  const plan = planSolve(await methodsAt(registry), setup, options, memoryLimit());
  const run = await observed(
    { label: labelOf(plan), plan },
    options,
    (controls) => execute(plan, { ...controls, registry }),
    (result) => result,
  );
  if (run.status === 'failed') throw new FailedSolve(run);
  return run;
}
