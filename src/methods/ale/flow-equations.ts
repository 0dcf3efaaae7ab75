import type { Case } from '../../cases/case.js';
import { Halves } from '../../fem/halves.js';
import { Integrator, withBoundary } from '../../fem/integrator.js';
import { Probe } from '../../fem/probe.js';
import { cellCentres, localEntries } from '../../fem/space.js';
import type { Unknowns } from '../../fem/unknowns.js';
import { combine, type Form } from '../../formulas/form.js';
import { SparseLU, type ElementMatrix, type ElementPattern, type Precision } from '../../linalg/sparse-lu.js';
import { flowEnergies } from '../../physics/flow.js';
import { FluidModel } from '../../physics/fluid-model.js';
import { localProjection } from '../../physics/stabilisation.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Domain } from './domain.js';
import { FreeSurface } from './free-surface.js';

interface Options {
  /** That of the ball's velocity, unless it is prescribed. */
  ballUnknown?: number;
  precision: Precision;
  gradDiv?: number;
  source?: Form;
  /** Cuts the cells in two, so that a second thread can help. */
  halved?: boolean;
}

export function flowIntegrator(domain: Domain, { equations, parameters }: FluidModel, source?: Form): Integrator {
  const form = combine(equations, domain.element.coarse && localProjection, source);
  return new Integrator(domain.discretisation, form, parameters);
}

/** The discrete flow equations on a domain: their residual, and a factorised Jacobian. */
export class FlowEquations {
  readonly fluid: FluidModel;
  readonly surface?: FreeSurface;
  readonly halves?: Halves;
  private lu?: SparseLU;
  private precision: Precision;
  private readonly integrator: Integrator;
  private probe?: Probe<'fluidEnergy' | 'dissipation'>;
  private readonly pattern: ElementPattern;

  constructor(
    private readonly domain: Domain,
    setup: Case,
    readonly unknowns: Unknowns,
    { ballUnknown = -1, precision, gradDiv, source, halved }: Options,
  ) {
    const { parameters } = (this.fluid = new FluidModel(setup, { gradDiv }));
    this.integrator = flowIntegrator(domain, this.fluid, source);
    if (setup.tank.lid === 'surface') this.surface = new FreeSurface(domain, parameters);
    this.pattern = this.patternWith(ballUnknown);
    this.precision = precision;
    if (halved && !this.surface)
      this.halves = new Halves(this.integrator, domain.inputs, parameters, this.pattern, domain.cells.length);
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

  /** Overwrites `out` with a row for each of the flow's entries, prescribed ones too. */
  residual(out: Float64Array): void {
    const { inputs, cells } = this.domain;
    if (this.halves) this.halves.residual(out);
    else this.integrator.addResidual(inputs, cells, out.fill(0));
    this.surface?.integrator.addResidual(inputs, this.surface.cells, out);
  }

  /** The vertical force on the ball: the residual, tested with 1 on the ball (Babuška–Miller). */
  force(): number {
    const residual = new Float64Array(this.unknowns.size);
    this.residual(residual);
    return -this.domain.entries('z', 'ball').reduce((sum, entry) => sum + residual[entry], 0);
  }

  /** `ballStiffness` is the derivative of the ball's own equation by its velocity. */
  factor(ballStiffness = 0): void {
    const { integrator, surface, precision } = this;
    const { inputs, cells } = this.domain;
    const ofBall: ElementMatrix = (_, out) => void (out[0] = ballStiffness);
    if (this.halves) return this.halves.factor(precision, ofBall);
    const bulk = integrator.linearise(inputs);
    const ofCell = surface ? withBoundary(bulk, surface.integrator.linearise(inputs), surface.cells) : bulk;
    if (this.lu?.precision !== precision) this.lu = new SparseLU(this.pattern, { precision });
    this.lu.factor((cell, out) => (cell < cells.length ? ofCell : ofBall)(cell, out));
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    (this.halves ?? this.lu!).solve(rhs, out);
  }

  /** After a failed solve: takes double precision from now on, in case single was too little. False if it has that. */
  raisePrecision(): boolean {
    if (this.precision === 'double') return false;
    this.precision = 'double';
    return true;
  }

  /** After a failed solve: throws SolverError if the law of viscosity is to blame. */
  checkLaw(): void {
    this.fluid.checkLaw(this.domain.discretisation, this.domain.inputs, this.domain.cells);
  }

  /** One element per cell, and a last one for the ball's own equation. */
  private patternWith(ballUnknown: number): ElementPattern {
    const { cells, inputs, velocitySpace } = this.domain;
    const { entries } = localEntries(this.domain.fields, cells);
    const indices = new Int32Array(entries.length + 1).fill(ballUnknown);
    entries.forEach((entry, i) => (indices[i] = this.unknowns.of[entry]));
    const offsets = Int32Array.from({ length: cells.length + 2 }, (_, cell) =>
      Math.min(cell * this.integrator.localSize, indices.length),
    );
    const centres = cellCentres(velocitySpace, inputs.coordinates, [...cells, 0]);
    return { unknowns: this.unknowns.size, offsets, indices, dimension: 2, centres };
  }
}
