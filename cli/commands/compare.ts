import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { ExternalResult } from '../../src/analysis/external.js';
import { InputError } from '../../src/errors.js';
import type { Run } from '../../src/runs/run.js';
import { caseOf, withReadingFlags, type ReadingFlags } from './measure-options.js';

export default function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description("set another code's trajectories, or saved runs, beside the converged values and the paper's rows")
    .argument('<sources...>', 'tables with a time and a gap or a force, and run folders')
    .option('--case <case>', 'of the tables: stationary, moving-sphere, ptfe6, rubber22, or a JSON file');
  withReadingFlags(command).action(compareCommand);
}

async function compareCommand(sources: string[], flags: ReadingFlags & { case?: string }): Promise<void> {
  const { case: source, set, json, ...reading } = flags;
  const { loadTrajectory } = await import('../../src/measurements/index.js');
  const { loadRun } = await import('../../src/runs/deferred.js');
  const { compare } = await import('../../src/views/comparison/compare.js');

  const load = async (path: string): Promise<Run | ExternalResult> => {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return loadRun(path);
    if (source === undefined) throw new InputError(`Say with --case which case ${path} was computed for.`);
    return loadTrajectory(path, await caseOf(source, set), reading);
  };
  const comparison = compare(await Promise.all(sources.map(load)));
  console.log(json ? JSON.stringify(comparison.entries) : String(comparison));
}
