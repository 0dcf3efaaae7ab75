/** A node of the assembly tree: a dense matrix, summed from its elements and its children's Schur complements. */
export class Front {
  parent: Front | undefined;
  /** The pivots, which no element outside this subtree touches, and then the boundary. */
  unknowns: Int32Array = new Int32Array(0);
  pivots = 0;
  /** The factors are out of date. If so, they are in all its ancestors too. */
  stale = true;
  /** Likewise its list of unknowns. */
  reshaped = true;
  /** The Schur complement is kept, so that the parent can be refactored without this subtree. */
  retained = false;
  perturbedPivots = 0;

  constructor(
    readonly index: number,
    readonly elements: Int32Array,
    readonly children: Front[],
  ) {
    for (const child of children) child.parent = this;
  }

  get boundary(): number {
    return this.unknowns.length - this.pivots;
  }

  invalidate(): void {
    if (this.stale) return;
    this.stale = true;
    this.parent?.invalidate();
  }

  reshape(): void {
    if (this.reshaped) return;
    this.reshaped = this.stale = true;
    this.parent?.reshape();
  }
}
