import type { Command } from 'commander';
import { numberOrWord, withSolveFlags, type SolveFlags } from './solve-options.js';

export default function addSolve(program: Command): void {
  withSolveFlags(program.command('solve'))
    .description('solve one case and print its quantities of interest')
    .argument('<case>', 'stationary, moving-sphere, ptfe6, rubber22, or a JSON file')
    .option('--tolerance <relative>', 'refine until the estimated errors are below this, and print them', numberOrWord)
    .option('--out <dir>', 'write run.json and the Arrow tables here')
    .action(solveCommand);
}

async function solveCommand(source: string, flags: SolveFlags): Promise<void> {
  (await import('../../src/runs/workers/pool.js')).workerPool();
  await (await import('./solve-case.js')).solveCase(source, flags);
}
