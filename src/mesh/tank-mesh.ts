import { nodesOnSide, numberNodes, type Quadrilateral } from './quadrilaterals.js';
import type { Skeleton } from './skeleton.js';

export type Boundary = 'ball' | 'floor' | 'wall' | 'lid' | 'axis';

/** A side of a cell: 0 and 1 are ξ = 0 and 1, and 2 and 3 are η = 0 and 1. */
export interface Edge {
  cell: number;
  side: number;
}

/** A block's boundaries, at the low and high end of its first and then its second direction. */
type Sides = [Boundary?, Boundary?, Boundary?, Boundary?];

/** Cells in rows and columns. In the ring, columns are layers, and a line is one point of the box. */
interface Block {
  columns: number;
  rows: number;
  sides: Sides;
  /** Names that blocks agree on where they meet. */
  name(i: number, j: number): string;
  /** r and z of each vertex under row j. */
  line(skeleton: Skeleton, j: number): number[];
}

/** The curved quadrilaterals of a skeleton, with nodes at the given fractions along each side of a cell. */
export class TankMesh {
  readonly cells: Quadrilateral[] = [];
  readonly nodes: number;
  readonly cellNodes: Int32Array;
  readonly boundaries: Record<Boundary, number[]>;
  /** All those of the ball are of side 0, and all those of the lid of side 3. */
  readonly edges: Record<Boundary, Edge[]> = { ball: [], floor: [], wall: [], lid: [], axis: [] };
  private readonly blocks: Block[];
  /** A cell is straight lines along its first direction, one for each fraction of the second: r and z of their two ends. */
  private readonly ends: Float64Array;

  constructor(
    skeleton: Skeleton,
    private readonly fractions: number[],
  ) {
    this.blocks = blocksOf(skeleton);
    this.ends = new Float64Array(4 * fractions.length);
    const vertices = new Map<string, number>();
    const vertex = (name: string): number => vertices.get(name) ?? vertices.set(name, vertices.size).size - 1;
    this.eachCell(({ name }, i, j) => {
      this.cells.push([vertex(name(i, j)), vertex(name(i + 1, j)), vertex(name(i, j + 1)), vertex(name(i + 1, j + 1))]);
    });
    ({ nodes: this.nodes, cellNodes: this.cellNodes } = numberNodes(this.cells, fractions.length - 1));
    this.boundaries = this.findBoundaries();
  }

  /** Writes every node's r, then every node's z. */
  place(skeleton: Skeleton, out: Float64Array): void {
    const { fractions, ends } = this;
    const [ring, ...straight] = this.blocks;
    for (let sector = 0; sector < ring.rows; sector++) {
      const spokes = spokesOf(skeleton, sector, fractions);
      for (let layer = 0; layer < ring.columns; layer++) {
        for (let k = 0; k < ends.length; k++)
          ends[k] = mix(spokes[k & ~2], spokes[k | 2], skeleton.ring[layer + ((k >> 1) & 1)]);
        this.placeCell(sector * ring.columns + layer, out);
      }
    }
    let cell = ring.rows * ring.columns;
    for (const block of straight) {
      for (let j = 0, lower = block.line(skeleton, 0); j < block.rows; j++) {
        const upper = block.line(skeleton, j + 1);
        for (let i = 0; i < block.columns; i++) {
          for (let k = 0; k < ends.length; k++)
            ends[k] = mix(lower[2 * i + (k & 3)], upper[2 * i + (k & 3)], fractions[k >> 2]);
          this.placeCell(cell++, out);
        }
        lower = upper;
      }
    }
    for (const node of this.boundaries.axis) out[node] = 0;
  }

  private placeCell(cell: number, out: Float64Array): void {
    const { fractions, ends, cellNodes, nodes } = this;
    const width = fractions.length;
    for (let row = 0, at = cell * width * width; row < width; row++) {
      const r = ends[4 * row];
      const z = ends[4 * row + 1];
      const run = ends[4 * row + 2] - r;
      const rise = ends[4 * row + 3] - z;
      for (let column = 0; column < width; column++, at++) {
        const node = cellNodes[at];
        out[node] = r + run * fractions[column];
        out[nodes + node] = z + rise * fractions[column];
      }
    }
  }

  private eachCell(visit: (block: Block, i: number, j: number, cell: number) => void): void {
    let cell = 0;
    for (const block of this.blocks) {
      for (let j = 0; j < block.rows; j++) for (let i = 0; i < block.columns; i++) visit(block, i, j, cell++);
    }
  }

  private findBoundaries(): Record<Boundary, number[]> {
    const width = this.fractions.length;
    const found: Record<Boundary, number[]> = { ball: [], floor: [], wall: [], lid: [], axis: [] };
    this.eachCell(({ sides, columns, rows }, i, j, cell) => {
      const touches = [i === 0, i === columns - 1, j === 0, j === rows - 1];
      sides.forEach((boundary, side) => {
        if (!boundary || !touches[side]) return;
        this.edges[boundary].push({ cell, side });
        for (const local of nodesOnSide(width, side))
          found[boundary].push(this.cellNodes[cell * width * width + local]);
      });
    });
    for (const name of Object.keys(found) as Boundary[]) found[name] = [...new Set(found[name])];
    return found;
  }
}

function mix(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}

/** The points, each moved a share of the way to a height. */
function between(points: [number, number][], height: number, share: number): number[] {
  const line: number[] = [];
  for (const point of points) line.push(point[0], point[1] * (1 - share) + height * share);
  return line;
}

/** The lines from the ball to the box within a sector, one for each fraction: r and z of their two ends. */
function spokesOf(skeleton: Skeleton, sector: number, fractions: number[]): number[] {
  const { radius, centre } = skeleton.ball;
  const from = boxPoint(skeleton, sector);
  const to = boxPoint(skeleton, sector + 1);
  const first = Math.atan2(from[0], centre - from[1]);
  const last = Math.atan2(to[0], centre - to[1]);
  const spokes: number[] = [];
  for (const t of fractions) {
    const angle = mix(first, last, t);
    spokes.push(radius * Math.sin(angle), centre - radius * Math.cos(angle));
    spokes.push(mix(from[0], to[0], t), mix(from[1], to[1], t));
  }
  return spokes;
}

/** The box's outline, counted from the axis below the ball to the axis above it. */
function boxPoint({ below, above, side }: Skeleton, index: number): [number, number] {
  const up = index - (below.length - 1);
  if (up <= 0) return below[index];
  const [low, high] = [below[below.length - 1], above[above.length - 1]];
  return up < side.length - 1 ? [low[0], mix(low[1], high[1], side[up])] : above[above.length + side.length - 2 - up];
}

function blocksOf(skeleton: Skeleton): Block[] {
  const { below, above, side, ring, toFloor, toWall, toLid } = skeleton;
  const [under, over, beside, layers, down, out, up] = [below, above, side, ring, toFloor, toWall, toLid].map(
    (line) => line.length - 1,
  );
  const sectors = under + beside + over;
  const ringBlock: Block = {
    columns: layers,
    rows: sectors,
    sides: ['ball', undefined, 'axis', 'axis'],
    name: (i, j) => `ring ${i} ${j}`,
    line: boxPoint,
  };
  const floor: Block = {
    columns: under,
    rows: down,
    sides: ['axis', undefined, 'floor'],
    name: (i, j) => (j === down ? ringBlock.name(layers, i) : `floor ${i} ${j}`),
    line: (now, j) => between(now.below, 0, now.toFloor[down - j]),
  };
  const lid: Block = {
    columns: over,
    rows: up,
    sides: ['axis', undefined, undefined, 'lid'],
    name: (i, j) => (j === 0 ? ringBlock.name(layers, sectors - i) : `lid ${i} ${j}`),
    line: (now, j) => between(now.above, now.tank.height, now.toLid[j]),
  };
  // The outer block's inner side runs along the other three.
  const neighbour = (j: number): [Block, number, number] =>
    j < down
      ? [floor, under, j]
      : j <= down + beside
        ? [ringBlock, layers, under + j - down]
        : [lid, over, j - down - beside];
  const outer: Block = {
    columns: out,
    rows: down + beside + up,
    sides: [undefined, 'wall', 'floor', 'lid'],
    name: (i, j) => {
      const [block, column, row] = neighbour(j);
      return i === 0 ? block.name(column, row) : `outer ${i} ${j}`;
    },
    line: (now, j) => {
      const beside = neighbour(j);
      const inner = beside[0].line(now, beside[2]);
      const line: number[] = [];
      for (const share of now.toWall) line.push(mix(inner.at(-2)!, now.tank.radius, share), inner.at(-1)!);
      return line;
    },
  };
  return [ringBlock, floor, lid, outer];
}
