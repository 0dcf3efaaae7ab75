import { variable } from '../formulas/expression.js';
import { equispaced, lagrangeLine, tensorBasis } from './basis.js';
import { CellKernel } from './cell-kernel.js';
import { jetName } from './point.js';
import { tensorRule } from './quadrature.js';
import type { Field, Space } from './space.js';
import { TensorCells } from './tensor-cells.js';

/** The fields' values at equispaced nodes of a degree on the same squares or cubes: node by node, field by field. */
export function resampler(
  fields: Field[],
  { nodes, cellNodes }: Omit<Space, 'basis'>,
  degree: number,
): (vector: Float64Array) => Float32Array {
  const [{ dimension }, points] = [fields[0].space.basis, equispaced(degree)];
  const target = { nodes, cellNodes, basis: tensorBasis(lagrangeLine(points), dimension) };
  const line = { dimension: 1, points: Float64Array.from(points), weights: new Float64Array(points.length) };
  const channels = fields.map((field, index) => ({ ...field, source: 'unknown', index, jet: 1 }));
  const kernel = new CellKernel({});
  new TensorCells(kernel, tensorRule(line, dimension), channels).defineNodal(
    channels.map(({ index }) => variable(jetName(index, 0))),
    target,
  );
  const cells = Int32Array.from(Array(cellNodes.length / target.basis.size).keys());
  const out = new Float64Array(fields.length * nodes);
  return (vector) => {
    kernel.load({ coordinates: vector, unknown: vector }, cells, out);
    kernel.run(0, cells.length);
    kernel.unload(out);
    return new Float32Array(out);
  };
}
