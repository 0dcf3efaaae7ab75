import type { PatchGrid } from '../mesh/patch-grid.js';

/** τ: the flux that a unit pressure gradient drives at scales below a cell of the given size. */
export type Conductance = (size: number) => number;

/** Local nodes on the three lines that cross a patch's upright inner edge, then on those that cross its level one. */
const lines = [0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 3, 6, 1, 4, 7, 2, 5, 8];
const secondDifference = [1, -2, 1];

/**
 * Frei's (2019) anisotropic edge stabilisation of a linear pressure on whole patches:
 * −∫ τ (h/2) [∂ₙp][∂ₙq] over the edges inside a patch, by nodal quadrature, with h the cell size across each edge.
 * Pressures that are bilinear on the patch escape it, and those are stable.
 */
export class PressureJumps {
  private readonly weights = new Float64Array(6);

  constructor(
    private readonly grid: PatchGrid,
    private readonly conductance: Conductance,
  ) {}

  addResidual(patches: number[], pressure: Float64Array, out: Float64Array): void {
    const { patchNodes } = this.grid;
    for (const patch of patches) {
      const weights = this.weigh(patch);
      for (let line = 0; line < 6; line++) {
        const a = patchNodes[9 * patch + lines[3 * line]];
        const b = patchNodes[9 * patch + lines[3 * line + 1]];
        const c = patchNodes[9 * patch + lines[3 * line + 2]];
        const flux = weights[line] * (pressure[a] - 2 * pressure[b] + pressure[c]);
        out[a] -= flux;
        out[b] += 2 * flux;
        out[c] -= flux;
      }
    }
  }

  /** Adds to a matrix of `size` rows, in which the patch's nine pressures start at row `first`. */
  addMatrix(patch: number, out: Float64Array, size: number, first: number): void {
    const weights = this.weigh(patch);
    for (let line = 0; line < 6; line++) {
      for (let i = 0; i < 3; i++) {
        const row = (first + lines[3 * line + i]) * size + first;
        for (let j = 0; j < 3; j++) {
          out[row + lines[3 * line + j]] -= weights[line] * secondDifference[i] * secondDifference[j];
        }
      }
    }
  }

  /** The factor of each line's squared second difference. */
  private weigh(patch: number): Float64Array {
    const { grid, weights } = this;
    const width = grid.cellWidth(patch);
    const height = grid.cellHeight(patch);
    const r = grid.r[grid.columnOf(patch)] + width;
    const upright = (Math.PI * this.conductance(width) * height) / width;
    const level = (Math.PI * this.conductance(height) * width) / height;
    weights[0] = weights[2] = (upright * r) / 2;
    weights[1] = upright * r;
    weights[3] = level * (r / 2 - width / 3);
    weights[4] = level * r;
    weights[5] = level * (r / 2 + width / 3);
    return weights;
  }
}
