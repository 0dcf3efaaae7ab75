import { equispaced, lagrangeLine } from '../../fem/basis.js';
import type { CellBlock, FieldFrame } from '../../methods/frame.js';

/**
 * ∂u_i/∂x_j at each point of a frame of hexahedra, at 9 · point + 3i + j, averaged by volume over the cells there.
 * Where cells collapse onto an axis they have no volume, and a point takes the mean of its neighbours.
 */
export function velocityGradient(frame: FieldFrame): Float64Array {
  const count = frame.points.length / 3;
  const [sums, weights] = [new Float64Array(9 * count), new Float64Array(count)];
  const blocks = frame.blocks.filter(({ region }) => region === 'fluid');
  for (const block of blocks) addBlock(frame, block, sums, weights);
  for (let i = 0; i < sums.length; i++) sums[i] /= weights[Math.floor(i / 9)] || 1;

  const neighbours = new Map<number, Set<number>>();
  for (const { connectivity, degree } of blocks) {
    const side = degree + 1;
    connectivity.forEach((point, at) => {
      if (weights[point] > 0) return;
      if (!neighbours.has(point)) neighbours.set(point, new Set());
      for (const stride of [1, side, side * side]) {
        const next = connectivity[at + (Math.floor(at / stride) % side ? -stride : stride)];
        if (weights[next] > 0) neighbours.get(point)!.add(next);
      }
    });
  }
  for (const [point, around] of neighbours)
    for (const next of around) for (let i = 0; i < 9; i++) sums[9 * point + i] += sums[9 * next + i] / around.size;
  return sums;
}

function addBlock(
  frame: FieldFrame,
  { connectivity, degree }: CellBlock,
  sums: Float64Array,
  weights: Float64Array,
): void {
  const { points, pointData } = frame;
  const velocity = ['X', 'Y', 'Z'].map((axis) => pointData[`velocity${axis}`].values);
  const line = lagrangeLine(equispaced(degree));
  const slopes = line.nodes.map((node) => {
    const jets = new Float64Array(2 * line.size);
    line.evaluate([node], jets);
    return jets.subarray(line.size);
  });
  // The derivatives of position and velocity along each of the cell's three directions.
  const [x, u, cofactors] = [0, 1, 2].map(() => new Float64Array(9));
  for (let at = 0; at < connectivity.length; at++) {
    const point = connectivity[at];
    x.fill(0);
    u.fill(0);
    for (let row = 0, stride = 1; row < 9; row += 3, stride *= line.size) {
      const place = Math.floor(at / stride) % line.size;
      for (let k = 0; k <= degree; k++) {
        const other = connectivity[at + (k - place) * stride];
        for (let i = 0; i < 3; i++) {
          x[row + i] += slopes[place][k] * (points[3 * other + i] - points[3 * point + i]);
          u[row + i] += slopes[place][k] * (velocity[i][other] - velocity[i][point]);
        }
      }
    }
    for (let k = 0; k < 9; k++) {
      const below = (k + 3 - (k % 3)) % 9;
      const last = (below + 3) % 9;
      cofactors[k] =
        x[below + ((k + 1) % 3)] * x[last + ((k + 2) % 3)] - x[below + ((k + 2) % 3)] * x[last + ((k + 1) % 3)];
    }
    const volume = x[0] * cofactors[0] + x[1] * cofactors[1] + x[2] * cofactors[2];
    weights[point] += Math.abs(volume);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        sums[9 * point + 3 * i + j] +=
          Math.sign(volume) * (u[i] * cofactors[j] + u[3 + i] * cofactors[3 + j] + u[6 + i] * cofactors[6 + j]);
    }
  }
}
