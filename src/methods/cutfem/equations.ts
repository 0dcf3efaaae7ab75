import type { Case } from '../../cases/case.js';
import { mostCutPoints, type CutRules } from '../../fem/circle-rules.js';
import type { Discretisation, Inputs } from '../../fem/discretisation.js';
import { Integrator, type CellMatrix } from '../../fem/integrator.js';
import { triangleRule } from '../../fem/quadrature.js';
import { cellSpace } from '../../fem/space.js';
import { combine, form, type Form } from '../../formulas/form.js';
import { nitsche, restingMesh } from '../../physics/flow.js';
import { FluidModel } from '../../physics/fluid-model.js';
import type { Background } from './background.js';
import type { CutDomain } from './cut-domain.js';
import { GhostTerms } from './ghost-terms.js';
import type { CutFemSettings } from './settings.js';

/** The normal out of the fluid, and the penalty μσk²/h for velocities of degree k = 2. */
const onBall = form`
  n = [-r, centre - z] / radius
  penalty = viscosity * nitschePenalty * 2^2 / h`;

/** The unfitted flow equations: Navier–Stokes outside the ball, Nitsche's terms on it, and the ghost penalties. */
export class CutEquations {
  readonly fluid: FluidModel;
  readonly ghostTerms: GhostTerms;
  readonly inputs: Inputs;
  readonly cells: Discretisation;
  private readonly onWholeCells: Integrator;
  private readonly onCutCell: Integrator;
  private readonly onArc: Integrator;
  private readonly scratch: Float64Array;

  constructor(
    private readonly background: Background,
    public domain: CutDomain,
    setup: Case,
    settings: CutFemSettings,
    source?: Form,
  ) {
    const { mesh, pressure: geometry, flowFields, ballFields, size } = background;
    const { equations, constitution, parameters } = (this.fluid = new FluidModel(setup, settings));
    Object.assign(parameters, domain.circle, { nitschePenalty: settings.nitschePenalty });
    this.ghostTerms = new GhostTerms(background, setup, settings);

    const velocity = flowFields.slice(0, 2);
    const unknown = { u: { components: velocity, test: 'v' }, p: { components: flowFields.slice(2), test: 'q' } };
    const cells = (this.cells = { geometry, unknown, known: { uPast: velocity }, rule: triangleRule(5) });
    const cut = { ...cells, rule: { ...cells.rule, physical: true }, mostPoints: mostCutPoints.volume };
    const arc = {
      ...cut,
      unknown: { ...unknown, uWall: { components: ballFields, test: 'vWall' } },
      known: { h: [{ space: cellSpace(mesh.cells), offset: 0 }] },
      mostPoints: mostCutPoints.surface,
    };
    const bulk = combine(restingMesh, equations, source);
    this.onWholeCells = new Integrator(cells, bulk, parameters);
    this.onCutCell = new Integrator(cut, bulk, parameters);
    this.onArc = new Integrator(arc, combine(constitution, onBall, nitsche), parameters);
    const coordinates = Float64Array.from([...mesh.r, ...mesh.z]);
    this.inputs = { coordinates, unknown: new Float64Array(size), uPast: new Float64Array(size), h: mesh.sizes };
    this.scratch = new Float64Array(size);
  }

  moveTo(domain: CutDomain): void {
    this.domain = domain;
    this.fluid.parameters.centre = domain.circle.centre;
    this.ghostTerms.moveTo(domain);
  }

  /** One row per entry of the state. The ball's row is minus the fluid's force on it. */
  residual(out: Float64Array): void {
    const { inputs, domain } = this;
    this.onWholeCells.addResidual(inputs, domain.fluidCells, out.fill(0));
    this.addOnCut(this.onCutCell, 'volume', out);
    this.addOnCut(this.onArc, 'surface', out);
    this.ghostTerms.addResidual(inputs.unknown, out);
  }

  /** The vertical force on the ball, as the flux σn − penalty (u − w) that the discrete equations balance. */
  force(): number {
    this.addOnCut(this.onArc, 'surface', this.scratch.fill(0));
    return -this.scratch[this.background.ballEntry];
  }

  /** The Jacobians at the given inputs: of the bulk terms, and of Nitsche's, whose last two rows are the ball's. */
  linearise(inputs: Inputs): Record<'cell' | 'arc', CellMatrix> {
    const { cutCells } = this.domain;
    const [whole, cut] = [this.onWholeCells, this.onCutCell].map((integrator) => integrator.linearise(inputs));
    const arc = this.onArc.linearise(this.inputs);
    return {
      cell: (cell, out) => (cutCells.has(cell) ? cut(cell, out, cutCells.get(cell)!.volume) : whole(cell, out)),
      arc: (cell, out) => arc(cell, out, cutCells.get(cell)!.surface),
    };
  }

  private addOnCut(integrator: Integrator, part: keyof CutRules, out: Float64Array): void {
    const { cutCells } = this.domain;
    const rules = Array.from(cutCells.values(), (own) => own[part]);
    integrator.addResidual(this.inputs, [...cutCells.keys()], out, rules);
  }
}
