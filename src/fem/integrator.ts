import { InputError } from '../errors.js';
import { gradient, isLinear, partial } from '../formulas/derivatives.js';
import { multiply, variablesIn, zero, type Expression } from '../formulas/expression.js';
import type { Form } from '../formulas/form.js';
import { asScalar } from '../formulas/tensors.js';
import type { Discretisation, Inputs, Parameters } from './discretisation.js';
import { LocalMatrix } from './local-matrix.js';
import { jetName, pointOf, testName } from './point.js';
import type { Quadrature } from './quadrature.js';
import { Sampler, type Kernel } from './sampler.js';

/** Integrates a weak form over cells, into residuals and local matrices. The tangent is derived from the form. */
export class Integrator {
  /** Rows of a local matrix, in the order of `localEntries`. */
  readonly localSize: number;
  private readonly sampler: Sampler;
  /** The channels of the unknown fields. */
  private readonly solved: number[];
  /** What multiplies each reference jet of the test functions. */
  private readonly fluxes: Expression[];
  private readonly fluxKernel: Kernel;
  private tangent?: { kernel: Kernel; matrix: LocalMatrix };

  constructor(discretisation: Discretisation, form: Form, parameters: Parameters = {}) {
    const { dimension } = discretisation.rule;
    const fields = Object.values(discretisation.unknown).flatMap(({ components }) => components);
    const { scope, measure } = pointOf(discretisation, Object.keys(parameters));
    const integrand = multiply(measure, asScalar(form.read(scope) ?? zero));
    this.solved = fields.map((_, i) => dimension + i);
    this.localSize = fields.reduce((sum, { space }) => sum + space.basis.size, 0);

    const width = fields.length * (dimension + 1);
    const needs = {
      solved: this.solved,
      results: width,
      spare: LocalMatrix.doubles(discretisation, width, this.localSize),
    };
    this.sampler = new Sampler(discretisation, variablesIn([integrand]), parameters, needs);
    const tests = this.jets(testName);
    if (!isLinear(integrand, tests))
      throw new InputError('Each term of a weak form must have one test function as a factor.');
    this.fluxes = gradient(integrand, tests);
    this.fluxKernel = this.sampler.compile(this.fluxes);
  }

  /** Switches to another rule of the same kind, such as that of one cut cell. */
  useRule(rule: Quadrature): void {
    this.sampler.useRule(rule);
  }

  /** Adds the residual over the cells to `out`, which is laid out like the unknown vector. A folded cell gives NaN. */
  addResidual(inputs: Inputs, cells: ArrayLike<number>, out: Float64Array): void {
    const { sampler } = this;
    for (let first = 0; first < cells.length; first += sampler.cellsPerBatch) {
      const batch = sampler.sample(inputs, cells, first);
      this.fluxKernel(sampler.results);
      sampler.test(this.solved, out, batch);
    }
  }

  /** Overwrites `out` with the Jacobian on one cell, row after row. */
  matrix(inputs: Inputs, cell: number, out: Float64Array): void {
    const { kernel, matrix } = (this.tangent ??= this.deriveTangent());
    this.sampler.sample(inputs, [cell], 0);
    kernel(matrix.tangents);
    matrix.contract(out);
  }

  private deriveTangent(): { kernel: Kernel; matrix: LocalMatrix } {
    const columns = this.jets(jetName).map(partial);
    const entries = this.fluxes.flatMap((flux) => columns.map((derivative) => derivative(flux)));
    return {
      kernel: this.sampler.compile(entries),
      matrix: new LocalMatrix(this.sampler, this.solved, this.localSize),
    };
  }

  private jets(nameOf: (channel: number, entry: number) => string): string[] {
    return this.solved.flatMap((k) =>
      Array.from({ length: this.sampler.tables[k]!.jet }, (_, entry) => nameOf(k, entry)),
    );
  }
}
