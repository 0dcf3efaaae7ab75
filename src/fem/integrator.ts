import { InputError } from '../errors.js';
import { gradient, isLinear, partial } from '../formulas/derivatives.js';
import { multiply, variablesIn, zero, type Expression } from '../formulas/expression.js';
import type { Form } from '../formulas/form.js';
import { asScalar } from '../formulas/tensors.js';
import { firstRows, isSolved, namesOf, sampledFor, type CellScheme, type Sampled } from './cell-scheme.js';
import type { Discretisation, Inputs, Parameters } from './discretisation.js';
import { pointOf, testName } from './point.js';
import type { Quadrature } from './quadrature.js';
import { schemeFor } from './schemes.js';

/** Overwrites `out` with the Jacobian on one cell, row after row. A triangle may bring a rule of its own. */
export type CellMatrix = (cell: number, out: Float64Array, rule?: Quadrature) => void;

/** Integrates a weak form over cells, into residuals and local matrices. The tangent is derived from the form. */
export class Integrator {
  /** Rows of a local matrix, in the order of `localEntries`. */
  readonly localSize: number;
  private readonly channels: Sampled[];
  private readonly solved: Sampled[];
  /** For each solved channel, what multiplies each reference jet of its test function. */
  private readonly fluxes: Expression[][];
  private forResidual?: CellScheme;
  private forMatrix?: { scheme: CellScheme; address: number };

  constructor(
    private readonly discretisation: Discretisation,
    form: Form,
    private readonly parameters: Parameters = {},
  ) {
    const { scope, measure } = pointOf(discretisation, Object.keys(parameters));
    const integrand = multiply(measure, asScalar(form.read(scope) ?? zero));
    this.channels = sampledFor(discretisation, variablesIn([integrand]), true);
    this.solved = this.channels.filter(isSolved);
    this.localSize = firstRows(this.solved).at(-1)!;
    const tests = this.solved.flatMap((channel) => namesOf(channel, testName));
    if (!isLinear(integrand, tests))
      throw new InputError('Each term of a weak form must have one test function as a factor.');
    const fluxes = gradient(integrand, tests);
    this.fluxes = this.solved.map(({ jet }) => fluxes.splice(0, jet));
  }

  /**
   * Adds the residual over the cells to `out`, which is laid out like the unknown vector. A folded cell gives NaN.
   * Triangles may have a rule each.
   */
  addResidual(inputs: Inputs, cells: ArrayLike<number>, out: Float64Array, rules?: Quadrature[]): void {
    const scheme = (this.forResidual ??= this.compileResidual());
    const { kernel } = scheme;
    kernel.load(inputs, cells, out);
    (rules ?? [this.discretisation.rule]).forEach((rule, i) => {
      scheme.useRule(rule);
      kernel.run(i, rules ? 1 : cells.length);
    });
    kernel.unload(out);
  }

  /** The local matrices at the inputs and parameters as they are now. They hold until this is called again. */
  linearise(inputs: Inputs): CellMatrix {
    const { scheme, address } = (this.forMatrix ??= this.compileMatrix());
    const { kernel } = scheme;
    kernel.load(inputs, [0]);
    const matrix = kernel.doubles.subarray(address / 8, address / 8 + this.localSize ** 2);
    return (cell, out, rule = this.discretisation.rule) => {
      scheme.useRule(rule);
      kernel.runOn(cell);
      out.set(matrix);
    };
  }

  private compileResidual(): CellScheme {
    const scheme = schemeFor(this.discretisation, this.channels, this.parameters);
    scheme.defineResidual(this.fluxes);
    return scheme;
  }

  private compileMatrix(): { scheme: CellScheme; address: number } {
    const columns = this.solved.map((channel) => namesOf(channel).map(partial));
    const tangents = this.fluxes.map((fluxes) =>
      columns.map((derivatives) => fluxes.map((flux) => derivatives.map((derivative) => derivative(flux)))),
    );
    const used = variablesIn(tangents.flat(3));
    const channels = this.channels.filter((each) => isSolved(each) || namesOf(each).some((name) => used.has(name)));
    const scheme = schemeFor(this.discretisation, channels, this.parameters);
    return { scheme, address: scheme.defineMatrix(tangents) };
  }
}

/** Local matrices that have those of a boundary's form added on the cells beside it. */
export function withBoundary(bulk: CellMatrix, boundary: CellMatrix, cells: number[]): CellMatrix {
  return (cell, out) => {
    bulk(cell, out);
    if (!cells.includes(cell)) return;
    const inside = out.slice();
    boundary(cell, out);
    inside.forEach((value, i) => (out[i] += value));
  };
}
