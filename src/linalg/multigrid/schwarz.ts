import { CellMatrices } from './cell-matrices.js';
import type { Inverse, LaneGroup, Level } from './level.js';
import { LANES, type Lanes } from './workspace.js';

interface Block {
  cell: number;
  lanes: number[];
  /** The cell's own numbers of the nodes that are held at zero. */
  fixed: number[];
}

/** The nodes that a cell shares with a neighbour, as each of the two numbers them. */
interface Overlap {
  neighbour: number;
  here: Uint16Array;
  there: Uint16Array;
}

/**
 * Additive Schwarz: the assembled operator is solved exactly on the nodes of each cell, and the results are
 * averaged where cells meet. Dense solves cope with thin cells, convection and a mass matrix of high degree alike.
 * Since no cell comes before another, the smoother has every symmetry of the mesh.
 */
export class Schwarz implements Inverse {
  private readonly blocks: Block[];
  private readonly overlaps: Overlap[][];
  private readonly inverses: CellMatrices;

  constructor(
    private readonly operator: CellMatrices,
    groups: LaneGroup[],
  ) {
    const { level } = operator;
    this.blocks = Array.from({ length: level.cells }, (_, cell) => blocksOf(level, cell, groups)).flat();
    this.overlaps = overlapsOf(level);
    const cells = this.blocks.map(({ cell }) => cell);
    this.inverses = new CellMatrices(level, cells);
    const masks = this.inverses.masks.fill(0);
    this.blocks.forEach(({ lanes }, block) => lanes.forEach((lane) => (masks[LANES * block + lane] = 1)));
  }

  renew(): void {
    const { blocks, inverses } = this;
    blocks.forEach((block, index) => this.assembleBlock(block, inverses.block(index)));
    inverses.invertBlocks();
    blocks.forEach(({ fixed }, index) => {
      const inverse = inverses.block(index);
      for (const i of fixed) inverse[i * inverses.stride + i] = 0;
    });
  }

  solve(residual: Lanes, out: Lanes): void {
    const { workspace, shares } = this.operator.level;
    this.inverses.apply(residual, out);
    workspace.combine(out, null, 1, shares, out);
  }

  private assembleBlock({ cell, fixed }: Block, out: Float32Array): void {
    const { stride, level } = this.operator;
    out.set(this.operator.block(cell));
    for (const { neighbour, here, there } of this.overlaps[cell]) {
      const other = this.operator.block(neighbour);
      for (let i = 0; i < here.length; i++) {
        for (let j = 0; j < here.length; j++) out[here[i] * stride + here[j]] += other[there[i] * stride + there[j]];
      }
    }
    for (const i of fixed) {
      for (let j = 0; j < level.size; j++) out[i * stride + j] = out[j * stride + i] = 0;
      out[i * stride + i] = 1;
    }
  }
}

/** Groups that fix the same nodes of a cell share one block. */
function blocksOf(level: Level, cell: number, groups: LaneGroup[]): Block[] {
  const nodes = level.nodesOf(cell);
  const blocks = new Map<string, Block>();
  for (const { lanes, fixedOn } of groups) {
    const fixed = [...nodes.keys()].filter((i) => level.boundaries[nodes[i]] & fixedOn);
    blocks.set(String(fixed), { cell, fixed, lanes: [...(blocks.get(String(fixed))?.lanes ?? []), ...lanes] });
  }
  return [...blocks.values()];
}

function overlapsOf(level: Level): Overlap[][] {
  const { cellNodes, size } = level;
  const entriesAt = Array.from({ length: level.nodes }, (): number[] => []);
  cellNodes.forEach((node, entry) => entriesAt[node].push(entry));
  return Array.from({ length: level.cells }, (_, cell) => {
    const shared = new Map<number, [number[], number[]]>();
    level.nodesOf(cell).forEach((node, i) => {
      for (const entry of entriesAt[node]) {
        const neighbour = Math.floor(entry / size);
        if (neighbour === cell) continue;
        const [here, there] = shared.get(neighbour) ?? shared.set(neighbour, [[], []]).get(neighbour)!;
        here.push(i);
        there.push(entry % size);
      }
    });
    return [...shared].map(([neighbour, [here, there]]) => ({
      neighbour,
      here: Uint16Array.from(here),
      there: Uint16Array.from(there),
    }));
  });
}
