import { packagePath } from '#kernel/package.js';
import type { FallCase } from '#src/cases/case.js';
import { rubber22 } from '#src/cases/presets.js';
import { ale3dSettings } from '#src/methods/ale3d/settings.js';
import type { StepsRequest, StepsResult } from './ale3d-steps.js';
import { runOurs, timeCommand } from './processes.js';
import { median, megabytes, ratioWithSpread, rounded, table, whole } from './report.js';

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

const solveOne = 'solve rubber22 --method ale3d --until 0.3 --frames 0 --no-cache';
const sweepEight =
  'sweep rubber22 --method ale3d --resolution draft --no-cache --vary fluid.viscosity=[0.008,0.0081,0.0082,0.0083,0.0084,0.0085,0.0086,0.0087]';
/** Disturbed releases that fall to the floor, as in the notebook's ensemble. */
const sweepSixteen =
  'sweep rubber22 --method ale3d --resolution draft --no-cache --until 1 --vary release.offset=[[0.0005,0],[0.001,0],[0,0.0015],[0,0.002]] --vary release.spin=[[0.1,0,0],[0,0.1,0],[0,0,0.1],[0.1,0.1,0.1]]';

const fineFall = 'solve rubber22 --resolution fine';

const uses: Record<string, (cores: number) => number> = {
  'threads in a `fine` fall of `ale`': (cores) => secondsFor(fineFall, { PLUMMET_THREADS: String(cores) }),
  'threads in its `fine` bounce': (cores) =>
    secondsFor(`${fineFall} --until rebound --set release.gap=0.04`, { PLUMMET_THREADS: String(cores) }),
  'threads in a `standard` fall of `ale3d`': (cores) => secondsFor(solveOne, { PLUMMET_THREADS: String(cores) }),
  'workers in a sweep of eight `draft` solves': (cores) => secondsFor(`${sweepEight} --workers ${cores}`),
  'workers in an ensemble of sixteen': (cores) => secondsFor(`${sweepSixteen} --workers ${cores}`),
};

export function shareCores(rounds: number): string {
  const rows = Object.entries(uses).map(([use, measure]) => {
    const byRound = Array.from({ length: rounds }, () => [measure(1), measure(2)]);
    const [one, two] = [0, 1].map((index) => byRound.map((round) => round[index]));
    return {
      cores: use,
      'one [s]': rounded(median(one)),
      'two [s]': rounded(median(two)),
      gain: ratioWithSpread(one, two),
    };
  });
  return table(rows);
}

function secondsFor(command: string, env?: NodeJS.ProcessEnv): number {
  return timeCommand(packagePath(), command.split(' '), env).seconds;
}
