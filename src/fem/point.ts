// What the names in a form mean at a quadrature point, in terms of the reference jets that are sampled there.
import { InputError } from '../errors.js';
import { differentiator } from '../formulas/derivatives.js';
import { add, apply, constant, divide, multiply, negate, one, select, subtract } from '../formulas/expression.js';
import { variable, zero, type Expression } from '../formulas/expression.js';
import { tensorScope } from '../formulas/form.js';
import { callable, type Scope } from '../formulas/meaning.js';
import { asList, asScalar, identity, inner, map, product, trace, transpose } from '../formulas/tensors.js';
import type { Tensor } from '../formulas/tensors.js';
import type { Discretisation } from './discretisation.js';

/** The variable for entry 0, the value, or a reference derivative of a channel or of its test function. */
export const jetName = (channel: number, entry: number): string => `${channel}:${entry}`;
export const testName = (channel: number, entry: number): string => `test ${channel}:${entry}`;
export const WEIGHT = 'rule:weight';

export interface Point {
  scope: Scope;
  /** The volume or area that the point stands for; NaN in a cell that is inside out. */
  measure: Expression;
}

export function pointOf({ unknown, known = {}, rule }: Discretisation, parameters: string[]): Point {
  const { dimension } = rule;
  const axes = [0, 1, 2].slice(0, dimension);
  const aboutAxis = dimension === 2;
  // About an axis vectors have the components r, z and θ.
  const names = aboutAxis ? ['r', 'z', 'theta'] : ['x', 'y', 'z'];
  const vector = (entries: Tensor[]): Tensor[] => names.map((_, i) => entries[i] ?? zero);
  const x = axes.map((axis) => variable(jetName(axis, 0)));
  const jacobian = axes.map((i) => axes.map((j) => variable(jetName(i, j + 1))));
  const { determinant, inverse } = invert(jacobian);

  const slopes = axes.map((axis) =>
    differentiator((name) => {
      const [, test = '', channel, entry] = /^(test )?(\d+):(\d)$/.exec(name) ?? [];
      if (!channel) return zero;
      if (entry !== '0') throw new InputError('A form cannot hold second derivatives of a field: integrate by parts.');
      if (!test && Number(channel) < dimension) return Number(channel) === axis ? one : zero;
      const reference = axes.map((j) => variable(`${test}${channel}:${j + 1}`));
      return inner(reference, transpose(inverse)[axis]);
    }),
  );
  const grad = (f: Tensor): Tensor => {
    if (!Array.isArray(f)) return vector(slopes.map((slope) => slope(f)));
    const rows = f.map((component) => asList(grad(asScalar(component))));
    // The unit vectors turn with θ, which gives the hoop strain u_r/r.
    if (aboutAxis) [rows[0][2], rows[2][2]] = [negate(divide(asScalar(f[2]), x[0])), divide(asScalar(f[0]), x[0])];
    return rows;
  };
  // The divergence of a matrix, row by row, from  div(Aᵀ e) = e · div A + A : ∇e  for each unit vector e.
  const div = (f: Tensor): Tensor =>
    Array.isArray(asList(f)[0])
      ? identity(names.length).map((e, i) => subtract(asScalar(div(asList(f)[i])), inner(f, grad(e))))
      : trace(grad(f));

  const scope = tensorScope();
  for (const name of parameters) scope.set(name, variable(name));
  names.forEach((name, i) => scope.set(`.${name}`, i));
  scope.set('x', vector(x)).set('I', identity(names.length)).set('grad', callable(grad)).set('div', callable(div));
  if (aboutAxis) scope.set('r', x[0]).set('z', x[1]);
  // The cell's shape: its size over the reference cell's, about its thickness, and the map's rows and columns.
  scope.set('cellSize', determinant).set('thickness', divide(one, length(inverse)));
  ['Xi', 'Eta'].forEach((name, j) =>
    scope.set(`grad${name}`, vector(inverse[j])).set(`along${name}`, vector(asList(transpose(jacobian)[j]))),
  );

  let channel = dimension;
  const field = (count: number, first: number, nameOf = jetName): Tensor => {
    const components = Array.from({ length: count }, (_, i) => variable(nameOf(first + i, 0)));
    return count === 1 ? components[0] : vector(components);
  };
  for (const [name, { components, test }] of Object.entries(unknown)) {
    scope.set(name, field(components.length, channel)).set(test, field(components.length, channel, testName));
    channel += components.length;
  }
  for (const [name, components] of Object.entries(known)) {
    scope.set(name, field(components.length, channel));
    channel += components.length;
  }
  scope.set('dt', callable(timeDerivative(Object.keys(unknown), scope)));

  let size = rule.physical ? one : determinant;
  if (rule.side !== undefined) {
    const across = vector(inverse[rule.side >> 1]);
    scope.set('n', product(divide(constant(rule.side % 2 ? 1 : -1), length(across)), across));
    size = multiply(size, length(across));
  }
  if (aboutAxis) size = multiply(size, multiply(constant(2 * Math.PI), x[0]));
  return { scope, measure: select(apply('less', zero, determinant), multiply(variable(WEIGHT), size), constant(NaN)) };
}

const length = (a: Tensor): Expression => apply('sqrt', inner(a, a));

/** Backward differences of the unknown fields, and by the chain rule of any expression in their values. */
function timeDerivative(unknown: string[], scope: Scope): (f: Tensor) => Tensor {
  const rates = new Map<string, Expression>();
  const flat = (name: string): Expression[] => [scope.get(name)].flat() as Expression[];
  for (const name of unknown.filter((each) => scope.has(`${each}Past`))) {
    flat(name).forEach((value, i) => {
      if (value.kind === 'variable')
        rates.set(value.name, add(multiply(variable('rate'), value), flat(`${name}Past`)[i]));
    });
  }
  const derivative = differentiator((name) => {
    if (/:[1-3]$/.test(name) && rates.size > 0) throw new InputError('Write grad(dt(u)), not dt(grad(u)).');
    return rates.get(name) ?? zero;
  });
  return (f) => map(f, derivative);
}

function invert(a: Expression[][]): { determinant: Expression; inverse: Expression[][] } {
  const n = a.length;
  const cofactor = (i: number, j: number): Expression => {
    if (n === 2) return i === j ? a[1 - i][1 - j] : negate(a[1 - i][1 - j]);
    const at = (di: number, dj: number): Expression => a[(i + di) % 3][(j + dj) % 3];
    return subtract(multiply(at(1, 1), at(2, 2)), multiply(at(1, 2), at(2, 1)));
  };
  const cofactors = a.map((row, i) => row.map((_, j) => cofactor(i, j)));
  const determinant = inner(a[0], cofactors[0]);
  return { determinant, inverse: product(divide(one, determinant), transpose(cofactors)) as Expression[][] };
}
