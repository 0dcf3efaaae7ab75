import { InputError } from '../errors.js';
import { add, apply, constant, divide, isZero, multiply, negate, one, power, select } from './expression.js';
import { subexpressions, subtract, sum, zero, type Expression } from './expression.js';

/** The chain rule: `change` times the derivative of a node by one of its operands. */
function chain(node: Expression, operand: number, change: Expression): Expression {
  if (isZero(change)) return zero;
  const [a, b] = node.operands;
  const times = (slope: Expression): Expression => multiply(slope, change);
  const where = (condition: Expression, holds: boolean): Expression =>
    holds ? select(condition, change, zero) : select(condition, zero, change);
  // A root's slope is infinite at zero, where a clipped argument such as max(x, 0) does not change.
  const unlessStill = (slope: Expression): Expression =>
    select(apply('less', zero, apply('abs', change)), times(slope), zero);
  switch (node.kind) {
    case 'add':
      return change;
    case 'subtract':
      return operand === 0 ? change : negate(change);
    case 'negate':
      return negate(change);
    case 'multiply':
      return times(operand === 0 ? b : a);
    case 'reciprocal':
      return negate(times(multiply(node, node)));
    case 'power':
      return unlessStill(operand === 0 ? multiply(b, power(a, subtract(b, one))) : multiply(node, apply('log', a)));
    case 'sqrt':
      return unlessStill(divide(constant(0.5), node));
    case 'abs':
      return select(apply('less', a, zero), negate(change), change);
    case 'min':
      return where(apply('less', a, b), operand === 0);
    case 'max':
      return where(apply('less', b, a), operand === 0);
    case 'select':
      return operand === 0 ? zero : where(a, operand === 1);
    case 'exp':
      return times(node);
    case 'log':
      return divide(change, a);
    case 'sin':
      return times(apply('cos', a));
    case 'cos':
      return negate(times(apply('sin', a)));
    case 'tanh':
      return times(subtract(one, multiply(node, node)));
    case 'call':
      throw new InputError('A JavaScript function cannot be differentiated. Write it as a formula.');
    default:
      return zero;
  }
}

/** Forward mode: the derivative of any expression along one direction, given that of each variable. */
export function differentiator(ofVariable: (name: string) => Expression): (node: Expression) => Expression {
  const known = new Map<Expression, Expression>();
  const derivative = (node: Expression): Expression => {
    let found = known.get(node);
    if (found) return found;
    if (node.kind === 'variable') found = ofVariable(node.name);
    else found = sum(node.operands.map((operand, i) => chain(node, i, derivative(operand))));
    known.set(node, found);
    return found;
  };
  return derivative;
}

export function partial(name: string): (node: Expression) => Expression {
  return differentiator((other) => (other === name ? one : zero));
}

/** Reverse mode: the derivatives of one expression by several variables, which share most of their work. */
export function gradient(root: Expression, names: string[]): Expression[] {
  const slopes = new Map(names.map((name) => [name, zero]));
  const nodes = subexpressions([root]);
  const active = new Set<Expression>();
  for (const node of nodes) {
    if (node.kind === 'variable' ? slopes.has(node.name) : node.operands.some((a) => active.has(a))) active.add(node);
  }
  const adjoints = new Map([[root, one]]);
  for (const node of [...active].reverse()) {
    const adjoint = adjoints.get(node) ?? zero;
    if (node.kind === 'variable') slopes.set(node.name, add(slopes.get(node.name)!, adjoint));
    node.operands.forEach((operand, i) => {
      if (active.has(operand)) adjoints.set(operand, add(adjoints.get(operand) ?? zero, chain(node, i, adjoint)));
    });
  }
  return [...slopes.values()];
}

/** Whether every term has exactly one of the variables as a factor. */
export function isLinear(root: Expression, names: string[]): boolean {
  const degrees = new Map<Expression, number>();
  for (const node of subexpressions([root])) {
    const operands = node.kind === 'select' ? node.operands.slice(1).filter((a) => !isZero(a)) : node.operands;
    const [first = 0, second = first] = operands.map((operand) => degrees.get(operand)!);
    if (node.kind === 'variable') degrees.set(node, Number(names.includes(node.name)));
    else if (node.kind === 'multiply') degrees.set(node, first + second);
    else if (['add', 'subtract', 'negate', 'select'].includes(node.kind))
      degrees.set(node, first === second ? first : NaN);
    else degrees.set(node, operands.every((operand) => degrees.get(operand) === 0) ? 0 : NaN);
  }
  return isZero(root) || degrees.get(root) === 1;
}
