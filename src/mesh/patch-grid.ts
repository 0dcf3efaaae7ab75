/** A fixed Cartesian grid of patches in the half-plane (r, z). A patch is 2 × 2 cells, and r runs fastest. */
export class PatchGrid {
  readonly columns: number;
  readonly rows: number;
  readonly patches: number;
  readonly nodesPerRow: number;
  readonly nodes: number;
  /** Nine nodes per patch. */
  readonly patchNodes: Int32Array;
  /** Where the nodes are while no interface moves them. */
  readonly nodeR: Float64Array;
  readonly nodeZ: Float64Array;
  /** Positions are mostly asked for near the last one. */
  private lastRow = 0;
  private lastColumn = 0;

  /** `r` and `z` are the lines between patches. */
  constructor(
    readonly r: Float64Array,
    readonly z: Float64Array,
  ) {
    this.columns = r.length - 1;
    this.rows = z.length - 1;
    this.patches = this.columns * this.rows;
    const width = (this.nodesPerRow = 2 * this.columns + 1);
    this.nodes = width * (2 * this.rows + 1);
    const halve = (lines: Float64Array, i: number): number => (lines[i >> 1] + lines[(i + 1) >> 1]) / 2;
    this.nodeR = new Float64Array(this.nodes).map((_, node) => halve(r, node % width));
    this.nodeZ = new Float64Array(this.nodes).map((_, node) => halve(z, Math.floor(node / width)));
    this.patchNodes = new Int32Array(9 * this.patches).map((_, k) => {
      const [patch, local] = [Math.floor(k / 9), k % 9];
      return (2 * this.rowOf(patch) + Math.floor(local / 3)) * width + 2 * this.columnOf(patch) + (local % 3);
    });
  }

  columnOf(patch: number): number {
    return patch % this.columns;
  }

  rowOf(patch: number): number {
    return Math.floor(patch / this.columns);
  }

  nodesOf(patch: number): Int32Array {
    return this.patchNodes.subarray(9 * patch, 9 * patch + 9);
  }

  cellWidth(patch: number): number {
    return (this.r[this.columnOf(patch) + 1] - this.r[this.columnOf(patch)]) / 2;
  }

  cellHeight(patch: number): number {
    return (this.z[this.rowOf(patch) + 1] - this.z[this.rowOf(patch)]) / 2;
  }

  /** The patch that holds a position, or the nearest. */
  patchAt(r: number, z: number): number {
    this.lastRow = intervalOf(this.z, z, this.lastRow);
    this.lastColumn = intervalOf(this.r, r, this.lastColumn);
    return this.lastRow * this.columns + this.lastColumn;
  }

  /** The patches that meet the cylinder of a radius between two heights. */
  patchesWithin(radius: number, bottom: number, top: number): number[] {
    const patches: number[] = [];
    const lastColumn = intervalOf(this.r, radius);
    for (let row = intervalOf(this.z, bottom), lastRow = intervalOf(this.z, top); row <= lastRow; row++) {
      for (let column = 0; column <= lastColumn; column++) patches.push(row * this.columns + column);
    }
    return patches;
  }
}

function intervalOf(lines: Float64Array, x: number, likely = 0): number {
  if (lines[likely] <= x && x < lines[likely + 1]) return likely;
  let low = 0;
  for (let high = lines.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

const MARKS_PER_PATCH = 16;

/** Lines from 0 to `length`, spaced by at most `size` at each position. Undefined if that takes more than `most`. */
export function gradedLines(length: number, size: (x: number) => number, most: number): Float64Array | undefined {
  const marks = [0];
  for (let x = 0; x < length; marks.push(x)) {
    if (marks.length > most * MARKS_PER_PATCH) return undefined;
    x += size(x) / MARKS_PER_PATCH;
  }
  const last = marks.length - 1;
  const span = last - (marks[last] - length) / (marks[last] - marks[last - 1]);
  const count = Math.max(1, Math.ceil(span / MARKS_PER_PATCH - 1e-9));
  return Float64Array.from({ length: count + 1 }, (_, line) => {
    if (line === count) return length;
    const at = (line * span) / count;
    const mark = Math.floor(at);
    return marks[mark] + (at - mark) * (marks[mark + 1] - marks[mark]);
  });
}
