/**
 * Which entries of a nodal vector are solved for. An entry is prescribed, or free, or tied to an unknown that it
 * shares with others, as the nodes on a ball share its velocity.
 */
export class Unknowns {
  readonly count: number;
  /** The unknown behind each entry; −1 where the entry is prescribed. */
  readonly of: Int32Array;

  /** The unknowns of the `tied` groups come last, in order. */
  constructor(size: number, prescribed: Iterable<number>, tied: Iterable<number>[] = []) {
    this.of = new Int32Array(size);
    for (const group of [prescribed, ...tied]) for (const entry of group) this.of[entry] = -1;
    let count = 0;
    for (let entry = 0; entry < size; entry++) if (this.of[entry] === 0) this.of[entry] = count++;
    tied.forEach((group, index) => {
      for (const entry of group) this.of[entry] = count + index;
    });
    this.count = count + tied.length;
  }

  /** Writes the unknowns into a nodal vector, leaving its prescribed entries. */
  expand(values: Float64Array, nodal: Float64Array): void {
    const { of } = this;
    for (let entry = 0; entry < of.length; entry++) if (of[entry] >= 0) nodal[entry] = values[of[entry]];
  }

  /** The transpose of `expand`: the rows of tied entries add up, which is how a residual yields a force. */
  restrict(nodal: Float64Array, out: Float64Array): void {
    const { of } = this;
    out.fill(0);
    for (let entry = 0; entry < of.length; entry++) if (of[entry] >= 0) out[of[entry]] += nodal[entry];
  }

  /** Reads the unknowns from a nodal vector; a tied one from its group's last entry. */
  extract(nodal: Float64Array, out: Float64Array): void {
    const { of } = this;
    for (let entry = 0; entry < of.length; entry++) if (of[entry] >= 0) out[of[entry]] = nodal[entry];
  }
}
