import { add, constant, multiply, one, sum, zero, type Expression } from './expression.js';
import { FormulaError } from './syntax.js';

/** A scalar, a vector, or a matrix as a list of its rows. */
export type Tensor = Expression | Tensor[];

const shapeOf = (a: Tensor): string => (Array.isArray(a) ? (Array.isArray(a[0]) ? 'matrix' : 'vector') : 'scalar');

export function asScalar(a: Tensor): Expression {
  if (Array.isArray(a)) throw new FormulaError(`a scalar is needed here, not a ${shapeOf(a)}.`);
  return a;
}

export function asList(a: Tensor): Tensor[] {
  if (!Array.isArray(a)) throw new FormulaError('a vector or matrix is needed here, not a scalar.');
  return a;
}

export function map(a: Tensor, f: (entry: Expression) => Expression): Tensor {
  return Array.isArray(a) ? a.map((part) => map(part, f)) : f(a);
}

export function zip(a: Tensor, b: Tensor, f: (a: Expression, b: Expression) => Expression): Tensor {
  if (!Array.isArray(a) && !Array.isArray(b)) return f(a, b);
  if (!Array.isArray(a) || !Array.isArray(b) || shapeOf(a) !== shapeOf(b) || a.length !== b.length)
    throw new FormulaError(`a ${shapeOf(a)} and a ${shapeOf(b)} of another shape do not go together.`);
  return a.map((part, i) => zip(part, b[i], f));
}

/** The sum of the products of all entries. */
export function inner(a: Tensor, b: Tensor): Expression {
  return sum([zip(a, b, multiply)].flat(2) as Expression[]);
}

/** Scaling, or a matrix applied to a vector or a matrix. */
export function product(a: Tensor, b: Tensor): Tensor {
  if (!Array.isArray(a)) return map(b, (entry) => multiply(a, entry));
  if (!Array.isArray(b)) return product(b, a);
  if (shapeOf(a) === 'vector') throw new FormulaError('a vector cannot stand on the left of *: use dot(a, b).');
  return a.map((row) => (shapeOf(b) === 'vector' ? inner(row, b) : product(transpose(b), row)));
}

export function transpose(a: Tensor): Tensor[] {
  const rows = asList(a).map(asList);
  return rows[0].map((_, j) => rows.map((row) => row[j]));
}

export const trace = (a: Tensor): Expression => sum(asList(a).map((row, i) => asScalar(asList(row)[i])));
export const sym = (a: Tensor): Tensor => product(constant(0.5), zip(a, transpose(a), add));

export function identity(size: number): Expression[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? one : zero)));
}
