// Our side of a comparison: the public `solve`, as a notebook calls it, on one thread.
import type { Quantities } from '#src/analysis/quantities.js';
import type { Case } from '#src/cases/case.js';
import type { Choices } from '#src/runs/run.js';
import { solve } from '#src/runs/solve.js';
import { isTimed, peakBytes, readRequest, type Measurement } from './processes.js';

export interface SolveResult extends Measurement {
  dof: number;
  steps: number;
  quantities: Quantities;
  lastVelocity: number;
}

const request = readRequest<{ case: Case; runs: Choices[] }>();

async function timedSolve(choices: Choices): Promise<SolveResult> {
  const began = performance.now();
  const { dof, steps, quantities, trajectory } = await solve(request.case, { ...choices, frames: 0, cache: false });
  const seconds = (performance.now() - began) / 1000;
  const lastVelocity = trajectory.getChild('velocity')!.get(trajectory.numRows - 1);
  return { seconds, peakBytes: peakBytes(), dof, steps, quantities, lastVelocity };
}

// The compiler needs a few solves before the process is warm.
for (let count = 0; count < 4; count++)
  await timedSolve({ ...request.runs[0], until: request.runs[0].method ? 0.01 : undefined });
const results: SolveResult[] = [];
for (const choices of request.runs) {
  const tries: SolveResult[] = [];
  while (!isTimed(tries)) tries.push(await timedSolve(choices));
  results.push(tries.reduce((best, result) => (result.seconds < best.seconds ? result : best)));
}
console.log(JSON.stringify(results));
