import { SparseLU } from '../sparse-lu.js';
import type { CellMatrices } from './cell-matrices.js';
import type { Inverse, LaneGroup } from './level.js';
import { LANES, type Lanes } from './workspace.js';

/** The coarsest level, by one sparse factorisation for each group of lanes. */
export class DirectSolver implements Inverse {
  private readonly parts: (LaneGroup & { lu: SparseLU })[];
  private readonly column: Float64Array;

  /** `centres` has three coordinates per cell. */
  constructor(
    private readonly operator: CellMatrices,
    groups: LaneGroup[],
    centres: Float64Array,
  ) {
    const { nodes, cells, size, cellNodes, boundaries } = operator.level;
    const offsets = Int32Array.from({ length: cells + 1 }, (_, cell) => cell * size);
    this.parts = groups.map((group) => {
      const indices = Int32Array.from(cellNodes, (node) => (boundaries[node] & group.fixedOn ? -1 : node));
      const pattern = { unknowns: nodes, offsets, indices, dimension: 3, centres };
      return { ...group, lu: new SparseLU(pattern, { precision: 'single' }) };
    });
    this.column = new Float64Array(nodes);
  }

  renew(): void {
    const { operator } = this;
    const { size } = operator.level;
    const copyBlock = (cell: number, out: Float64Array): void => {
      const block = operator.block(cell);
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) out[i * size + j] = block[i * operator.stride + j];
    };
    for (const { lu } of this.parts) lu.factor(copyBlock);
  }

  solve(residual: Lanes, out: Lanes): void {
    const { column } = this;
    const { nodes, boundaries } = this.operator.level;
    out.fill(0);
    for (const { lanes, fixedOn, lu } of this.parts) {
      for (const lane of lanes) {
        for (let node = 0; node < nodes; node++)
          column[node] = boundaries[node] & fixedOn ? 0 : residual[LANES * node + lane];
        lu.solve(column, column);
        for (let node = 0; node < nodes; node++) out[LANES * node + lane] = column[node];
      }
    }
  }
}
