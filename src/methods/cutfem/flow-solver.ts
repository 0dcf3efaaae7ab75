import type { Case } from '../../cases/case.js';
import { initialCentre, referenceSpeed } from '../../cases/scales.js';
import type { Form } from '../../formulas/form.js';
import { AcceleratedNewton, type NewtonOptions } from '../../linalg/newton.js';
import type { Step } from '../../stepping/backward-differences.js';
import { Background } from './background.js';
import { CutDomain } from './cut-domain.js';
import { CutEquations } from './equations.js';
import { allowedLag, LocalJacobian } from './jacobian.js';
import type { CutFemSettings } from './settings.js';

/** A free ball's equation, linear in its velocity w:  stiffness · w + load = the fluid's force. */
export interface BallLaw {
  stiffness: number;
  load: number;
}

/** Solves for the flow around the ball at one position, and for the velocity of a free ball with it. */
export class FlowSolver {
  readonly background: Background;
  readonly equations: CutEquations;
  readonly jacobian: LocalJacobian;
  readonly newton: AcceleratedNewton;
  /** The first guess, with the prescribed entries set; and then the solution. */
  readonly state: Float64Array;
  private readonly options: NewtonOptions;
  private readonly speed: number;
  /** The rate of the step under way, and the rate that steps of its length settle to. */
  private rates = { actual: 0, settled: 0 };
  private law: BallLaw | undefined;

  /** `source` adds a body force. */
  constructor(
    private readonly setup: Case,
    settings: CutFemSettings,
    source?: Form,
  ) {
    const background = (this.background = new Background(setup, settings));
    this.equations = new CutEquations(background, this.cut(initialCentre(setup), 0), setup, settings, source);
    this.jacobian = new LocalJacobian(background, this.equations, setup);
    this.state = this.equations.inputs.unknown;
    this.speed = referenceSpeed(setup);
    this.options = {
      weights: new Float64Array(background.size),
      tolerance: settings.newtonTolerance,
      renewalCost: 1,
      mostRenewals: setup.laws?.viscosity ? 8 : 3,
    };
    this.newton = new AcceleratedNewton(
      {
        residual: (_, out) => this.residual(out),
        // The Jacobian takes the settled rate, so that a change of step costs one renewal.
        linearise: () => this.jacobian.renew(this.rates.settled, this.law?.stiffness ?? 0),
        precondition: (residual, out) => this.jacobian.lu.solve(residual, out),
      },
      this.options,
    );
  }

  cut(centre: number, strip: number): CutDomain {
    return new CutDomain(this.background, { centre, radius: this.setup.ball.radius }, strip);
  }

  /** Steady without a step. Without a law, the ball keeps the velocity in the state. False if it does not converge. */
  solve(domain: CutDomain, step?: Step & { length: number }, law?: BallLaw): boolean {
    const { equations } = this;
    const { actual, settled } = (this.rates = { actual: step?.rate ?? 0, settled: step ? 1.5 / step.length : 0 });
    this.law = law;
    if (step) equations.inputs.uPast = step.past;
    equations.moveTo(domain);
    this.options.firstContraction = step && !equations.fluid.law ? allowedLag / 2 + Math.abs(actual / settled - 1) : 1;
    this.weighErrors(domain);
    this.parkIdleEntries(domain);
    this.newton.invalidate();
    if (this.newton.solve(this.state)) return true;
    equations.fluid.checkLaw(equations.cells, equations.inputs, [...domain.fluidCells, ...domain.cutCells.keys()]);
    return false;
  }

  private residual(out: Float64Array): void {
    const { state, law } = this;
    const { prescribed, ballEntry } = this.background;
    this.equations.fluid.parameters.rate = this.rates.actual;
    this.equations.residual(out);
    for (const entry of prescribed) out[entry] = 0;
    out[ballEntry] = law ? out[ballEntry] + law.stiffness * state[ballEntry] + law.load : 0;
  }

  /** The norm is the root of ∫|u|² over the fluid in the half-plane, relative to the ball's radius and speed. */
  private weighErrors({ circle: { centre, radius } }: CutDomain): void {
    const { weights } = this.options;
    const { velocity, nodeSizes, ballEntry } = this.background;
    const { r, z, nodes } = velocity;
    const scale = 1 / (2 * radius * this.speed);
    for (let node = 0; node < nodes; node++) {
      const inFluid = r[node] ** 2 + (z[node] - centre) ** 2 > radius ** 2;
      weights[node] = weights[nodes + node] = inFluid ? scale * nodeSizes[node] : 0;
    }
    weights[ballEntry] = 1 / this.speed;
  }

  /** Entries without an equation move with the ball, which is a fair first guess for when the strip reaches them. */
  private parkIdleEntries(domain: CutDomain): void {
    const { state, background } = this;
    const { nodes } = background.velocity;
    const active = domain.activeEntries();
    for (let entry = 0; entry < background.ballFields[0].offset; entry++) {
      if (!active[entry]) state[entry] = entry >= nodes && entry < 2 * nodes ? state[background.ballEntry] : 0;
    }
  }
}
