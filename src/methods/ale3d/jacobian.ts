import { lagrangeLine } from '../../fem/basis.js';
import { gauss, tensorRule } from '../../fem/quadrature.js';
import type { CellMatrices } from '../../linalg/multigrid/cell-matrices.js';
import { transpose } from '../../linalg/multigrid/level.js';
import { LANES, Workspace, type Lanes } from '../../linalg/multigrid/workspace.js';
import * as binaries from './binaries.generated.js';
import type { Domain } from './domain.js';
import type { FlowModel } from './residual.js';
import { basisOfDegree } from './spaces.js';

/** The scalar operator mass·u + convection·(u − w)·∇u − ∇·(diffusion + perThickness·h)∇u, on cells h thick. */
export interface Transport {
  mass?: number;
  convection?: number;
  diffusion?: number;
  perThickness?: number;
}

const flowKernels = { binaries, cellKernels: ['sampleCells', 'flowCells', 'transportMatrices'] };

/** A workspace that has the kernels of assembly/. */
export const flowWorkspace = (joined?: WebAssembly.Memory): Workspace => new Workspace(flowKernels, joined);

/** What the kernels keep for a quadrature point. */
const vectorsPerPoint = 7;

/**
 * The flow's Jacobian on a mesh held still, applied without a matrix in single precision. The lanes of its vectors
 * are the three velocities and the pressure, all on the velocity's nodes.
 */
export class FlowJacobian {
  /** ∂(∂ₜu)/∂u */
  rate = 0;
  /** The pressure that a 1 in the last lane stands for: the one that changes the velocity by about 1. */
  pressureUnit = 1;
  private readonly workspace: Workspace;
  /** Gauss points along each side of a cell. */
  private readonly side: number;
  private readonly tables: Float32Array[] = [];
  private readonly weights: Float32Array;
  private readonly points: Lanes;
  private readonly nodal: Lanes[];

  /** `length` is the size of the flow's features. */
  constructor(
    private readonly domain: Domain,
    readonly model: FlowModel,
    private readonly length: number,
  ) {
    const { velocity } = domain;
    const side = (this.side = velocity.side);
    this.workspace = velocity.workspace;
    this.weights = this.workspace.floatsOf(tensorRule(gauss(side), 3).weights);
    this.points = this.workspace.lanes(vectorsPerPoint * velocity.cells * side ** 3);
    this.nodal = Array.from({ length: 3 }, () => velocity.vector());
  }

  /** Linearises about the domain's present state. */
  linearise(rate: number): void {
    const { length, points, weights } = this;
    const { fluid } = this.model.setup;
    const { velocity: level, inputs } = this.domain;
    const [position, velocity, transport] = this.nodal;
    this.rate = rate;
    this.pressureUnit = fluid.density * rate * length + (10 * fluid.viscosity) / length;
    for (let axis = 0, i = 0; axis < 3; axis++) {
      for (let at = axis; at < position.length; at += LANES, i++) {
        position[at] = inputs.coordinates[i];
        velocity[at] = inputs.unknown[i];
        transport[at] = inputs.unknown[i] - inputs.w[i];
      }
    }
    this.workspace.eachCell(
      'sampleCells',
      level.cells,
      ...this.basis(level.side),
      points,
      level.cellNodes,
      weights,
      ...this.nodal,
    );
  }

  /** The last lane of `out` is the divergence tested with the velocity's basis, which spans the pressure's. */
  apply(x: Lanes, out: Lanes): void {
    const { cells, cellNodes, side } = this.domain.velocity;
    const { setup, gradDiv } = this.model;
    const { fluid } = setup;
    const coefficients = [this.rate, fluid.density, fluid.viscosity, gradDiv, this.pressureUnit];
    this.workspace.assemble(
      'flowCells',
      cells,
      [...this.basis(side), this.points, cellNodes, ...coefficients, x],
      cellNodes,
      out,
    );
  }

  /** Writes the matrices of a scalar operator, of any degree, on the mesh and flow of the last linearisation. */
  discretise(
    { mass = 0, convection = 0, diffusion = 0, perThickness = 0 }: Transport,
    { level, values }: CellMatrices,
  ): void {
    this.workspace.eachCell(
      'transportMatrices',
      level.cells,
      ...this.basis(level.side),
      this.points,
      mass,
      convection,
      diffusion,
      perThickness,
      values,
    );
  }

  private basis(nodes: number): [number, number, Float32Array] {
    return [nodes, this.side, (this.tables[nodes] ??= this.workspace.floatsOf(lineTables(nodes - 1, this.side)))];
  }
}

/** The basis at the Gauss points and the derivative among those points, each followed by its transpose. */
function lineTables(degree: number, count: number): number[] {
  const points = [...gauss(count).points];
  const values = points.map(basisOfDegree(degree));
  const jets = new Float64Array(2 * count);
  const slopes = points.map((point) => {
    lagrangeLine(points).evaluate([point], jets);
    return [...jets.subarray(count)];
  });
  return [values, transpose(values), slopes, transpose(slopes)].flat(2);
}
