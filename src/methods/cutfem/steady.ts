import type { StationaryCase } from '../../cases/case.js';
import { continueToSteadyFlow } from '../../stepping/continuation.js';
import type { FieldFrame } from '../frame.js';
import type { Sample, SavedState, Simulation } from '../method.js';
import { FlowSolver } from './flow-solver.js';
import { frameMaker } from './frames.js';
import type { CutFemSettings } from './settings.js';

/** Pipe flow past a fixed ball: parabolic inflow at the top, and no stress on the outflow at the bottom. */
export class SteadyCutFlow implements Simulation {
  private readonly solver: FlowSolver;
  private solution: Float64Array;
  private force = 0;

  constructor(
    private readonly setup: StationaryCase,
    settings: CutFemSettings,
  ) {
    this.solver = new FlowSolver(setup, settings);
    const { velocity, size } = this.solver.background;
    const { tank, inflowSpeed } = setup;
    this.solution = new Float64Array(size);
    velocity.r.forEach((r, node) => {
      if (velocity.z[node] === tank.height)
        this.solution[velocity.nodes + node] = -inflowSpeed * (1 - (r / tank.radius) ** 2);
    });
  }

  get dof(): number {
    return this.solver.background.dof;
  }

  sample(): Sample {
    return { time: 0, gap: this.setup.centre - this.setup.ball.radius, velocity: 0, force: this.force };
  }

  advance(): void {
    const { solver } = this;
    const { equations, state } = solver;
    this.solution = continueToSteadyFlow(this.setup, equations.fluid.parameters, this.solution, (guess) => {
      solver.jacobian.invalidate();
      state.set(guess);
      const converged = solver.solve(equations.domain);
      guess.set(state);
      return converged;
    });
    this.force = equations.force();
  }

  fields(): FieldFrame {
    return frameMaker(this.solver.background)(0, this.solver.equations.domain, this.solution);
  }

  save(): SavedState {
    return { solution: this.solution.slice(), force: this.force };
  }

  restore({ solution, force }: SavedState): void {
    this.solution = (solution as Float64Array).slice();
    this.force = force as number;
  }
}
