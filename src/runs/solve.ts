import type { Case } from '../cases/case.js';
import { memoryLimit } from './environment.js';
import { execute, labelOf, obtain } from './execute.js';
import { announce, observed } from './observe.js';
import { planSolve } from './plan.js';
import { methodsAt, REGISTRY } from './registries.js';
import { FailedSolve, summaryOf, type Run, type RunOutline, type SolveOptions } from './run.js';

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

/** For a caller that needs no tables, and so need not load Arrow. A failed solve is returned like any other. */
export async function solveInOutline(setup: Case, options: SolveOptions): Promise<RunOutline> {
  const plan = planSolve(await methodsAt(REGISTRY), setup, options, memoryLimit());
  const { data, origin } = await observed({ label: labelOf(plan), plan }, options, (controls) =>
    obtain(plan, controls),
  );
  return { ...summaryOf(data), origin };
}
