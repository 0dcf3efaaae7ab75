import { VectorSpace } from './vector-space.js';

/** Equations whose Jacobian is expensive to renew and need only be close. */
export interface NonlinearSystem {
  residual(x: Float64Array, out: Float64Array): void;
  /** Renews the Jacobian at the x of the last residual. */
  linearise(): void;
  /** Applies the inverse of the Jacobian last renewed. */
  precondition(residual: Float64Array, out: Float64Array): void;
}

export interface NewtonOptions {
  /** Converged means ‖weights · error‖₂ < tolerance. Both are read at each solve. */
  weights: Float64Array;
  tolerance: number;
  /** The price of `linearise`, in iterations. Counted rather than timed, so that runs repeat exactly. */
  renewalCost: number;
  /** Renewals within one solve before it is given up. */
  mostRenewals?: number;
  /** A bound on the error left by the first iteration, as a share of its update, where the caller knows one. */
  firstContraction?: number;
}

const depth = 10;

/** Newton's method with a lagged Jacobian, sped up by Anderson mixing, for a sequence of similar systems. */
export class AcceleratedNewton {
  iterations = 0;
  renewals = 0;
  private stale = true;
  private solvesSinceRenewal = 0;
  private iterationsSinceRenewal = 0;
  private readonly space: VectorSpace;
  /** Copies of the caller's x and weights. */
  private readonly x: Float64Array;
  private readonly weights: Float64Array;
  private readonly residual: Float64Array;
  private readonly update: Float64Array;
  /** Orthonormal differences of weighted updates, and the matching differences of x + update. */
  private readonly directions: Float64Array[] = [];
  private readonly corrections: Float64Array[] = [];

  constructor(
    private readonly system: NonlinearSystem,
    private readonly options: NewtonOptions,
  ) {
    const space = (this.space = new VectorSpace(options.weights.length, 2 * depth + 6));
    [this.x, this.weights, this.residual, this.update] = [0, 1, 2, 3].map(() => space.create());
  }

  /** Makes the next solve start with a new Jacobian. */
  invalidate(): void {
    this.stale = true;
  }

  /** ‖weights · (x − from)‖₂ */
  distance(x: Float64Array, from?: Float64Array): number {
    const { space, weights, residual, update } = this;
    weights.set(this.options.weights);
    residual.set(x);
    if (from) {
      update.set(from);
      space.addScaled(residual, -1, update);
    }
    space.weigh(residual, weights, residual);
    return space.norm(residual);
  }

  /** Improves x in place. False if it does not converge; x is then of no use. */
  solve(x: Float64Array): boolean {
    this.x.set(x);
    this.weights.set(this.options.weights);
    const before = this.iterations;
    const renewalsBefore = this.renewals;
    for (;;) {
      const outcome = this.iterate(x);
      if (outcome === 'converged') break;
      this.stale = true;
      if (outcome === 'broken' || this.renewals - renewalsBefore >= (this.options.mostRenewals ?? 3)) return false;
    }
    // The mean cost of a solve is least if the Jacobian is renewed as soon as one solve costs more than that mean.
    const mean = (this.options.renewalCost + this.iterationsSinceRenewal) / ++this.solvesSinceRenewal;
    this.stale = this.iterations - before > mean + 0.5;
    return true;
  }

  private iterate(x: Float64Array): 'converged' | 'stalled' | 'broken' {
    const { system, space, residual, update } = this;
    const { tolerance, firstContraction = 1 } = this.options;
    let previous = Infinity;
    for (let k = 0; k <= depth; k++) {
      system.residual(x, residual);
      if (this.stale && !Number.isFinite(space.norm(residual))) return 'broken';
      if (this.stale) this.renew();
      system.precondition(residual, update);
      this.iterations++;
      this.iterationsSinceRenewal++;

      // The residual's storage is free again, and holds the weighted update from here on.
      space.weigh(residual, this.weights, update);
      const size = space.norm(residual);
      if (!Number.isFinite(size)) return 'broken';
      if (k > 1 && size > 2 * previous) return 'stalled';
      space.addScaled(this.x, -1, update);
      this.mix(k, residual);
      x.set(this.x);
      const remaining = k === 0 ? size : space.norm(residual);
      const contraction = k === 0 ? firstContraction : Math.min(1, size / previous);
      if (remaining * contraction < tolerance) return 'converged';
      previous = size;
    }
    return 'stalled';
  }

  private renew(): void {
    this.system.linearise();
    this.renewals++;
    this.stale = false;
    this.solvesSinceRenewal = this.iterationsSinceRenewal = 0;
  }

  /** Moves x to the combination of the iterates so far whose update is least, and leaves that update in `f`. */
  private mix(k: number, f: Float64Array): void {
    const { space, directions, corrections, x } = this;
    (directions[k] ??= space.create()).set(f);
    (corrections[k] ??= space.create()).set(x);
    if (k === 0) return;

    const direction = directions[k - 1];
    const correction = corrections[k - 1];
    space.addScaled(direction, -1, f);
    space.addScaled(correction, -1, x);
    for (let j = 0; j < k - 1; j++) {
      const overlap = space.dot(direction, directions[j]);
      space.addScaled(direction, -overlap, directions[j]);
      space.addScaled(correction, -overlap, corrections[j]);
    }
    const factor = 1 / (space.norm(direction) || Infinity);
    space.combine(direction, factor, direction);
    space.combine(correction, factor, correction);
    for (let j = 0; j < k; j++) {
      const share = space.dot(f, directions[j]);
      space.addScaled(f, -share, directions[j]);
      space.addScaled(x, -share, corrections[j]);
    }
  }
}
