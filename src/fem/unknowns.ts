/**
 * Which entries of a nodal vector are solved for. An entry is prescribed, or free, or tied to a leader whose value it
 * shares, as the nodes on a ball share its velocity. An unknown has its entry's number, so vectors need no renumbering.
 */
export class Unknowns {
  readonly count: number;
  /** The unknown behind each entry; −1 where the entry is prescribed. */
  readonly of: Int32Array;
  private readonly prescribed: number[] = [];
  private readonly followers: number[] = [];

  /** The leader of each of the `tied` groups is its last entry. */
  constructor(
    readonly size: number,
    prescribed: Iterable<number>,
    tied: number[][] = [],
  ) {
    const of = (this.of = Int32Array.from(Array(size).keys()));
    for (const entry of prescribed) of[entry] = -1;
    for (const group of tied) for (const entry of group) of[entry] = group.at(-1)!;
    for (let entry = 0; entry < this.size; entry++)
      if (of[entry] !== entry) (of[entry] < 0 ? this.prescribed : this.followers).push(entry);
    this.count = this.size - this.prescribed.length - this.followers.length;
  }

  /** Gives the followers their leaders' values. */
  spread(vector: Float64Array): void {
    for (const entry of this.followers) vector[entry] = vector[this.of[entry]];
  }

  /** The transpose of that: the rows of tied entries add up, which is how a residual yields a force. */
  collect(residual: Float64Array): void {
    for (const entry of this.followers) residual[this.of[entry]] += residual[entry];
    this.clear(residual);
  }

  /** Zeroes the entries that are no unknowns. */
  clear(vector: Float64Array): void {
    for (const entry of this.prescribed) vector[entry] = 0;
    for (const entry of this.followers) vector[entry] = 0;
  }
}
