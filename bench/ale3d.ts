import type { FallCase } from '#src/cases/case.js';
import { rubber22 } from '#src/cases/presets.js';
import { ale3dSettings } from '#src/methods/ale3d/settings.js';
import type { StepsRequest, StepsResult } from './ale3d-steps.js';
import { runOurs } from './processes.js';
import { median, megabytes, rounded, table, whole } from './report.js';

/** Thrown from mid-height, so that convection is at full strength from the first step. */
const setup: FallCase = { ...rubber22, release: { ...rubber22.release, gap: 0.1, velocity: [0.01, 0, -0.4] } };
const steps = 6;

/** The paper's three meshes, all with its longest time step, which is the hardest for the solver. */
export function scaleAle3d(rounds: number): string {
  const rows = (['paper-1', 'paper-2', 'paper-3'] as const).map((resolution) => {
    const request: StepsRequest = { setup, settings: ale3dSettings(setup, resolution, { timeStep: 1 / 200 }), steps };
    const results = Array.from({ length: rounds }, () => runOurs<StepsResult>('ale3d-steps.js', request));
    const [{ dof, gmresIterations, newtonSteps, peakBytes }] = results;
    const perStep = median(results.map(({ seconds }) => seconds)) / steps;
    return {
      mesh: `\`${resolution}\``,
      unknowns: whole(dof),
      'GMRES per step': rounded(gmresIterations / steps),
      'per Newton step': rounded(gmresIterations / newtonSteps),
      'CPU per step [s]': rounded(perStep),
      'per unknown [µs]': rounded((1e6 * perStep) / dof),
      'memory [MB]': megabytes(peakBytes),
      'per unknown [kB]': rounded(peakBytes / dof / 1024),
    };
  });
  return table(rows);
}
