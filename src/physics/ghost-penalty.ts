import { triangleRule } from '../fem/quadrature.js';
import type { Space } from '../fem/space.js';
import type { TriangleMesh } from '../mesh/triangles.js';

/** A symmetric matrix on the nodes of the two cells that share a facet. */
export interface PatchMatrix {
  nodes: number[];
  values: number[];
}

/** The weight of a penalty at radius r, on a patch of mesh size h. */
export type PatchWeight = (r: number, h: number) => number;

/** The direct ghost penalties of an axisymmetric flow: i_h for each velocity component, and j_h for the pressure. */
export const ghostWeights = {
  radial: (r, h) => 2 * Math.PI * (r / h ** 2 + 1 / r),
  axial: (r, h) => (2 * Math.PI * r) / h ** 2,
  pressure: (r) => 2 * Math.PI * r,
} satisfies Record<string, PatchWeight>;

const rule = triangleRule(5);

/** The nodes of both cells at a facet, each once. */
function patchNodes(mesh: TriangleMesh, { basis, cellNodes }: Space, facet: number): number[] {
  const nodes: number[] = [];
  for (let side = 0; side < 2; side++) {
    const start = mesh.facetCells[2 * facet + side] * basis.size;
    for (let i = start; i < start + basis.size; i++) if (!nodes.includes(cellNodes[i])) nodes.push(cellNodes[i]);
  }
  return nodes;
}

/** ∫ weight (u₁ − u₂)(v₁ − v₂) over both cells at a facet, where uᵢ is the polynomial of cell i extended to both. */
export function ghostPenalty(mesh: TriangleMesh, space: Space, facet: number, weight: PatchWeight): PatchMatrix {
  const { basis, cellNodes } = space;
  const cells = [mesh.facetCells[2 * facet], mesh.facetCells[2 * facet + 1]];
  const triangles = cells.map((cell) => mesh.triangle(cell));
  const h = (mesh.sizes[cells[0]] + mesh.sizes[cells[1]]) / 2;
  const nodes = patchNodes(mesh, space, facet);
  const size = nodes.length;
  const rows: number[] = [];
  for (const cell of cells)
    for (let i = 0; i < basis.size; i++) rows.push(nodes.indexOf(cellNodes[cell * basis.size + i]));
  const values = new Array<number>(size * size).fill(0);
  const jets = new Float64Array(3 * basis.size);
  const jumps = new Float64Array(size);

  for (const triangle of triangles) {
    for (let q = 0; q < rule.weights.length; q++) {
      const position = triangle.toPhysical(rule.points[2 * q], rule.points[2 * q + 1]);
      for (let i = 0; i < size; i++) jumps[i] = 0;
      for (let side = 0; side < 2; side++) {
        basis.evaluate(triangles[side].toReference(position[0], position[1]), jets);
        for (let i = 0; i < basis.size; i++) jumps[rows[side * basis.size + i]] += side === 0 ? jets[i] : -jets[i];
      }
      const scale = rule.weights[q] * triangle.determinant * weight(position[0], h);
      for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) values[i * size + j] += scale * jumps[i] * jumps[j];
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) values[j * size + i] = values[i * size + j];
  return { nodes, values };
}
