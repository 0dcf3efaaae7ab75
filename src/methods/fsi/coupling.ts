import { componentsOn, type Inputs } from '../../fem/discretisation.js';
import { Integrator } from '../../fem/integrator.js';
import { gauss, sideRule } from '../../fem/quadrature.js';
import type { Space } from '../../fem/space.js';
import { combine, form } from '../../formulas/form.js';
import type { ElementMatrix } from '../../linalg/sparse-lu.js';
import { SPLIT, type FittedMesh } from '../../mesh/fitted-mesh.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import { gradientStress, nitsche } from '../../physics/flow.js';
import { addToPatch, flowOn, rowsInPatch, triangleSpace } from './region.js';

/** The interface is the first edge of a fluid triangle, and |∇η| is one over the triangle's height above it. */
const onInterface = form`penalty = viscosity * nitschePenalty * sqrt(dot(gradEta, gradEta))`;

/** No slip and the balance of forces between fluid and solid, by Nitsche's method on the edges of the interface. */
export class Coupling {
  private mesh!: FittedMesh;
  private readonly fluidSpace: Space;
  private readonly solidSpace: Space;
  private readonly integrator: Integrator;
  private readonly matrix: Float64Array;

  constructor(grid: PatchGrid, viscosity: number, nitschePenalty: number) {
    this.fluidSpace = triangleSpace(grid);
    this.solidSpace = { ...this.fluidSpace };
    const unknown = {
      ...flowOn(this.fluidSpace),
      uWall: { components: componentsOn(this.solidSpace, 2), test: 'vWall' },
    };
    const edges = { geometry: this.fluidSpace, unknown, rule: sideRule(gauss(2), 2) };
    this.integrator = new Integrator(edges, combine(gradientStress, onInterface, nitsche), {
      viscosity,
      nitschePenalty,
    });
    this.matrix = new Float64Array(this.integrator.localSize ** 2);
  }

  use(mesh: FittedMesh): void {
    this.mesh = mesh;
    this.fluidSpace.cellNodes = mesh.trianglePoints;
    // A facet's third point has no twin, and needs none: its shape function vanishes on the edge.
    this.solidSpace.cellNodes = mesh.trianglePoints.map((point) => mesh.twins.get(point) ?? point);
  }

  addResidual(inputs: Inputs, out: Float64Array): void {
    this.integrator.addResidual(inputs, this.mesh.facets, out);
  }

  /** What adds the interface's share to a patch's matrix. */
  linearise(inputs: Inputs): ElementMatrix {
    const { mesh, matrix } = this;
    const ofFacet = this.integrator.linearise(inputs);
    return (patch, out) => {
      if (mesh.kinds[patch] !== SPLIT) return;
      const points = mesh.pointsOfPatch(patch);
      for (const facet of mesh.facets) {
        if (mesh.patchOfTriangle(facet) !== patch) continue;
        ofFacet(facet, matrix);
        const twins = this.solidSpace.cellNodes.subarray(3 * facet, 3 * facet + 3);
        const rows = [...rowsInPatch(points, mesh.pointsOfTriangle(facet), 3), ...rowsInPatch(points, twins, 2)];
        addToPatch(matrix, rows, out);
      }
    };
  }
}
