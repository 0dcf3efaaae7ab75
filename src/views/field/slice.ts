import type { CellBlock, FieldFrame } from '../../methods/frame.js';
import type { Range } from '../format.js';
import { basisAt, cellsWithin, positionOf, evaluator, lattice, referencePoints, scalar } from './cells.js';
import { fieldOf } from './derived.js';

/** The plane where coordinate number `axis` equals `position`. */
export interface Plane {
  axis: number;
  position: number;
}

/** A plane's cut through a frame of hexahedra, in the other two coordinates. */
export interface Slice {
  frame: FieldFrame;
  /** Where the plane meets the faces of cells: x₀, y₀, x₁, y₁. */
  meshLines: number[][];
}

/** A point of the cut: its coordinates and field values, and as bits the faces of its cell that it lies on. */
interface Vertex {
  values: number[];
  faces: number;
}

/** The six tetrahedra of a cube, whose corner x + 2y + 4z has that number. */
const CUBE = [
  [0, 1, 3, 7],
  [0, 3, 2, 7],
  [0, 2, 6, 7],
  [0, 6, 4, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
];

export function slice(frame: FieldFrame, plane: Plane, names: string[]): Slice {
  // Meshes have faces in their planes of symmetry, which a cut just beside them meets once.
  const position = plane.position + 1e-4 * frame.ball.radius;
  const polygons = frame.blocks.flatMap((block) => cutBlock(frame, block, { ...plane, position }, names));
  const [u, v] = [0, 1, 2].filter((axis) => axis !== plane.axis);
  const vertices = polygons.flatMap(([a, b, c, d]) => (d ? [a, b, c, a, c, d] : [a, b, c]));
  const { centre, radius } = frame.ball;
  const sectionRadius = Math.sqrt(Math.max(0, radius ** 2 - (centre[plane.axis] - position) ** 2));
  const pointData = names.map((name, index) => [
    name,
    { unit: fieldOf(frame, name).unit, values: Float32Array.from(vertices, ({ values }) => values[3 + index]) },
  ]);
  return {
    frame: {
      time: frame.time,
      dimension: 2,
      ball: { centre: [centre[u], centre[v]], radius: sectionRadius, rigid: true },
      points: Float32Array.from(vertices.flatMap(({ values }) => [values[u], values[v]])),
      pointData: Object.fromEntries(pointData),
      blocks: [
        { region: 'fluid', shape: 'triangle', degree: 1, connectivity: Int32Array.from(vertices.keys()), marks: {} },
      ],
    },
    meshLines: polygons.flatMap((polygon) =>
      polygon
        .map((from, corner) => [from, polygon[(corner + 1) % polygon.length]])
        .filter(([from, to]) => from.faces & to.faces)
        .map((ends) => ends.flatMap(({ values }) => [values[u], values[v]])),
    ),
  };
}

/** Marching tetrahedra, on cells that are subdivided enough to follow their curvature. */
function cutBlock(frame: FieldFrame, block: CellBlock, { axis, position }: Plane, names: string[]): Vertex[][] {
  const cells = cellsWithin(
    frame,
    block,
    [0, 1, 2].map((other): Range => (other === axis ? [position, position] : [-Infinity, Infinity])),
  );
  const parts = Math.max(block.degree, Math.min(3 * block.degree, Math.floor(Math.sqrt(12_000 / cells.length))));
  const pieces = { shape: block.shape, degree: parts };
  const components = [...positionOf(frame), ...names.map((name) => scalar(fieldOf(frame, name).values))];
  const evaluate = evaluator(block, basisAt(block, referencePoints(pieces)), components);
  const faces = lattice(pieces).map((node) =>
    node.reduce(
      (bits, index, direction) => bits | ((Number(index === 0) + 2 * Number(index === parts)) << (2 * direction)),
      0,
    ),
  );
  const tetrahedra = tetrahedraOf(parts);
  return cells.flatMap((cell) => {
    const samples = evaluate(cell);
    const heights = samples[axis];
    const isBelow = (node: number): boolean => heights[node] < position;
    const crossing = (from: number, to: number): Vertex => {
      const share = (position - heights[from]) / (heights[to] - heights[from]);
      return {
        values: samples.map((sample) => sample[from] + share * (sample[to] - sample[from])),
        faces: faces[from] & faces[to],
      };
    };
    return tetrahedra
      .filter(([a, b, c, d]) => isBelow(a) !== isBelow(b) || isBelow(a) !== isBelow(c) || isBelow(a) !== isBelow(d))
      .map((nodes) => {
        const above = nodes.filter((node) => !isBelow(node));
        const [a, b, c, d] = nodes.filter(isBelow).flatMap((from) => above.map((to) => crossing(from, to)));
        return d ? [a, b, d, c] : [a, b, c];
      });
  });
}

/** Those of a cube whose edges have so many parts, by the numbers of its nodes. */
export function tetrahedraOf(parts: number): number[][] {
  const side = parts + 1;
  return lattice({ shape: 'hexahedron', degree: parts - 1 }).flatMap(([i, j, k]) =>
    CUBE.map((corners) => corners.map((c) => i + (c & 1) + side * (j + ((c >> 1) & 1) + side * (k + (c >> 2))))),
  );
}
