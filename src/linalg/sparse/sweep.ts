import type { Hypergraph } from './hypergraph.js';

/** A cut of an ordered list of elements after the first `position`. */
export interface Cut {
  position: number;
  /** The separator's size, penalised for imbalance. Lower is better. */
  score: number;
}

/** The ratio-cut score of a separator that leaves `share` of the elements on one side. */
function cutScore(separator: number, share: number, least: number): number {
  return Math.min(share, 1 - share) < least ? Infinity : (separator + 1) / (share * (1 - share));
}

/** Measures the separator at every position of an ordering at once. */
export class Sweep {
  private readonly lastSeen: Int32Array;
  private readonly change: Int32Array;
  /** Positions count on from sweep to sweep, so `lastSeen` needs no clearing. */
  private clock = 1;
  /** The number of unknowns in the elements of the last sweep. */
  unknowns = 0;

  constructor(private readonly graph: Hypergraph) {
    this.lastSeen = new Int32Array(graph.weights.length);
    this.change = new Int32Array(graph.offsets.length);
  }

  /** Each side keeps at least the share `least` of the elements, which bounds the depth of the tree. */
  bestCut(order: Int32Array, start: number, end: number, least = 0.2): Cut {
    const count = end - start;
    this.tally(order, start, count);
    const best = { position: count >> 1, score: Infinity };
    for (let position = 1, separator = 0; position < count; position++) {
      separator += this.change[position - 1];
      const score = cutScore(separator, position / count, least);
      if (score < best.score) {
        best.score = score;
        best.position = position;
      }
    }
    return best;
  }

  /** A net is in the separator between each of its elements and the next. */
  private tally(order: Int32Array, start: number, count: number): void {
    const { offsets, nets, weights } = this.graph;
    const { lastSeen, change, clock } = this;
    let unknowns = 0;
    for (let i = 0; i < count; i++) {
      const element = order[start + i];
      let closed = 0;
      for (let k = offsets[element], end = offsets[element + 1]; k < end; k++) {
        const net = nets[k];
        const previous = lastSeen[net] - clock;
        if (previous >= 0) {
          change[previous] += weights[net];
          closed += weights[net];
        } else unknowns += weights[net];
        lastSeen[net] = clock + i;
      }
      change[i] = -closed;
    }
    this.clock += count;
    this.unknowns = unknowns;
  }
}
