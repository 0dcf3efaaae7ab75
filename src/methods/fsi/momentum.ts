import { quarters, SPLIT, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';

/** Shape functions at the Gauss points of a triangle, and of a rectangle whose corners run anticlockwise. */
const turns = (row: number[]): number[][] => row.map((_, turn) => row.map((_, i) => row[(i + turn) % row.length]));
const triangleShapes = turns([2 / 3, 1 / 6, 1 / 6]);
const rectangleShapes = turns([(2 + Math.sqrt(3)) / 6, 1 / 6, (2 - Math.sqrt(3)) / 6, 1 / 6]);

/**
 * Interpolation cuts the corner of a boundary layer that is one cell thick, which gives the fluid momentum that the
 * ball never lost, and so lowers the drag. Near the interface this adds the lumped L² projection of what was missed.
 *
 * `readOld` writes the old fields at the origin of a position into its last argument.
 */
export function restoreMomentum(
  mesh: FittedMesh,
  fields: Float64Array[],
  readOld: (r: number, z: number, out: Float64Array) => void,
): void {
  const { grid } = mesh;
  const band = withNeighbours(grid, mesh.patches[SPLIT]);
  const slots = new Int32Array(mesh.points).fill(-1);
  const nodes: number[] = [];
  for (const patch of band) {
    for (let at = 9 * patch; at < 9 * patch + 9; at++) {
      const node = grid.patchNodes[at];
      if (mesh.sideOfPoint[node] === FLUID && slots[node] < 0) slots[node] = nodes.push(node) - 1;
    }
  }
  const stride = fields.length + 1;
  const sums = new Float64Array(stride * nodes.length);
  const defect = new Float64Array(stride).fill(1);
  forEachFluidCell(mesh, withNeighbours(grid, band), (cell) => {
    if (cell.every((node) => slots[node] < 0)) return;
    const { r, z } = mesh;
    const span =
      (r[cell[1]] - r[cell[0]]) * (z[cell[2]] - z[cell[0]]) - (z[cell[1]] - z[cell[0]]) * (r[cell[2]] - r[cell[0]]);
    for (const shapes of cell.length === 3 ? triangleShapes : rectangleShapes) {
      const radius = valueIn(cell, shapes, r);
      const weight = (radius * span) / (cell.length === 3 ? 6 : 4);
      readOld(radius, valueIn(cell, shapes, z), defect);
      for (let field = 0; field < fields.length; field++) defect[field] -= valueIn(cell, shapes, fields[field]);
      for (let i = 0; i < cell.length; i++) {
        const at = stride * slots[cell[i]];
        if (at >= 0) for (let k = 0; k < stride; k++) sums[at + k] += weight * shapes[i] * defect[k];
      }
    }
  });
  // The last sum, that of 1, is the node's volume.
  nodes.forEach((node, slot) => {
    for (let field = 0; field < fields.length; field++)
      fields[field][node] += sums[stride * slot + field] / sums[stride * slot + fields.length];
  });
}

function valueIn(cell: number[], shapes: number[], values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < cell.length; i++) sum += shapes[i] * values[cell[i]];
  return sum;
}

function withNeighbours(grid: PatchGrid, patches: number[]): number[] {
  const found = new Set<number>();
  for (const patch of patches) {
    const [row, column] = [grid.rowOf(patch), grid.columnOf(patch)];
    for (let j = Math.max(0, row - 1); j <= Math.min(grid.rows - 1, row + 1); j++)
      for (let i = Math.max(0, column - 1); i <= Math.min(grid.columns - 1, column + 1); i++)
        found.add(j * grid.columns + i);
  }
  return [...found];
}

/** Visits the points of the fluid's cells in some patches, which include the split ones. */
function forEachFluidCell(mesh: FittedMesh, patches: number[], visit: (cell: number[]) => void): void {
  const { grid, trianglePoints } = mesh;
  for (const patch of patches) {
    if (mesh.kinds[patch] !== FLUID) continue;
    for (const quarter of quarters) visit(quarter.map((local) => grid.patchNodes[9 * patch + local]));
  }
  for (const triangle of mesh.triangles[FLUID]) visit([0, 1, 2].map((i) => trianglePoints[3 * triangle + i]));
}
