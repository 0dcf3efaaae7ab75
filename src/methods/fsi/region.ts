import { piecewiseLine, tensorBasis, triangleBasis } from '../../fem/basis.js';
import { componentsOn, type Discretisation, type Inputs, type Parameters } from '../../fem/discretisation.js';
import { Integrator } from '../../fem/integrator.js';
import { Probe } from '../../fem/probe.js';
import { composite, gauss, tensorRule, triangleRule, type Quadrature } from '../../fem/quadrature.js';
import { cellSpace, type Space } from '../../fem/space.js';
import { combine, type Form } from '../../formulas/form.js';
import type { ElementMatrix } from '../../linalg/sparse-lu.js';
import {
  pointCapacity,
  POINTS_PER_PATCH,
  SPLIT,
  TRIANGLES_PER_PATCH,
  type FittedMesh,
} from '../../mesh/fitted-mesh.js';
import type { Side } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import { PressureJumps, type Conductance } from '../../physics/pressure-jumps.js';

/** Rows of a patch's matrix: two velocities and the pressure on the points of `pointsOfPatch`, and one for the ball. */
export const TRANSLATION_ROW = 3 * POINTS_PER_PATCH;
export const PATCH_ROWS = TRANSLATION_ROW + 1;

/** The equations of one side, on its two shapes of element. */
export interface RegionForms {
  patch: Form;
  triangle: Form;
  parameters: Parameters;
  conductance: Conductance;
}

/** The velocity and the pressure of one side. */
export function flowOn(space: Space): Discretisation['unknown'] {
  const [radial, axial, pressure] = componentsOn(space, 3);
  return { u: { components: [radial, axial], test: 'v' }, p: { components: [pressure], test: 'q' } };
}

/** Linear elements on the triangles of split patches. `cellNodes` is to follow the mesh. */
export function triangleSpace(grid: PatchGrid): Space {
  return { basis: triangleBasis(1), nodes: pointCapacity(grid), cellNodes: new Int32Array(0) };
}

/** Adds a square matrix to the given rows and columns of a patch's. */
export function addToPatch(matrix: Float64Array, rows: number[], out: Float64Array): void {
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i] * PATCH_ROWS;
    for (let j = 0; j < rows.length; j++) out[row + rows[j]] += matrix[at++];
  }
}

/** The rows, in the matrix of a patch with `patchPoints`, of the first `count` fields at some of its points. */
export function rowsInPatch(patchPoints: number[], points: ArrayLike<number>, count: number): number[] {
  const rows: number[] = [];
  for (let i = 0; i < points.length; i++) rows.push(patchPoints.indexOf(points[i]));
  for (let i = 0; rows.length < count * points.length; i++) rows.push(rows[i] + POINTS_PER_PATCH);
  return rows;
}

const nine = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const wholePatchRows = rowsInPatch(nine, nine, 3);

/** The fluid or the solid: bilinear elements on its whole patches, and linear ones on its share of the split patches. */
export class Region {
  private mesh!: FittedMesh;
  private readonly triangleSpace: Space;
  private readonly shapes: Discretisation[];
  private readonly onPatches: Integrator;
  private readonly onTriangles: Integrator;
  private readonly jumps: PressureJumps;
  private readonly matrix = new Float64Array(wholePatchRows.length ** 2);

  constructor(
    grid: PatchGrid,
    private readonly side: Side,
    private readonly forms: RegionForms,
  ) {
    const inFilm = [{ space: cellSpace(TRIANGLES_PER_PATCH * (pointCapacity(grid) - grid.nodes)), offset: 0 }];
    const on = (space: Space, rule: Quadrature): Discretisation => {
      const vector = componentsOn(space, 2);
      return { geometry: space, unknown: flowOn(space), known: { uPast: vector, motion: vector, inFilm }, rule };
    };
    const patchSpace = {
      basis: tensorBasis(piecewiseLine(1, 2), 2),
      nodes: pointCapacity(grid),
      cellNodes: grid.patchNodes,
    };
    this.triangleSpace = triangleSpace(grid);
    this.shapes = [on(patchSpace, tensorRule(composite(gauss(2), 2), 2)), on(this.triangleSpace, triangleRule(2))];
    this.onPatches = new Integrator(this.shapes[0], forms.patch, forms.parameters);
    this.onTriangles = new Integrator(this.shapes[1], forms.triangle, forms.parameters);
    this.jumps = new PressureJumps(grid, forms.conductance);
  }

  use(mesh: FittedMesh): void {
    this.mesh = mesh;
    this.triangleSpace.cellNodes = mesh.trianglePoints;
  }

  addResidual(inputs: Inputs, out: Float64Array): void {
    const { mesh, side } = this;
    this.onPatches.addResidual(inputs, mesh.patches[side], out);
    this.onTriangles.addResidual(inputs, mesh.triangles[side], out);
    this.jumps.addResidual(mesh.patches[side], inputs.unknown.subarray(2 * mesh.points), out.subarray(2 * mesh.points));
  }

  /** What adds the region's share to a patch's matrix. */
  linearise(inputs: Inputs): ElementMatrix {
    const { mesh, matrix, side } = this;
    const [ofPatch, ofTriangle] = [this.onPatches, this.onTriangles].map((each) => each.linearise(inputs));
    return (patch, out) => {
      if (mesh.kinds[patch] === side) {
        ofPatch(patch, matrix);
        addToPatch(matrix, wholePatchRows, out);
        this.jumps.addMatrix(patch, out, PATCH_ROWS, 2 * POINTS_PER_PATCH);
      } else if (mesh.kinds[patch] === SPLIT) {
        const points = mesh.pointsOfPatch(patch);
        const first = mesh.firstTriangleOf(patch);
        for (let triangle = first; triangle < first + TRIANGLES_PER_PATCH; triangle++) {
          if (mesh.sideOfTriangle[triangle] !== side) continue;
          ofTriangle(triangle, matrix);
          addToPatch(matrix, rowsInPatch(points, mesh.pointsOfTriangle(triangle), 3), out);
        }
      }
    };
  }

  /** Integrates densities that are defined with the region's own forms in scope. */
  probe<Name extends string>(definitions: Form, names: Name[]): (inputs: Inputs) => Record<Name, number> {
    const { patch, triangle, parameters } = this.forms;
    const [patches, triangles] = [patch, triangle].map(
      (own, i) => new Probe(this.shapes[i], combine(own, definitions), names, parameters),
    );
    return (inputs) =>
      triangles.integrals(
        inputs,
        this.mesh.triangles[this.side],
        patches.integrals(inputs, this.mesh.patches[this.side]),
      );
  }
}
