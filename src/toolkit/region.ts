import { InputError } from '../errors.js';
import type { Discretisation } from '../fem/discretisation.js';
import { gauss, lobattoPoints, sideRule } from '../fem/quadrature.js';
import { nodesOnSide } from '../mesh/quadrilaterals.js';
import type { Edge } from '../mesh/tank-mesh.js';
import { suggestion } from '../suggestion.js';
import type { Mesh, Space } from './mesh.js';

/** Cells that one rule serves. */
export interface Region {
  discretisation: Discretisation;
  cells: number[];
}

/** The whole mesh, or a boundary as one region for each side of the reference cell that it takes. */
export function regionsOf(mesh: Mesh, discretisation: Discretisation, boundary?: string): Region[] {
  if (boundary === undefined) return [{ discretisation, cells: [...mesh.cells.keys()] }];
  const line = gauss(Math.sqrt(discretisation.rule.weights.length));
  const edges = edgesOf(mesh, boundary);
  return [...new Set(edges.map(({ side }) => side))].map((side) => ({
    discretisation: { ...discretisation, rule: sideRule(line, side) },
    cells: edges.filter((edge) => edge.side === side).map(({ cell }) => cell),
  }));
}

/** Where each of a space's nodes on a boundary lies. */
export function nodesOn(
  { mesh, degree, basis, cellNodes }: Space,
  boundary: string,
): Map<number, [r: number, z: number]> {
  const { geometry, coordinates } = mesh;
  const [along, jets] = [lobattoPoints(degree), new Float64Array(3 * geometry.basis.size)];
  const placed = edgesOf(mesh, boundary).flatMap(({ cell, side }) =>
    nodesOnSide(degree + 1, side).map((local): [number, [number, number]] => {
      geometry.basis.evaluate([along[local % (degree + 1)], along[Math.floor(local / (degree + 1))]], jets);
      const own = geometry.cellNodes.subarray(cell * geometry.basis.size, (cell + 1) * geometry.basis.size);
      const mean = (offset: number): number =>
        own.reduce((sum, node, i) => sum + jets[i] * coordinates[offset + node], 0);
      return [cellNodes[cell * basis.size + local], [mean(0), mean(geometry.nodes)]];
    }),
  );
  return new Map(placed);
}

function edgesOf({ edges }: Mesh, boundary: string): Edge[] {
  if (Object.hasOwn(edges, boundary)) return edges[boundary];
  throw new InputError(`Unknown boundary ${boundary}: ${suggestion(boundary, Object.keys(edges))}`);
}
