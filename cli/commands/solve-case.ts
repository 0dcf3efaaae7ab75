// The work of `plummet solve`, apart from its flags so that it loads while the worker starts.
import type { Case } from '../../src/cases/case.js';
import { assign } from '../../src/cases/edit.js';
import { readCaseSource } from '../../src/runs/case-file.js';
import { saveRun } from '../../src/runs/deferred.js';
import { observeSolves } from '../../src/runs/observe.js';
import { FailedSolve, isRun, type RunOutline } from '../../src/runs/run.js';
import { solve, solveInOutline } from '../../src/runs/solve.js';
import { interruptSignal } from './interrupt.js';
import { printRun, printWarnings } from './print-run.js';
import { progressBar } from './progress.js';
import { optionsOf, prepareFolder, type SolveFlags } from './solve-options.js';

export async function solveCase(source: string, flags: SolveFlags): Promise<void> {
  const run = await solveShowingProgress(assign(await readCaseSource(source), flags.set), flags);
  if (run.status === 'failed') printWarnings(run.warnings);
  else printRun(run, flags.json);
  if (flags.out !== undefined && isRun(run)) await saveRun(run, flags.out);
  if (run.status === 'failed') {
    throw new Error(
      `${run.error} ${flags.out ? `The run so far is in ${flags.out}.` : 'Add --out DIR to keep the run so far.'}`,
    );
  }
}

/** A whole run where there is a folder for it. */
async function solveShowingProgress(setup: Case, flags: SolveFlags): Promise<RunOutline> {
  observeSolves(({ label }) => {
    if (flags.out !== undefined) prepareFolder(flags.out);
    return progressBar(label, 'steps');
  });
  const options = { ...optionsOf(flags), tolerance: flags.tolerance, signal: interruptSignal() };
  const needsTables = flags.out !== undefined || flags.tolerance !== undefined;
  try {
    return await (needsTables ? solve : solveInOutline)(setup, options);
  } catch (error) {
    if (error instanceof FailedSolve) return error.run;
    throw error;
  }
}
