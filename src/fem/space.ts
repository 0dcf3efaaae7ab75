import { triangleBasis, type Basis } from './basis.js';

/** A scalar finite-element space. */
export interface Space {
  basis: Basis;
  nodes: number;
  /** `basis.size` node numbers per cell. */
  cellNodes: Int32Array;
}

/** One scalar field, whose nodal values start at `offset` in a longer vector. */
export interface Field {
  space: Space;
  offset: number;
}

/** Lays fields end to end in one vector. */
export function stackFields(spaces: Space[]): { fields: Field[]; size: number } {
  let size = 0;
  const fields = spaces.map((space) => ({ space, offset: (size += space.nodes) - space.nodes }));
  return { fields, size };
}

/** The functions that are constant on each cell. */
export function cellSpace(cells: number): Space {
  return { basis: triangleBasis(0), nodes: cells, cellNodes: Int32Array.from({ length: cells }, (_, cell) => cell) };
}

/** For each cell, the vector entries behind the rows of its local matrix: field after field, node after node. */
export function localEntries(fields: Field[], cells: ArrayLike<number>): { entries: Int32Array; perCell: number } {
  const perCell = fields.reduce((sum, { space }) => sum + space.basis.size, 0);
  const entries = new Int32Array(cells.length * perCell);
  for (let i = 0, next = 0; i < cells.length; i++) {
    for (const { space, offset } of fields) {
      const { size } = space.basis;
      for (let node = 0; node < size; node++) entries[next++] = offset + space.cellNodes[cells[i] * size + node];
    }
  }
  return { entries, perCell };
}

/** Halfway between each cell's first and last node, as pairs of coordinates. */
export function cellCentres(
  { basis, nodes, cellNodes }: Space,
  coordinates: Float64Array,
  cells: ArrayLike<number>,
): Float64Array {
  return Float64Array.from({ length: 2 * cells.length }, (_, i) => {
    const [first, axis] = [cells[i >> 1] * basis.size, (i & 1) * nodes];
    return (coordinates[axis + cellNodes[first]] + coordinates[axis + cellNodes[first + basis.size - 1]]) / 2;
  });
}
