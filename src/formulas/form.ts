import { InputError } from '../errors.js';
import { add, call, constant, zero, type HostFunction } from './expression.js';
import { callable, elementaryScope, meaningOf, type Scope } from './meaning.js';
import { FormulaError, parse, type Syntax } from './syntax.js';
import { asScalar, inner, sym, trace, transpose, zip, type Tensor } from './tensors.js';

/** Definitions, which it adds to a scope, and terms, whose sum it returns. */
export class Form {
  constructor(readonly read: (scope: Scope) => Tensor | undefined) {}
}

/** What may stand in `${…}`. A function may be called in the form, on values that are not differentiated. */
export type Insert = Form | number | HostFunction;

interface Statement {
  text: string;
  /** What it defines, if it is no term. */
  name?: string;
  parameters?: string[];
  syntax?: Syntax;
}

const DEFINITION = /^\s*([a-z]\w*)\s*(?:\(([\w\s,]*)\))?\s*=(?!=)/i;

/**
 * A weak form, or part of one. Each line is a definition, `name = …` or `name(a, b) = …`, or else a term of the
 * integrand. A line that is indented further continues the one before, and `//` starts a comment.
 */
export function form(strings: TemplateStringsArray, ...inserts: Insert[]): Form {
  const statements = statementsOf(strings.reduce((text, part, i) => `${text}$${i - 1}${part}`));
  return combine(...statements.map((statement) => new Form((scope) => readStatement(statement, inserts, scope))));
}

/** The forms' definitions in turn, and the sum of their terms. Anything that is no form is left out. */
export function combine(...forms: (Form | false | undefined)[]): Form {
  return new Form((scope) => {
    const terms = forms.flatMap((part) => (part ? [part.read(scope)] : [])).filter((term) => term !== undefined);
    return terms.length > 0 ? terms.reduce((a, b) => zip(a, b, add)) : undefined;
  });
}

/** The names that forms have whatever the geometry. */
export function tensorScope(): Scope {
  const scope = elementaryScope();
  for (const [name, f] of Object.entries({ dot: inner, inner, sym, trace, transpose })) scope.set(name, callable(f));
  return scope;
}

function statementsOf(text: string): Statement[] {
  const lines = text.replace(/\/\/.*/g, '').split('\n');
  const indentOf = (line: string): number => line.search(/\S/);
  const margin = indentOf(lines.slice(1).find((line) => line.trim()) ?? '');
  const joined: string[] = [];
  for (const line of lines.filter((each) => each.trim())) {
    if (indentOf(line) > margin && joined.length > 0) joined[joined.length - 1] += ` ${line.trim()}`;
    else joined.push(line.trim());
  }
  return joined.map((line) => {
    const [head = '', name, list] = DEFINITION.exec(line) ?? [];
    return { text: line.slice(head.length).trim(), name, parameters: list?.match(/\w+/g) ?? undefined };
  });
}

function readStatement(statement: Statement, inserts: Insert[], scope: Scope): Tensor | undefined {
  const { text, name, parameters } = statement;
  const whole = /^\$\d+$/.test(text) && inserts[Number(text.slice(1))];
  if (!name && whole instanceof Form) return whole.read(scope);

  const outer = new Map(scope);
  const valueWith = (operands: Tensor[]): Tensor => {
    const local = new Map(outer);
    parameters?.forEach((parameter, i) => local.set(parameter, operands[i]));
    for (const mark of text.match(/\$\d+/g) ?? []) bind(mark, inserts[Number(mark.slice(1))], local);
    try {
      return meaningOf((statement.syntax ??= parse(text)), local);
    } catch (error) {
      throw error instanceof FormulaError ? new InputError(`In a form, ${error.explain(text)}`) : error;
    }
  };
  if (!name) return valueWith([]);
  scope.set(name, parameters ? { arity: [parameters.length, parameters.length], call: valueWith } : valueWith([]));
  return undefined;
}

function bind(mark: string, insert: Insert, scope: Scope): void {
  if (insert instanceof Form) scope.set(mark, insert.read(new Map(scope)) ?? zero);
  else if (typeof insert === 'number') scope.set(mark, constant(insert));
  else if (typeof insert === 'function')
    scope.set(mark, { arity: [1, 8], call: (operands) => call(insert, operands.map(asScalar)) });
  else throw new InputError('Only a number, a form or a function can stand in ${…} of a form.');
}
