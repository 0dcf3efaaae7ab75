import { LANES, type Lanes, type Workspace } from './workspace.js';

/** The nodes of a tensor-product space on hexahedra, first coordinate fastest within each cell. */
export interface Numbering {
  nodes: number;
  cellNodes: Int32Array;
  /** Nodes along an edge of a cell. */
  side: number;
  /** For each node, a bit for each boundary that it lies on. */
  boundaries: Uint8Array;
}

/** Lanes that are held at zero on the same boundaries. */
export interface LaneGroup {
  lanes: number[];
  fixedOn: number;
}

/** An approximate inverse of cell matrices. It ignores the residual where a lane is fixed, and gives zero there. */
export interface Inverse {
  /** Follows a change of the matrices. */
  renew(): void;
  solve(residual: Lanes, out: Lanes): void;
}

/** One space of a multigrid hierarchy, in a workspace. */
export class Level implements Numbering {
  readonly nodes: number;
  readonly cellNodes: Int32Array;
  readonly side: number;
  readonly boundaries: Uint8Array;
  readonly cells: number;
  /** Nodes in a cell. */
  readonly size: number;
  /** For each node, one over the number of cells that it is in. */
  readonly shares: Lanes;

  constructor(
    readonly workspace: Workspace,
    { nodes, cellNodes, side, boundaries }: Numbering,
  ) {
    this.nodes = nodes;
    this.cellNodes = workspace.integersOf(cellNodes);
    this.side = side;
    this.boundaries = boundaries;
    this.size = side ** 3;
    this.cells = cellNodes.length / this.size;
    const counts = new Int32Array(nodes);
    for (const node of cellNodes) counts[node]++;
    this.shares = this.vector();
    counts.forEach((count, node) => this.shares.fill(1 / count, LANES * node, LANES * (node + 1)));
  }

  vector(): Lanes {
    return this.workspace.lanes(this.nodes);
  }

  nodesOf(cell: number): Int32Array {
    return this.cellNodes.subarray(cell * this.size, (cell + 1) * this.size);
  }
}

/** Interpolation from one level to another of higher degree on the same cells, and its transpose. */
export class Transfer {
  private readonly up: Float32Array;
  private readonly down: Float32Array;
  private readonly shared: Lanes;

  /** `line` has a row per fine node of an edge, with the values there of the coarse functions. */
  constructor(
    private readonly coarse: Level,
    private readonly fine: Level,
    line: number[][],
  ) {
    this.up = fine.workspace.floatsOf(line.flat());
    this.down = fine.workspace.floatsOf(transpose(line).flat());
    this.shared = fine.vector();
  }

  prolong(x: Lanes, out: Lanes): void {
    interpolate(this.coarse, this.fine, this.up, x, out);
    this.fine.workspace.combine(out, null, 1, this.fine.shares, out);
  }

  restrict(residual: Lanes, out: Lanes): void {
    this.fine.workspace.combine(this.shared, null, 1, this.fine.shares, residual);
    interpolate(this.fine, this.coarse, this.down, this.shared, out);
  }
}

export function transpose(rows: number[][]): number[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

function interpolate(from: Level, to: Level, line: Float32Array, x: Lanes, out: Lanes): void {
  from.workspace.assemble(
    'interpolateCells',
    from.cells,
    [from.side, to.side, line, from.cellNodes, x],
    to.cellNodes,
    out,
  );
}
