import type { Front } from './front.js';
import type { ElementPattern } from './pattern.js';

const NOWHERE = -1;

/**
 * Finds the unknowns of the reshaped fronts. Each unknown is eliminated by its owner, the lowest front above all its
 * elements. A subtree that is not reshaped counts as one element on its boundary, so the work is local to a change.
 */
export class Analysis {
  private readonly owners: Int32Array;
  private readonly parents: Int32Array;
  /** The unknowns of the reshaped fronts, in the order in which the leaves meet them. */
  private readonly met: Int32Array;
  private count = 0;
  /** Each one's place in the order of elimination, and the unknown at each place. */
  private readonly ranks: Int32Array;
  private readonly ranked: Int32Array;
  /** The last front to have listed each unknown. */
  private readonly listedBy: Int32Array;

  constructor(
    private readonly pattern: ElementPattern,
    private readonly fronts: Front[],
  ) {
    this.parents = Int32Array.from(fronts, (front) => front.parent?.index ?? NOWHERE);
    this.owners = new Int32Array(pattern.unknowns).fill(NOWHERE);
    this.met = new Int32Array(pattern.unknowns);
    this.ranks = new Int32Array(pattern.unknowns);
    this.ranked = new Int32Array(pattern.unknowns);
    this.listedBy = new Int32Array(pattern.unknowns);
  }

  ownerOf(unknown: number): Front | undefined {
    return this.owners[unknown] === NOWHERE ? undefined : this.fronts[this.owners[unknown]];
  }

  /** The leaves of edited elements must be reshaped, and so must the owners of the unknowns that they have gained. */
  update(): void {
    this.count = 0;
    this.findOwners();
    const sinking = this.met.subarray(0, this.count).filter((unknown) => !this.fronts[this.owners[unknown]].reshaped);
    for (const unknown of sinking) lowestHolder(this.fronts[this.owners[unknown]], unknown).reshape();
    if (sinking.length > 0) this.findOwners();
    for (const unknown of this.pattern.kept ?? []) this.owners[unknown] = this.fronts.length;
    const pivotCounts = this.rank();
    for (const front of this.fronts) {
      if (!front.reshaped) continue;
      front.unknowns = this.list(front);
      front.pivots = pivotCounts[front.index];
      front.reshaped = false;
    }
  }

  private findOwners(): void {
    const { owners, met, fronts } = this;
    const { offsets, indices } = this.pattern;
    for (let i = 0; i < this.count; i++) owners[met[i]] = NOWHERE;
    for (const { reshaped, unknowns, pivots } of fronts)
      if (reshaped) for (let i = 0; i < pivots; i++) owners[unknowns[i]] = NOWHERE;
    this.count = 0;
    for (const { index, reshaped, parent, elements, unknowns, pivots } of fronts) {
      if (reshaped) for (const element of elements) this.meet(index, indices, offsets[element], offsets[element + 1]);
      else if (parent?.reshaped) this.meet(index, unknowns, pivots, unknowns.length);
    }
  }

  /** Fronts come children first, so an ancestor of an earlier front is above this one once its index is no less. */
  private meet(front: number, unknowns: Int32Array, start: number, end: number): void {
    const { owners, parents, met } = this;
    for (let k = start; k < end; k++) {
      const unknown = unknowns[k];
      if (unknown < 0) continue;
      if (owners[unknown] === NOWHERE) {
        owners[unknown] = front;
        met[this.count++] = unknown;
      }
      while (owners[unknown] < front) owners[unknown] = parents[owners[unknown]];
    }
  }

  /** A stable counting sort by owner, where the outside is the last. Returns each front's number of pivots. */
  private rank(): Int32Array {
    const { owners, met, count, ranks, ranked, listedBy } = this;
    const pivotCounts = new Int32Array(this.fronts.length + 1);
    for (let i = 0; i < count; i++) pivotCounts[owners[met[i]]]++;
    const next = new Int32Array(pivotCounts.length);
    for (let front = 1; front < next.length; front++) next[front] = next[front - 1] + pivotCounts[front - 1];
    for (let i = 0; i < count; i++) {
      const unknown = met[i];
      ranks[unknown] = next[owners[unknown]]++;
      ranked[ranks[unknown]] = unknown;
      listedBy[unknown] = NOWHERE;
    }
    return pivotCounts;
  }

  /** In the order of elimination, a child's boundary falls into a few long runs of its parent's unknowns. */
  private list({ index, elements, children }: Front): Int32Array {
    const { offsets, indices } = this.pattern;
    let count = 0;
    for (const element of elements) count = this.collect(index, count, indices, offsets[element], offsets[element + 1]);
    for (const { unknowns, pivots } of children) count = this.collect(index, count, unknowns, pivots, unknowns.length);
    const unknowns = this.met.slice(0, count).sort();
    for (let i = 0; i < count; i++) unknowns[i] = this.ranked[unknowns[i]];
    return unknowns;
  }

  /** Appends the ranks of the front's new unknowns to the `count` in `met`, which is free once they are ranked. */
  private collect(front: number, count: number, unknowns: Int32Array, start: number, end: number): number {
    const { listedBy, ranks, met } = this;
    for (let k = start; k < end; k++) {
      const unknown = unknowns[k];
      if (unknown < 0 || listedBy[unknown] === front) continue;
      listedBy[unknown] = front;
      met[count++] = ranks[unknown];
    }
    return count;
  }
}

/** The new owner of an unknown on the front's boundary that nothing outside the front touches any more. */
function lowestHolder(front: Front, unknown: number): Front {
  const holders = front.children.filter((child) => child.unknowns.includes(unknown));
  return holders.length === 1 ? lowestHolder(holders[0], unknown) : front;
}
