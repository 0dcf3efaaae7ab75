import type { FallCase } from '../../../cases/case.js';
import { oneTerm } from '../../../fem/azimuth.js';
import { componentsOn, type Discretisation, type Inputs, type Parameters } from '../../../fem/discretisation.js';
import { Integrator, withBoundary } from '../../../fem/integrator.js';
import { RingIntegrator, RingProbe } from '../../../fem/ring-integrator.js';
import { combine, form } from '../../../formulas/form.js';
import { flowEnergies, freeSurface } from '../../../physics/flow.js';
import { FluidModel } from '../../../physics/fluid-model.js';
import { slots } from '../../../physics/rigid-ball.js';
import type { Step } from '../../../stepping/backward-differences.js';
import { Constraints } from './constraints.js';
import type { ModalDomain } from './domain.js';
import { ModeBlock } from './mode-block.js';
import { ModalSurface } from './surface.js';

const swayingMesh = form`w = w + sway * horizontal(driftX, driftY)`;

/**
 * Far behind the ball the cells outgrow the wake's eddies, and would reflect them back to it. Diffusion along the
 * vertical alone takes them out, and leaves the wake its momentum.
 */
const farWake = form`
  upward(f) = grad(f) * [0, 1]
  density * wakeDamping * max(z - wakeEnd, 0) * dot(upward(u), upward(v))`;

/** The diffusion starts this many radii above the ball. */
const NEAR_WAKE = 24;

interface Options {
  gradDiv: number;
  /** The far wake's diffusivity, over the ball's speed and the distance beyond the near wake. */
  damping: number;
  precision: (mode: number) => 'single' | 'double';
}

/** The discrete flow equations of all modes: their residual, and the blocks of their Jacobian about the mean flow. */
export class ModalEquations {
  readonly fluid: FluidModel;
  readonly constraints: Constraints;
  blocks: ModeBlock[];
  readonly surface?: ModalSurface;
  private readonly parameters: Parameters;
  private readonly whole: RingIntegrator;
  private readonly ofTerm: Integrator;
  private readonly ofTermOnLid?: Integrator;
  private readonly aboutMean: Inputs;
  private probe?: RingProbe<'fluidEnergy' | 'dissipation'>;

  constructor(
    private readonly domain: ModalDomain,
    private readonly setup: FallCase,
    private readonly options: Options,
  ) {
    const { discretisation, plane, inputs } = domain;
    this.fluid = new FluidModel(setup, { gradDiv: options.gradDiv, symmetric: true });
    const ofMesh = { offsetX: 0, offsetY: 0, driftX: 0, driftY: 0, waveNumber: 0, wakeDamping: 0, wakeEnd: 0 };
    const parameters = (this.parameters = Object.assign(this.fluid.parameters, ofMesh));
    const equations = combine(this.fluid.equations, options.damping > 0 && farWake);
    this.whole = new RingIntegrator(discretisation, combine(swayingMesh, equations), parameters);

    const known = { ...discretisation.known, mean: componentsOn(plane.velocitySpace, 2) };
    const linearised: Discretisation = { ...discretisation, known };
    this.ofTerm = new Integrator(linearised, combine(oneTerm, equations), parameters);
    const zero = new Float64Array(domain.entries);
    this.aboutMean = { ...inputs, unknown: zero, uPast: zero, mean: plane.inputs.unknown };
    if (setup.tank.lid === 'surface') {
      this.surface = new ModalSurface(domain, parameters);
      const onLid = { ...linearised, rule: plane.onSide(3).rule };
      this.ofTermOnLid = new Integrator(onLid, combine(oneTerm, form`elevationPast = 0`, freeSurface), parameters);
    }
    this.constraints = new Constraints(domain, setup.tank.lid);
    this.blocks = Array.from(
      { length: domain.modes + 1 },
      (_, mode) => new ModeBlock(domain, this.constraints, mode, options.precision(mode)),
    );
  }

  begin(step: Step): void {
    this.parameters.rate = step.rate;
    this.domain.inputs.uPast = step.past;
    this.surface?.begin(step);
  }

  /** Moves the mesh with the ball, whose gap on the mesh is close to the one it was laid out for. */
  follow(ball: Float64Array, gap: number, gapRate: number): void {
    const { radius } = this.setup.ball;
    this.domain.plane.moveTo(gap, gapRate);
    this.constraints.follow(gap + radius);
    const [driftX, driftY] = ball.subarray(slots.velocity);
    const [offsetX, offsetY] = ball.subarray(slots.position);
    const ofWake = { wakeDamping: this.options.damping * Math.abs(gapRate), wakeEnd: gap + (1 + NEAR_WAKE) * radius };
    Object.assign(this.parameters, { driftX, driftY, offsetX, offsetY }, ofWake);
  }

  /** Adds a row for every term of every entry, prescribed ones too. */
  addResidual(out: Float64Array): void {
    this.whole.addResidual(this.domain.inputs, this.domain.plane.cells, out);
    this.surface?.addResidual(out);
  }

  /** `stiffness` is the derivative of each of the ball's own equations by its freedom. */
  factor(stiffness: number[]): void {
    const { aboutMean } = this;
    this.takeMean();
    for (const block of this.blocks) {
      this.parameters.waveNumber = block.mode;
      const bulk = this.ofTerm.linearise(aboutMean);
      const onLid = this.ofTermOnLid?.linearise(aboutMean);
      block.factor(onLid ? withBoundary(bulk, onLid, this.surface!.cells) : bulk, stiffness);
    }
  }

  /** For a case whose scales single precision cannot span. */
  raisePrecision(): void {
    this.blocks = this.blocks.map((block) =>
      block.precision === 'double' ? block : new ModeBlock(this.domain, this.constraints, block.mode, 'double'),
    );
  }

  /** Applies the inverse of those blocks to a flow that is followed by the ball's six freedoms. */
  solve(residual: Float64Array, out: Float64Array): void {
    for (const block of this.blocks) block.solve(residual, out);
    this.constraints.clear(out);
  }

  /** The energy includes that of any waves. */
  energies(): { fluidEnergy: number; dissipation: number } {
    const { discretisation, inputs, plane } = this.domain;
    const densities = combine(this.fluid.constitution, flowEnergies);
    this.probe ??= new RingProbe(discretisation, densities, ['fluidEnergy', 'dissipation'], this.parameters);
    const { fluidEnergy, dissipation } = this.probe.integrals(inputs, plane.cells);
    return { fluidEnergy: fluidEnergy + (this.surface?.energy() ?? 0), dissipation };
  }

  /** After a failed solve: throws SolverError if the law of viscosity is to blame. */
  checkLaw(): void {
    const { discretisation, inputs, cells } = this.domain.plane;
    this.takeMean();
    this.fluid.checkLaw(discretisation, inputs, cells);
  }

  /** Gives the half-plane the mean of u_r and u_z. */
  private takeMean(): void {
    const { inputs, mesh } = this.domain.plane;
    this.domain.extract(0, inputs.unknown.subarray(0, 2 * mesh.nodes));
  }
}
