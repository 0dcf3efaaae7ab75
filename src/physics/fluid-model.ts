import type { Case } from '../cases/case.js';
import { lawOf } from '../cases/laws.js';
import { referenceSpeed } from '../cases/scales.js';
import type { Discretisation, Inputs, Parameters } from '../fem/discretisation.js';
import { Probe } from '../fem/probe.js';
import { combine, form, type Form } from '../formulas/form.js';
import type { Law } from '../formulas/law.js';
import { gradientStress, navierStokes, symmetricStress } from './flow.js';
import { gradDivTerm } from './stabilisation.js';

/** √(2 D:D). It stays above a trace, so that a power law is finite in fluid at rest. */
const shearRate = form`shearRate = sqrt(2 * inner(sym(grad(u)), sym(grad(u))) + leastShearRate^2)`;

/** A case's fluid as forms, and the numbers in them. */
export class FluidModel {
  /** Solvers set `rate`, and on the way to a steady flow `density` and `lawShare`. */
  readonly parameters: Parameters;
  /** Defines `viscosity` and `stress`. */
  readonly constitution: Form;
  /** With `w`, the mesh's velocity, left open. */
  readonly equations: Form;
  readonly law?: Law;

  /** A torque needs the `symmetric` stress. */
  constructor(setup: Case, { gradDiv = 0, symmetric = false } = {}) {
    const { density, viscosity, surfaceTension = 0 } = setup.fluid;
    const law = (this.law = lawOf(setup, 'viscosity'));
    const forLaw = law && {
      ...law.parameters,
      lawShare: 1,
      leastShearRate: (1e-5 * referenceSpeed(setup)) / setup.ball.radius,
    };
    this.parameters = {
      density,
      viscosity,
      surfaceTension,
      gravity: setup.gravity,
      gradDiv,
      rate: 0,
      stepRate: 0,
      ...forLaw,
    };
    const viscosityOf = (byLaw: Form): Form => form`
      byLaw = ${byLaw}
      viscosity = byLaw > 0 ? ${setup.kind === 'stationary' ? form`viscosity * (byLaw / viscosity)^lawShare` : form`byLaw`} : ${NaN}`;
    const stress = symmetric || law || setup.tank.lid === 'surface' ? symmetricStress : gradientStress;
    this.constitution = combine(law && combine(shearRate, viscosityOf(law.form)), stress);
    this.equations = combine(this.constitution, navierStokes, gradDiv > 0 && gradDivTerm);
  }

  /** For a solve that has failed: throws SolverError if that is because the law gave what no viscosity can be. */
  checkLaw(discretisation: Discretisation, inputs: Inputs, cells: ArrayLike<number>): void {
    if (!this.law) return;
    const rates = new Probe(discretisation, shearRate, ['shearRate'], this.parameters).values(inputs, cells).shearRate;
    for (const rate of rates.filter(Number.isFinite).sort((a, b) => a - b))
      this.law.at(rate, this.parameters.viscosity);
  }
}
