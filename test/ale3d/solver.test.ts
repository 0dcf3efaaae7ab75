import { Worker } from 'node:worker_threads';
import { randomLcg } from 'd3-random';
import { describe, expect, it } from 'vitest';
import { CellMatrices } from '#src/linalg/multigrid/cell-matrices.js';
import { multigrid } from '#src/linalg/multigrid/multigrid.js';
import { dot, norm } from '#src/linalg/vector.js';
import { FlowJacobian } from '#src/methods/ale3d/jacobian.js';
import { FlowResidual, residualData } from '#src/methods/ale3d/residual.js';
import { on, transferBetween } from '#src/methods/ale3d/spaces.js';
import { largest, perturbed, start, tiny } from './support.js';

const model = { setup: perturbed, gradDiv: 30 };

function noise(array, seed) {
  const random = randomLcg(seed);
  array.forEach((_, i) => (array[i] = random() - 0.5));
  return array;
}

describe('the Jacobian without a matrix', () => {
  it.each([2, 3, 4, 6])('of degree %i is the derivative of the weak form', (degree) => {
    const { domain } = start(perturbed, { degree, refinement: 0.25, sectors: degree === 2 ? 2 : 1 }).simulation;
    const { velocity, pressure, inputs, flowSize } = domain;
    const rate = 20;
    const state = noise(new Float64Array(flowSize), 0.1);
    const jacobian = new FlowJacobian(domain, model, 0.02);
    inputs.unknown.set(state);
    jacobian.linearise(rate);

    const transfer = transferBetween(pressure, velocity);
    const [direction, loads, lifted] = [noise(velocity.vector(), 0.2), velocity.vector(), velocity.vector()];
    const [pressures, sources] = [noise(pressure.vector(), 0.3), pressure.vector()];
    transfer.prolong(pressures, lifted);
    for (let at = 3; at < direction.length; at += 4) direction[at] = lifted[at];
    jacobian.apply(direction, loads);
    transfer.restrict(loads, sources);
    const lane = (vector, index) => [...vector].filter((_, at) => at % 4 === index);
    const stack = (flow, last) => [...[0, 1, 2].flatMap((axis) => lane(flow, axis)), ...last];
    const step = stack(
      direction,
      lane(pressures, 3).map((p) => p * jacobian.pressureUnit),
    );

    // The form is quadratic, so a central difference of any size is exact.
    const flow = new FlowResidual(velocity.workspace.team, residualData(domain, model));
    const [ahead, behind] = [1, -1].map((sign) => {
      inputs.unknown.set(state.map((value, i) => value + sign * step[i]));
      const out = new Float64Array(flowSize);
      flow.evaluate(rate, out);
      return out;
    });
    const exact = ahead.map((value, i) => (value - behind[i]) / 2);
    const errors = stack(loads, lane(sources, 3)).map((value, i) => value - exact[i]);
    for (const rows of [[0, 3 * velocity.nodes], [3 * velocity.nodes]]) {
      expect(largest(errors.slice(...rows))).toBeLessThan(1e-4 * largest(exact.slice(...rows)));
    }
  });
});

describe('multigrid', () => {
  /** The factor by which a V-cycle cuts the error of Poisson's equation, with a boundary condition for each lane. */
  function contraction(overrides) {
    const { domain } = start(perturbed, overrides).simulation;
    const level = domain.velocity;
    const jacobian = new FlowJacobian(domain, model, 0.02);
    jacobian.linearise(1);
    const discretise = (matrices) => jacobian.discretise({ diffusion: 1 }, matrices);
    const fixedOn = [on.ball | on.wall, on.ball | on.wall, on.floor, on.ball | on.floor | on.wall | on.lid];
    const groups = [[0, 1], [2], [3]].map((lanes) => ({ lanes, fixedOn: fixedOn[lanes[0]] }));
    const cycle = multigrid(domain.hierarchy(level), { groups, sweeps: [1, 1], discretise });
    cycle.renew();
    const laplacian = new CellMatrices(level);
    discretise(laplacian);

    const isFixed = (at) => level.boundaries[at >> 2] & fixedOn[at % 4];
    const [error, work, correction] = [noise(level.vector(), 0.4), level.vector(), level.vector()];
    error.set(error.map((value, at) => (isFixed(at) ? 0 : value)));
    const energies = Array.from({ length: 7 }, () => {
      laplacian.apply(error, work);
      const energy = Math.sqrt(dot(error, work));
      cycle.solve(work, correction);
      level.workspace.combine(error, error, -1, null, correction);
      return energy;
    });
    expect(largest(error.filter((_, at) => isFixed(at)))).toBe(0);
    return (energies[6] / energies[0]) ** (1 / 6);
  }

  it.each([
    { degree: 2, refinement: 0.5, sectors: 2 },
    { degree: 2, refinement: 1.5, sectors: 4 },
    { degree: 4, refinement: 0.5, sectors: 1 },
  ])('at least halves the error in each cycle, for %o', (overrides) => {
    expect(contraction(overrides)).toBeLessThan(0.5);
  });

  it('restricts by the transpose of its interpolation', () => {
    const { velocity, pressure } = start(perturbed).simulation.domain;
    const transfer = transferBetween(pressure, velocity);
    const [coarse, fine] = [noise(pressure.vector(), 0.5), noise(velocity.vector(), 0.6)];
    const [up, down] = [velocity.vector(), pressure.vector()];
    transfer.prolong(coarse, up);
    transfer.restrict(fine, down);
    expect(Math.abs(dot(up, fine) - dot(coarse, down))).toBeLessThan(1e-6 * norm(up) * norm(fine));
  });

  it('keeps GMRES within twice its iterations on a mesh twice as fine', () => {
    const [coarse, fine] = [1, 2].map((scale) => {
      const run = start(perturbed, { degree: 2, refinement: 0.6 * scale, sectors: 2 * scale, timeStep: 0.01 });
      run.steps(3);
      return { dof: run.simulation.dof, iterations: run.simulation.stepper.counts.gmresIterations };
    });
    expect(fine.dof).toBeGreaterThan(5 * coarse.dof);
    expect(fine.iterations).toBeLessThan(2 * coarse.iterations);
  });
});

describe('helper threads', () => {
  it('change no bit of the result', async () => {
    const workers = [];
    const helperFile = new URL('../../dist/src/runs/workers/helper.js', import.meta.url);
    const registry = new URL('../../dist/src/methods/registry.js', import.meta.url).href;
    const helpers = {
      start(job) {
        for (let i = 0; i < 2; i++)
          workers.push(new Worker(helperFile, { workerData: { registry, method: 'ale3d', job } }));
      },
    };
    try {
      const shared = start(perturbed, tiny, { helpers });
      const { team } = shared.simulation.domain.velocity.workspace;
      await expect.poll(() => team.helpers, { timeout: 120_000 }).toBe(2);
      const alone = start(perturbed);
      expect(shared.steps(6)).toEqual(alone.steps(6));
      expect(shared.simulation.save()).toEqual(alone.simulation.save());
    } finally {
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
  });
});
