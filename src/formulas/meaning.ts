// Turns syntax into tensors of expressions.
import { suggestion } from '../suggestion.js';
import { add, apply, constant, divide, negate, one, power, select, subtract, type Operator } from './expression.js';
import { FormulaError, type Syntax } from './syntax.js';
import { asList, asScalar, map, product, zip, type Tensor } from './tensors.js';

export interface Callable {
  /** The fewest and the most arguments. */
  arity: [number, number];
  call(operands: Tensor[]): Tensor;
}

/** What names stand for. A component's name, such as `.z`, stands for its index. */
export type Scope = Map<string, Tensor | Callable | number>;

export function callable(f: (...operands: Tensor[]) => Tensor): Callable {
  return { arity: [f.length, f.length], call: (operands) => f(...operands) };
}

/** The functions and constants of every formula. */
export function elementaryScope(): Scope {
  const unary = (name: Operator): [string, Callable] => [name, callable((a) => apply(name, asScalar(a)))];
  const extreme = (name: Operator): [string, Callable] => [
    name,
    { arity: [2, Infinity], call: (operands) => operands.map(asScalar).reduce((a, b) => apply(name, a, b)) },
  ];
  const functions = (['exp', 'log', 'sqrt', 'abs', 'sin', 'cos', 'tanh'] as const).map(unary);
  return new Map<string, Tensor | Callable>([['pi', constant(Math.PI)], ...functions, extreme('min'), extreme('max')]);
}

const binary = new Map<string, (a: Tensor, b: Tensor) => Tensor>([
  ['+', (a, b) => zip(a, b, add)],
  ['-', (a, b) => zip(a, b, subtract)],
  ['*', product],
  ['/', (a, b) => product(divide(one, asScalar(b)), a)],
  ['^', (a, b) => power(asScalar(a), asScalar(b))],
  ['<', (a, b) => apply('less', asScalar(a), asScalar(b))],
  ['>', (a, b) => apply('less', asScalar(b), asScalar(a))],
]);

/** Throws FormulaError. */
export function meaningOf(syntax: Syntax, scope: Scope): Tensor {
  try {
    return interpret(syntax, scope);
  } catch (error) {
    if (error instanceof FormulaError) error.at ??= syntax.at ?? firstPlace(syntax);
    throw error;
  }
}

function firstPlace(syntax: Syntax): number | undefined {
  return syntax.at ?? (syntax.type === 'BinaryExpression' ? firstPlace(syntax.right) : undefined);
}

export function unknownName(name: string, scope: Scope, at?: number): FormulaError {
  const known = [...scope.keys()].filter((key) => /^[a-z]\w*$/i.test(key));
  return new FormulaError(`unknown name ${name.slice(0, 60)}: ${suggestion(name, known)}`, at);
}

function interpret(syntax: Syntax, scope: Scope): Tensor {
  const of = (part: Syntax): Tensor => meaningOf(part, scope);
  const named = (name: string): Tensor | Callable => {
    if (!scope.has(name)) throw unknownName(name, scope);
    return scope.get(name) as Tensor | Callable;
  };
  switch (syntax.type) {
    case 'Literal':
      if (typeof syntax.value !== 'number') break;
      return constant(syntax.value);
    case 'Identifier': {
      const value = named(syntax.name);
      if ('arity' in value) throw new FormulaError(`${syntax.name} is a function: write ${syntax.name}(…).`);
      return value;
    }
    case 'UnaryExpression':
      if (syntax.operator === '+') return of(syntax.argument);
      if (syntax.operator === '-') return map(of(syntax.argument), negate);
      break;
    case 'BinaryExpression':
      if (!binary.has(syntax.operator)) throw new FormulaError(`there is no operator ${syntax.operator}.`);
      return binary.get(syntax.operator)!(of(syntax.left), of(syntax.right));
    case 'ConditionalExpression': {
      const condition = asScalar(of(syntax.test));
      return zip(of(syntax.consequent), of(syntax.alternate), (a, b) => select(condition, a, b));
    }
    case 'CallExpression': {
      const name = syntax.callee.type === 'Identifier' && syntax.callee.name;
      const callee = name && named(name);
      if (!callee || !('arity' in callee)) throw new FormulaError('an operator such as * is missing before "(".');
      const [fewest, most] = callee.arity;
      const { length } = syntax.arguments;
      if (length >= fewest && length <= most) return callee.call(syntax.arguments.map(of));
      const count = `${most > fewest ? 'at least ' : ''}${fewest} argument${fewest === 1 ? '' : 's'}`;
      throw new FormulaError(`${name} takes ${count}, not ${length}.`);
    }
    case 'MemberExpression': {
      const { computed, object, property } = syntax;
      const index = !computed && property.type === 'Identifier' && scope.get(`.${property.name}`);
      if (typeof index === 'number') return asList(of(object))[index];
      const components = [...scope.keys()].filter((key) => key[0] === '.').join(', ');
      throw new FormulaError(components ? `a vector's components are ${components}.` : 'a "." does not belong here.');
    }
    case 'ArrayExpression': {
      // About an axis a vector has a third component, which may be left out.
      const components = [...scope.keys()].filter((key) => key[0] === '.').length;
      const entries = syntax.elements.filter(Boolean).map((element) => asScalar(of(element)));
      if (entries.length < 2 || entries.length > components) break;
      return Array.from({ length: components }, (_, i) => entries[i] ?? constant(0));
    }
  }
  throw new FormulaError('this is no part of a formula.');
}
