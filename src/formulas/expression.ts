// Scalar expressions. The builders fold constants and drop known zeros, so a sparse tensor costs only its entries.

/** What each operator computes. Comparisons give 1 or 0. */
export const arithmetic = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  negate: (a: number): number => -a,
  reciprocal: (a: number): number => 1 / a,
  less: (a: number, b: number): number => Number(a < b),
  select: (condition: number, a: number, b: number): number => (condition ? a : b),
  power: Math.pow,
  sqrt: Math.sqrt,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
};

export type Operator = keyof typeof arithmetic;
export type HostFunction = (...values: number[]) => number;

export type Expression = { readonly operands: readonly Expression[] } & (
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'call'; readonly callee: HostFunction }
  | { readonly kind: Operator }
);

export const constant = (value: number): Expression => ({ kind: 'constant', value, operands: [] });
export const variable = (name: string): Expression => ({ kind: 'variable', name, operands: [] });
export const call = (callee: HostFunction, operands: Expression[]): Expression => ({ kind: 'call', callee, operands });
export const [zero, one]: Expression[] = [constant(0), constant(1)];

const valueOf = (a: Expression): number | undefined => (a.kind === 'constant' ? a.value : undefined);
export const isZero = (a: Expression): boolean => valueOf(a) === 0;

export function apply(kind: Operator, ...operands: Expression[]): Expression {
  if (operands.some((operand) => operand.kind !== 'constant')) return { kind, operands };
  return constant((arithmetic[kind] as HostFunction)(...operands.map((operand) => valueOf(operand)!)));
}

export function add(a: Expression, b: Expression): Expression {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  if (b.kind === 'negate') return apply('subtract', a, b.operands[0]);
  return a.kind === 'negate' ? apply('subtract', b, a.operands[0]) : apply('add', a, b);
}

export const negate = (a: Expression): Expression =>
  a === zero ? a : a.kind === 'negate' ? a.operands[0] : apply('negate', a);
export const subtract = (a: Expression, b: Expression): Expression => add(a, negate(b));
export const sum = (terms: Expression[]): Expression => terms.reduce(add, zero);

export function multiply(a: Expression, b: Expression): Expression {
  // The entries that a tensor lacks stay absent even beside an infinite constant; a typed 0 is a number like any other.
  if (a === zero || b === zero) return zero;
  if (b.kind === 'constant') {
    if (a.kind === 'constant') return apply('multiply', a, b);
    [a, b] = [b, a];
  }
  if (isZero(a)) return zero;
  if (valueOf(a) === 1) return b;
  if (valueOf(a) === -1) return negate(b);
  // Signs move outward, where a sum absorbs them.
  if (a.kind === 'negate') return negate(multiply(a.operands[0], b));
  return b.kind === 'negate' ? negate(multiply(a, b.operands[0])) : apply('multiply', a, b);
}

/** Quotients with one denominator then share its division. */
export const divide = (a: Expression, b: Expression): Expression => multiply(a, apply('reciprocal', b));

/** Small whole and half powers become products and a root, which are fast and round alike on every machine. */
export function power(base: Expression, exponent: Expression): Expression {
  const n = valueOf(exponent);
  if (n === undefined || !Number.isInteger(2 * n) || Math.abs(n) > 16) return apply('power', base, exponent);
  if (n < 0) return divide(one, power(base, constant(-n)));
  if (n < 1) return n === 0 ? one : apply('sqrt', base);
  return multiply(base, power(base, constant(n - 1)));
}

export function select(condition: Expression, a: Expression, b: Expression): Expression {
  if (condition.kind === 'constant') return condition.value ? a : b;
  return isZero(a) && isZero(b) ? zero : apply('select', condition, a, b);
}

/** Every expression that the roots are built from, each once, operands first. */
export function subexpressions(roots: readonly Expression[]): Expression[] {
  const found = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (found.has(node)) return;
    node.operands.forEach(visit);
    found.add(node);
  };
  roots.forEach(visit);
  return [...found];
}

export function variablesIn(roots: readonly Expression[]): Set<string> {
  return new Set(subexpressions(roots).flatMap((node) => (node.kind === 'variable' ? [node.name] : [])));
}

/** The roots with some of their variables replaced. */
export function substitute(roots: readonly Expression[], replacements: Map<string, Expression>): Expression[] {
  const rebuilt = new Map<Expression, Expression>();
  for (const node of subexpressions(roots)) {
    const replacement = node.kind === 'variable' ? replacements.get(node.name) : undefined;
    rebuilt.set(node, replacement ?? { ...node, operands: node.operands.map((operand) => rebuilt.get(operand)!) });
  }
  return roots.map((root) => rebuilt.get(root)!);
}
