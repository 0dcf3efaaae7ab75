import type { Case } from '../../cases/case.js';
import { Integrator } from '../../fem/integrator.js';
import { Probe } from '../../fem/probe.js';
import { cellCentres, localEntries } from '../../fem/space.js';
import type { Unknowns } from '../../fem/unknowns.js';
import { combine, type Form } from '../../formulas/form.js';
import { SparseLU, type ElementPattern } from '../../linalg/sparse-lu.js';
import { flowEnergies } from '../../physics/flow.js';
import { FluidModel } from '../../physics/fluid-model.js';
import { localProjection } from '../../physics/stabilisation.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Domain } from './domain.js';
import { FreeSurface } from './free-surface.js';

interface Options {
  /** That of the ball's velocity, unless it is prescribed. */
  ballUnknown?: number;
  precision: 'single' | 'double';
  gradDiv?: number;
  source?: Form;
}

/** The discrete flow equations on a domain: their residual, and a factorised Jacobian. */
export class FlowEquations {
  readonly fluid: FluidModel;
  readonly surface?: FreeSurface;
  /** One row per entry of the state, prescribed ones too. */
  readonly residual: Float64Array;
  lu: SparseLU;
  private precision: Options['precision'];
  private readonly integrator: Integrator;
  private probe?: Probe<'fluidEnergy' | 'dissipation'>;
  private readonly entries: Int32Array;

  constructor(
    private readonly domain: Domain,
    setup: Case,
    readonly unknowns: Unknowns,
    { ballUnknown = -1, precision, gradDiv, source }: Options,
  ) {
    const { equations, parameters } = (this.fluid = new FluidModel(setup, { gradDiv }));
    const form = combine(equations, domain.element.fluctuation && localProjection, source);
    this.integrator = new Integrator(domain.discretisation, form, parameters);
    if (setup.tank.lid === 'surface') this.surface = new FreeSurface(domain, parameters);
    this.residual = new Float64Array(domain.inputs.unknown.length);
    this.entries = localEntries(domain.fields, domain.cells).entries;
    this.lu = new SparseLU(this.pattern(ballUnknown), { precision });
    this.precision = precision;
  }

  begin(step: Step, length: number): void {
    Object.assign(this.fluid.parameters, { rate: step.rate, stepRate: 1 / length });
    this.domain.inputs.uPast = step.past;
    this.surface?.begin(step);
  }

  /** The energy includes that of any waves. */
  energies(): { fluidEnergy: number; dissipation: number } {
    const { discretisation, inputs, cells } = this.domain;
    const { constitution, parameters } = this.fluid;
    this.probe ??= new Probe(
      discretisation,
      combine(constitution, flowEnergies),
      ['fluidEnergy', 'dissipation'],
      parameters,
    );
    return this.probe.integrals(inputs, cells, { fluidEnergy: this.surface?.energy() ?? 0, dissipation: 0 });
  }

  evaluate(): void {
    const { inputs, cells } = this.domain;
    this.integrator.addResidual(inputs, cells, this.residual.fill(0));
    this.surface?.integrator.addResidual(inputs, this.surface.cells, this.residual);
  }

  /** The vertical force on the ball: the residual, tested with 1 on the ball (Babuška–Miller). */
  force(): number {
    this.evaluate();
    return -this.domain.entries('z', 'ball').reduce((sum, entry) => sum + this.residual[entry], 0);
  }

  /** `ballStiffness` is the derivative of the ball's own equation by its velocity. */
  factor(ballStiffness = 0): void {
    const { integrator, surface } = this;
    const { inputs, cells } = this.domain;
    this.lu.factor((cell, out) => {
      if (cell === cells.length) return void (out[0] = ballStiffness);
      integrator.matrix(inputs, cell, out);
      if (surface?.cells.includes(cell)) {
        const bulk = out.slice();
        surface.integrator.matrix(inputs, cell, out);
        bulk.forEach((value, i) => (out[i] += value));
      }
    });
  }

  /** After a failed solve: takes double precision from now on, in case single was too little. False if it has that. */
  raisePrecision(): boolean {
    if (this.precision === 'double') return false;
    this.lu = new SparseLU(this.lu.pattern, { precision: (this.precision = 'double') });
    return true;
  }

  /** After a failed solve: throws SolverError if the law of viscosity is to blame. */
  checkLaw(): void {
    this.fluid.checkLaw(this.domain.discretisation, this.domain.inputs, this.domain.cells);
  }

  /** One element per cell, and a last one for the ball's own equation. */
  private pattern(ballUnknown: number): ElementPattern {
    const { cells, inputs, velocitySpace } = this.domain;
    const indices = new Int32Array(this.entries.length + 1).fill(ballUnknown);
    this.entries.forEach((entry, i) => (indices[i] = this.unknowns.of[entry]));
    const offsets = Int32Array.from({ length: cells.length + 2 }, (_, cell) =>
      Math.min(cell * this.integrator.localSize, indices.length),
    );
    const centres = cellCentres(velocitySpace, inputs.coordinates, [...cells, 0]);
    return { unknowns: this.unknowns.count, offsets, indices, dimension: 2, centres };
  }
}
