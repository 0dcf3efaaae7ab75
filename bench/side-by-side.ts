import type { Case } from '#src/cases/case.js';
import type { Choices } from '#src/runs/run.js';
import type { SolveResult } from './plummet.js';
import { runOurs, runPeer, type Measurement } from './processes.js';
import { median, megabytes, rounded, whole } from './report.js';

export interface PeerResult extends Measurement {
  dof: number;
  rows: [time: number, gap: number, velocity: number, force?: number][];
}

/** In one process, on one thread, and each as the fastest of a few tries. */
export function solveAllWithPlummet(setup: Case, runs: Choices[]): SolveResult[] {
  return runOurs('plummet.js', { case: setup, runs });
}

export function solveAllWithPeer(program: string, setup: Case, runs: object[], repeat = true): PeerResult[] {
  return runPeer(program, { case: setup, runs, repeat });
}

export const secondsOf = (results: Measurement[]): number[] => results.map(({ seconds }) => seconds);

/** The columns that every comparison has. */
export function costColumns(results: (SolveResult | PeerResult)[]): Record<string, string> {
  const [first] = results;
  return {
    unknowns: whole(first.dof),
    steps: whole('steps' in first ? first.steps : first.rows.length - 1),
    'time [s]': rounded(median(secondsOf(results))),
    'peak [MB]': megabytes(median(results.map(({ peakBytes }) => peakBytes))),
  };
}
