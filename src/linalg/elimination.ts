/** Gaussian elimination with row pivoting, for a small dense matrix. */
export class DenseLU {
  /** Row after row. `factor` overwrites it. */
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  factor(): void {
    const { matrix: a, size: n, pivots } = this;
    for (let k = 0; k < n; k++) {
      let pivot = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
      pivots[k] = pivot;
      for (let j = 0; j < n && pivot !== k; j++) [a[k * n + j], a[pivot * n + j]] = [a[pivot * n + j], a[k * n + j]];
      for (let i = k + 1; i < n; i++) {
        const factor = (a[i * n + k] /= a[k * n + k]);
        if (factor === 0) continue;
        for (let to = i * n + k + 1, from = k * n + k + 1, end = (i + 1) * n; to < end; to++, from++)
          a[to] -= factor * a[from];
      }
    }
  }

  /** In place. */
  solve(x: Float64Array): void {
    const { matrix: a, size: n, pivots } = this;
    for (let k = 0; k < n; k++) if (pivots[k] !== k) [x[k], x[pivots[k]]] = [x[pivots[k]], x[k]];
    for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) x[i] -= a[i * n + j] * x[j];
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] -= a[i * n + j] * x[j];
      x[i] /= a[i * n + i];
    }
  }
}
