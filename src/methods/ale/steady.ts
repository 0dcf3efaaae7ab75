import type { StationaryCase } from '../../cases/case.js';
import { Unknowns } from '../../fem/unknowns.js';
import { AcceleratedNewton } from '../../linalg/newton.js';
import type { Layout } from '../../mesh/skeleton.js';
import { continueToSteadyFlow } from '../../stepping/continuation.js';
import type { FieldFrame } from '../frame.js';
import type { Sample, SavedState, Simulation } from '../method.js';
import { Domain } from './domain.js';
import { elementOf } from './elements.js';
import { FlowEquations } from './flow-equations.js';
import { frameMaker } from './frames.js';
import type { AleSettings } from './settings.js';

/** Pipe flow past a fixed ball: parabolic inflow at the top, and no stress on the outflow at the bottom. */
export class SteadyFlow implements Simulation {
  readonly dof: number;
  private readonly gap: number;
  private readonly domain: Domain;
  private readonly equations: FlowEquations;
  private readonly newton: AcceleratedNewton;
  private readonly frame: (time: number, gap: number) => FieldFrame;
  private force = 0;

  constructor(
    private readonly setup: StationaryCase,
    settings: AleSettings,
    layout: Layout,
  ) {
    this.gap = setup.centre - setup.ball.radius;
    const domain = (this.domain = new Domain(layout, elementOf(settings), this.gap, 0));
    const state = domain.inputs.unknown;
    const prescribed = [
      ...domain.entries('r', 'ball', 'wall', 'lid', 'axis'),
      ...domain.entries('z', 'ball', 'wall', 'lid'),
    ];
    const unknowns = new Unknowns(state.length, prescribed);
    const equations = (this.equations = new FlowEquations(domain, setup, unknowns, { precision: 'double' }));
    this.dof = unknowns.count;
    this.frame = frameMaker(domain, setup.ball.radius);

    for (const node of domain.mesh.boundaries.lid) {
      state[domain.mesh.nodes + node] =
        -setup.inflowSpeed * (1 - (domain.inputs.coordinates[node] / setup.tank.radius) ** 2);
    }
    const weights = domain.errorWeights(setup);
    this.newton = new AcceleratedNewton(
      {
        residual(x, out) {
          state.set(x);
          equations.residual(out);
          unknowns.collect(out);
        },
        linearise: () => equations.factor(),
        precondition: (residual, out) => equations.solve(residual, out),
      },
      { weights, tolerance: Math.min(settings.newtonTolerance, 1e-10), renewalCost: 20, mostRenewals: 6 },
    );
  }

  sample(): Sample {
    return { time: 0, gap: this.gap, velocity: 0, force: this.force };
  }

  advance(): void {
    const { setup, equations } = this;
    const state = this.domain.inputs.unknown;
    const solution = continueToSteadyFlow(setup, equations.fluid.parameters, state.slice(), (guess) => {
      this.newton.invalidate();
      return this.newton.solve(guess) || (equations.checkLaw(), false);
    });
    state.set(solution);
    this.force = equations.force();
  }

  fields(): FieldFrame {
    return this.frame(0, this.gap);
  }

  save(): SavedState {
    return { state: this.domain.inputs.unknown.slice(), force: this.force };
  }

  restore({ state, force }: SavedState): void {
    this.domain.inputs.unknown.set(state as Float64Array);
    this.force = force as number;
  }
}
