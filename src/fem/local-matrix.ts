import type { Discretisation } from './discretisation.js';
import type { Sampler } from './sampler.js';

/** Contracts pointwise tangents with the basis: K = Σ over points of Bᵀ D B. */
export class LocalMatrix {
  /** D by the test function's jet entry, the trial function's and, fastest, the point. */
  readonly tangents: Float64Array;
  private readonly width: number;
  private readonly trialFluxes: Float64Array;
  private readonly matrix: Float64Array;

  static doubles({ rule, mostPoints = rule.weights.length }: Discretisation, width: number, size: number): number {
    return 1 + mostPoints * width ** 2 + size * (size + mostPoints * (rule.dimension + 1));
  }

  constructor(
    private readonly sampler: Sampler,
    private readonly channels: number[],
    private readonly size: number,
  ) {
    const { workspace, tables, mostPoints, dimension } = sampler;
    this.width = channels.reduce((sum, k) => sum + tables[k]!.jet, 0);
    this.tangents = workspace.allocate(1 + mostPoints * this.width ** 2);
    this.trialFluxes = workspace.allocate(mostPoints * (dimension + 1) * size);
    this.matrix = workspace.allocate(size ** 2);
  }

  contract(out: Float64Array): void {
    const { sampler, size, trialFluxes, matrix } = this;
    const { points, tables } = sampler;
    let [slopes, rows] = [this.tangents.byteOffset, matrix.byteOffset];
    for (const k of this.channels) {
      for (let entry = 0; entry < tables[k]!.jet; entry++, slopes += 8 * this.width * points)
        this.applyToTrials(slopes, trialFluxes.byteOffset + 8 * entry * points * size);
      // Each column is tested as the flux of one cell would be.
      sampler.contractions[k]!.integrate(size, trialFluxes.byteOffset, rows);
      rows += 8 * size * tables[k]!.basis.size;
    }
    out.set(matrix);
  }

  /** Rows of D B: how one flux entry responds, at each point, to each basis function. */
  private applyToTrials(slopes: number, to: number): void {
    for (const k of this.channels) {
      const { points, jet, basis, byPoint } = this.sampler.tables[k]!;
      this.sampler.workspace.kernels.applyToTrials(points, slopes, jet, basis.size, byPoint.byteOffset, to, this.size);
      slopes += 8 * jet * points;
      to += 8 * basis.size;
    }
  }
}
