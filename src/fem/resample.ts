import { DenseWorkspace } from '../linalg/dense.js';
import type { Field } from './space.js';

const CELLS_PER_BATCH = 32;

/** A field's values at the nodes of another space on the same cells, given those nodes' reference coordinates. */
export function resampler(
  { space: { basis, cellNodes }, offset }: Field,
  target: { cellNodes: Int32Array },
  references: number[][],
): (vector: Float64Array, out: Float32Array, start?: number, stride?: number) => void {
  const [size, points] = [basis.size, references.length];
  const workspace = new DenseWorkspace(size * points + CELLS_PER_BATCH * (size + points));
  const [table, nodal, sampled] = [size * points, CELLS_PER_BATCH * size, CELLS_PER_BATCH * points].map((count) =>
    workspace.allocate(count),
  );
  const jets = new Float64Array((basis.dimension + 1) * size);
  references.forEach((reference, point) => {
    basis.evaluate(reference, jets);
    for (let node = 0; node < size; node++) table[node * points + point] = jets[node];
  });
  const targetNodes = target.cellNodes;
  return (vector, out, start = 0, stride = 1) => {
    for (let first = 0; first * size < cellNodes.length; first += CELLS_PER_BATCH) {
      const cells = Math.min(CELLS_PER_BATCH, cellNodes.length / size - first);
      for (let i = 0, from = first * size; i < cells * size; i++) nodal[i] = vector[offset + cellNodes[from + i]];
      workspace.multiply(cells, points, size, nodal, table, sampled);
      for (let i = 0, to = first * points; i < cells * points; i++)
        out[start + stride * targetNodes[to + i]] = sampled[i];
    }
  };
}
