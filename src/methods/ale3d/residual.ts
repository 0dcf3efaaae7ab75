import type { Case } from '../../cases/case.js';
import { lagrangeLine, tensorBasis } from '../../fem/basis.js';
import { componentsOn, type Inputs } from '../../fem/discretisation.js';
import { Integrator } from '../../fem/integrator.js';
import { gauss, lobattoPoints, tensorRule } from '../../fem/quadrature.js';
import { stackFields, type Field, type Space } from '../../fem/space.js';
import type { Numbering } from '../../linalg/multigrid/level.js';
import type { SharedTask, Team } from '../../linalg/multigrid/team.js';
import { addScaled } from '../../linalg/vector.js';
import { FluidModel } from '../../physics/fluid-model.js';
import type { Domain } from './domain.js';

type Nodes = Omit<Numbering, 'boundaries'>;

/** The coefficients of the weak form. */
export interface FlowModel {
  setup: Case;
  gradDiv: number;
}

/** What a thread needs to evaluate the residual. It survives structured cloning, and its arrays are shared. */
export interface ResidualData {
  model: FlowModel;
  velocity: Nodes;
  pressure: Nodes;
  inputs: Inputs;
  /** The residual of each part of the mesh; NaN if a cell of it is inside out. */
  parts: Float64Array[];
}

/** Fixed, so that sums are rounded alike whatever the number of threads. */
const partCount = 8;

export function residualData(domain: Domain, model: FlowModel): ResidualData {
  const [velocity, pressure] = [domain.velocity, domain.pressure].map(({ nodes, cellNodes, side }) => ({
    nodes,
    cellNodes,
    side,
  }));
  const parts = Array.from({ length: partCount }, () => domain.spaces.workspace.doubles(domain.flowSize));
  return { model, velocity, pressure, inputs: domain.inputs, parts };
}

/** The three components of the velocity, then the pressure. */
export function flowFields(velocity: Nodes, pressure: Nodes): Field[] {
  const component = spaceOf(velocity);
  return stackFields([component, component, component, spaceOf(pressure)]).fields;
}

function spaceOf({ nodes, cellNodes, side }: Nodes): Space {
  return { basis: tensorBasis(lagrangeLine(lobattoPoints(side - 1)), 3), nodes, cellNodes };
}

/** The residual of the Navier–Stokes form in double precision, with a row for every node, prescribed or not. */
export class FlowResidual {
  private readonly evaluateParts: SharedTask;

  constructor(
    team: Team,
    readonly data: ResidualData,
  ) {
    const { model, velocity, pressure, inputs, parts } = data;
    const fields = flowFields(velocity, pressure);
    const { space } = fields[0];
    const unknown = { u: { components: fields.slice(0, 3), test: 'v' }, p: { components: fields.slice(3), test: 'q' } };
    const known = { uPast: componentsOn(space, 3), w: componentsOn(space, 3) };
    const { equations, parameters } = new FluidModel(model.setup, { gradDiv: model.gradDiv, symmetric: true });
    const integrator = new Integrator(
      { geometry: space, unknown, known, rule: tensorRule(gauss(velocity.side), 3) },
      equations,
      parameters,
    );
    const cells = Int32Array.from({ length: velocity.cellNodes.length / space.basis.size }, (_, cell) => cell);
    const start = (part: number): number => Math.floor((part * cells.length) / parts.length);
    this.evaluateParts = team.define((first, last, rate) => {
      parameters.rate = rate;
      for (let part = first; part < last; part++)
        integrator.addResidual(inputs, cells.subarray(start(part), start(part + 1)), parts[part].fill(0));
    });
  }

  evaluate(rate: number, out: Float64Array): void {
    const { parts } = this.data;
    this.evaluateParts(parts.length, rate);
    const flow = out.subarray(0, parts[0].length).fill(0);
    for (const part of parts) addScaled(flow, 1, part);
  }
}
