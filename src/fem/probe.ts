import { variablesIn } from '../formulas/expression.js';
import type { Form } from '../formulas/form.js';
import { asScalar, type Tensor } from '../formulas/tensors.js';
import type { Discretisation, Inputs, Parameters } from './discretisation.js';
import { pointOf } from './point.js';
import type { Quadrature } from './quadrature.js';
import { Sampler, type Kernel } from './sampler.js';

/** Evaluates scalars that a form defines, such as an energy density or a squared error, at the quadrature points. */
export class Probe<Name extends string> {
  private readonly sampler: Sampler;
  private readonly kernel: Kernel;

  constructor(
    discretisation: Discretisation,
    definitions: Form,
    private readonly names: Name[],
    parameters: Parameters = {},
  ) {
    const { scope, measure } = pointOf(discretisation, Object.keys(parameters));
    definitions.read(scope);
    const results = [measure, ...names.map((name) => asScalar(scope.get(name) as Tensor))];
    this.sampler = new Sampler(discretisation, variablesIn(results), parameters, { results: results.length });
    this.kernel = this.sampler.compile(results);
  }

  useRule(rule: Quadrature): void {
    this.sampler.useRule(rule);
  }

  /** Adds to `totals`, if that is given. */
  integrals(inputs: Inputs, cells: ArrayLike<number>, totals?: Record<Name, number>): Record<Name, number> {
    const sums = totals ?? (Object.fromEntries(this.names.map((name) => [name, 0])) as Record<Name, number>);
    const { results } = this.sampler;
    this.eachRow(inputs, cells, (name, start, count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += results[i] * results[start + i];
      sums[name] += sum;
    });
    return sums;
  }

  /** The values at all points, in no particular order. */
  values(inputs: Inputs, cells: ArrayLike<number>): Record<Name, number[]> {
    const lists = Object.fromEntries(this.names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
    this.eachRow(inputs, cells, (name, start, count) =>
      lists[name].push(...this.sampler.results.subarray(start, start + count)),
    );
    return lists;
  }

  private eachRow(
    inputs: Inputs,
    cells: ArrayLike<number>,
    visit: (name: Name, start: number, count: number) => void,
  ): void {
    const { sampler } = this;
    for (let first = 0; first < cells.length; first += sampler.cellsPerBatch) {
      const count = sampler.points * sampler.sample(inputs, cells, first).count;
      this.kernel(sampler.results);
      this.names.forEach((name, i) => visit(name, (i + 1) * count, count));
    }
  }
}
