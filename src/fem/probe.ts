import { variablesIn } from '../formulas/expression.js';
import type { Form } from '../formulas/form.js';
import { asScalar, type Tensor } from '../formulas/tensors.js';
import { sampledFor, type CellScheme } from './cell-scheme.js';
import type { Discretisation, Inputs, Parameters } from './discretisation.js';
import { pointOf } from './point.js';
import type { Quadrature } from './quadrature.js';
import { schemeFor } from './schemes.js';

const CELLS_PER_BATCH = 16;

/** Evaluates scalars that a form defines, such as an energy density or a squared error, at the quadrature points. */
export class Probe<Name extends string> {
  private readonly scheme: CellScheme;
  /** Of the values at a batch of points: for each pair of them the measures, and then each name's. */
  private readonly address: number;
  private readonly stride: number;

  constructor(
    private readonly discretisation: Discretisation,
    definitions: Form,
    private readonly names: Name[],
    parameters: Parameters = {},
  ) {
    const { scope, measure } = pointOf(discretisation, Object.keys(parameters));
    definitions.read(scope);
    const results = [measure, ...names.map((name) => asScalar(scope.get(name) as Tensor))];
    this.scheme = schemeFor(discretisation, sampledFor(discretisation, variablesIn(results), false), parameters);
    this.address = this.scheme.defineValues(results, CELLS_PER_BATCH);
    this.stride = 2 * results.length;
  }

  /** Adds to `totals`, if that is given. Triangles may have a rule each. */
  integrals(
    inputs: Inputs,
    cells: ArrayLike<number>,
    totals?: Record<Name, number>,
    rules?: Quadrature[],
  ): Record<Name, number> {
    const { names, stride } = this;
    const sums = totals ?? (Object.fromEntries(names.map((name) => [name, 0])) as Record<Name, number>);
    for (const batch of this.batches(inputs, cells, rules)) {
      names.forEach((name, row) => {
        let sum = 0;
        for (let i = 0, at = 2 * row + 2; i < batch.length; i += stride, at += stride)
          sum += batch[i] * batch[at] + batch[i + 1] * batch[at + 1];
        sums[name] += sum;
      });
    }
    return sums;
  }

  /** The values at all points, in no particular order and some of them twice. */
  values(inputs: Inputs, cells: ArrayLike<number>): Record<Name, number[]> {
    const { names, stride } = this;
    const lists = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
    for (const batch of this.batches(inputs, cells)) {
      names.forEach((name, row) => lists[name].push(...batch.filter((_, i) => (i % stride) >> 1 === row + 1)));
    }
    return lists;
  }

  private *batches(inputs: Inputs, cells: ArrayLike<number>, rules?: Quadrature[]): Generator<Float64Array> {
    const { scheme, address, stride } = this;
    scheme.kernel.load(inputs, cells);
    for (let first = 0, most = rules ? 1 : CELLS_PER_BATCH; first < cells.length; first += most) {
      const count = Math.min(most, cells.length - first);
      scheme.useRule(rules?.[first] ?? this.discretisation.rule);
      scheme.kernel.run(first, count);
      yield scheme.kernel.doubles.subarray(address / 8, address / 8 + stride * scheme.pairsIn(count));
    }
  }
}
