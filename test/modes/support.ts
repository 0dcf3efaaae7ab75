import { randomLcg, randomNormal } from 'd3-random';
import { cases } from 'plummet';
import { methods } from '#src/methods/registry.js';
import { drive } from '#src/runs/driver.js';
import { planSolve } from '#src/runs/plan.js';
import { Recording } from '#src/runs/recording.js';

/** Solves in this thread, whose compiled kernels then serve every test of a file. */
export function fall(setup, choices, hooks = {}) {
  const plan = planSolve(methods, setup, { frames: 0, ...choices });
  const recording = new Recording(plan);
  drive(methods.ale, plan, { report: (update) => recording.add(update), ...hooks });
  const run = recording.data();
  return { ...run, last: run.samples.at(-1), codes: run.warnings.map(({ code }) => code) };
}

/** The paper's random releases of Rubber22, as the notebook on perturbations draws them. */
export function perturbedReleases(count) {
  const normal = randomNormal.source(randomLcg(2021))();
  return Array.from({ length: count }, () => {
    const [x, y] = [normal(), normal()];
    const spin = [0, 1, 2].map(() => 2 * Math.PI * 1e-2 * normal());
    return cases.rubber22.with({ release: { offset: [1e-3 * x, 1e-3 * y], velocity: [4e-3 * x, 4e-3 * y, 0], spin } });
  });
}
