import { TensorBasis } from './basis.js';
import { CellKernel } from './cell-kernel.js';
import type { CellScheme, Sampled } from './cell-scheme.js';
import type { Discretisation, Parameters } from './discretisation.js';
import type { TensorRule } from './quadrature.js';
import { TensorCells } from './tensor-cells.js';
import { TriangleCells } from './triangle-cells.js';

/** The scheme for a discretisation's shape of cell, with a new kernel to define. */
export function schemeFor(discretisation: Discretisation, channels: Sampled[], parameters: Parameters): CellScheme {
  const { geometry, rule, mostPoints = rule.weights.length } = discretisation;
  const kernel = new CellKernel(parameters);
  return geometry.basis instanceof TensorBasis
    ? new TensorCells(kernel, rule as TensorRule, channels)
    : new TriangleCells(kernel, mostPoints, channels);
}
