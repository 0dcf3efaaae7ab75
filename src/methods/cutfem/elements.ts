import type { ElementPattern } from '../../linalg/sparse-lu.js';
import type { Background } from './background.js';
import { patchSize } from './ghost-terms.js';

/** What a matrix element belongs to: a cell's bulk, the arc in a cut cell, a facet's patch, or the ball's own law. */
export type Family = 'cell' | 'arc' | 'patch' | 'ball';

/** Every element that the Jacobian may ever have, each of which can be switched on and off. All cells start on. */
export class Elements {
  readonly pattern: ElementPattern;
  readonly families: Family[] = [];
  /** The cell or facet of each element. */
  readonly owners: number[] = [];
  /** The element of each cell or facet, by family. */
  readonly of: Record<Family, Int32Array>;
  private readonly unknownOf: Int32Array;

  constructor({ mesh, reachable, cellEntries, size, prescribed }: Background, alsoPrescribed: number[]) {
    this.unknownOf = Int32Array.from({ length: size }, (_, entry) => entry);
    for (const entry of [...prescribed, ...alsoPrescribed]) this.unknownOf[entry] = -1;
    const [cell, arc, patch, ball] = [mesh.cells, mesh.cells, mesh.facets, 1].map((n) => new Int32Array(n).fill(-1));
    this.of = { cell, arc, patch, ball };

    const offsets = [0];
    const centres: number[] = [];
    // An element shares its centre with a cell, so that the dissection keeps the two together.
    const add = (family: Family, owner: number, rows: number, beside: number): void => {
      this.of[family][owner] = this.owners.length;
      this.families.push(family);
      this.owners.push(owner);
      offsets.push(offsets[offsets.length - 1] + rows);
      centres.push(...mesh.triangle(beside).toPhysical(1 / 3, 1 / 3));
    };
    for (let owner = 0; owner < mesh.cells; owner++) add('cell', owner, cellEntries.perCell, owner);
    for (const owner of reachable) {
      add('arc', owner, cellEntries.perCell + 2, owner);
      for (const facet of mesh.cellFacets.subarray(3 * owner, 3 * owner + 3)) {
        if (patch[facet] < 0) add('patch', facet, patchSize, owner);
      }
    }
    add('ball', 0, 1, 0);

    const indices = new Int32Array(offsets[offsets.length - 1]).fill(-1);
    cellEntries.entries.forEach((entry, k) => (indices[k] = this.unknownOf[entry]));
    this.pattern = {
      unknowns: size,
      offsets: Int32Array.from(offsets),
      indices,
      dimension: 2,
      centres: Float64Array.from(centres),
    };
  }

  /** Couples the element's first rows to these entries of the state. With none, it is off. */
  connect(element: number, entries: ArrayLike<number>): void {
    const { offsets, indices } = this.pattern;
    let k = offsets[element];
    for (let row = 0; row < entries.length; row++) indices[k++] = this.unknownOf[entries[row]];
    for (const end = offsets[element + 1]; k < end; k++) indices[k] = -1;
  }
}
