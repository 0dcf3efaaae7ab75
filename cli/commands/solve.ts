import type { Command } from 'commander';
import type { Case } from '../../src/cases/case.js';
import type { Run } from '../../src/runs/run.js';
import { interruptSignal } from './interrupt.js';
import { numberOrWord, optionsOf, prepareFolder, withSolveFlags, type SolveFlags } from './solve-options.js';

export default function addSolve(program: Command): void {
  withSolveFlags(program.command('solve'))
    .description('solve one case and print its quantities of interest')
    .argument('<case>', 'stationary, moving-sphere, ptfe6, rubber22, or a JSON file')
    .option('--tolerance <relative>', 'refine until the estimated errors are below this, and print them', numberOrWord)
    .option('--out <dir>', 'write run.json and the Arrow tables here')
    .action(solveCommand);
}

async function solveCommand(source: string, flags: SolveFlags): Promise<void> {
  // The worker starts up while this thread loads the rest.
  (await import('../../src/runs/workers/pool.js')).workerPool();
  const { readCaseSource } = await import('../../src/runs/case-file.js');
  const { assign } = await import('../../src/cases/edit.js');
  const { saveRun } = await import('../../src/runs/deferred.js');
  const { printRun, printWarnings } = await import('./print-run.js');

  const run = await solveShowingProgress(assign(await readCaseSource(source), flags.set), flags);
  if (run.status === 'failed') printWarnings(run.warnings);
  else printRun(run, flags.json);
  if (flags.out !== undefined) await saveRun(run, flags.out);
  if (run.status === 'failed') {
    throw new Error(
      `${run.error} ${flags.out ? `The run so far is in ${flags.out}.` : 'Add --out DIR to keep the run so far.'}`,
    );
  }
}

async function solveShowingProgress(setup: Case, flags: SolveFlags): Promise<Run> {
  const { solve } = await import('../../src/runs/solve.js');
  const { observeSolves } = await import('../../src/runs/observe.js');
  const { FailedSolve } = await import('../../src/runs/run.js');
  const { progressBar } = await import('./progress.js');
  observeSolves(({ label }) => {
    if (flags.out !== undefined) prepareFolder(flags.out);
    return progressBar(label, 'steps');
  });
  try {
    return await solve(setup, { ...optionsOf(flags), tolerance: flags.tolerance, signal: interruptSignal() });
  } catch (error) {
    if (error instanceof FailedSolve) return error.run;
    throw error;
  }
}
