import { SolverError } from '../errors.js';
import { partial } from './derivatives.js';
import { variable, variablesIn, type Expression } from './expression.js';
import { Form } from './form.js';
import { elementaryScope, meaningOf, unknownName, type Scope } from './meaning.js';
import { evaluate, programOf, type Program } from './program.js';
import { FormulaError, parse, type Syntax } from './syntax.js';
import { asScalar, type Tensor } from './tensors.js';

const MOST_CHARACTERS = 2000;

/** What a law is a function of. */
export interface Signature {
  /** Its name in messages, such as `laws.force`. */
  key: string;
  /** The unit of each input. */
  inputs: Record<string, string>;
  mustBePositive?: boolean;
}

/** A number from a few others, by a formula that a user may have typed. */
export class Law {
  private readonly syntax: Syntax;
  private readonly expression: Expression;
  private readonly program: Program;

  /** `constants` is read at each evaluation. Throws FormulaError. */
  constructor(
    private readonly signature: Signature,
    text: string,
    private readonly constants: Record<string, number> = {},
  ) {
    const inputs = Object.keys(signature.inputs);
    const scope = this.scopeOf(variable, variable);
    checkWords(text, scope);
    this.syntax = parse(text);
    this.expression = asScalar(meaningOf(this.syntax, scope));
    this.program = programOf([this.expression, ...inputs.map((name) => partial(name)(this.expression))]);
  }

  get isConstant(): boolean {
    return [...variablesIn([this.expression])].every((name) => !Object.hasOwn(this.signature.inputs, name));
  }

  /** The value and then its derivative by each input, unchecked. Inputs are in the order of the signature. */
  tryAt(...values: number[]): number[] {
    const inputs = Object.keys(this.signature.inputs);
    return evaluate(this.program, (name) =>
      inputs.includes(name) ? values[inputs.indexOf(name)] : this.constants[name],
    );
  }

  /** The same, but a value that the law may not have throws SolverError. An infinite slope, as of a root, counts as 0. */
  at(...values: number[]): number[] {
    const { key, inputs, mustBePositive } = this.signature;
    const result = this.tryAt(...values);
    if (Number.isFinite(result[0]) && (result[0] > 0 || !mustBePositive))
      return result.map((value) => (Number.isFinite(value) ? value : 0));
    const short = (value: number): number => Number(value.toPrecision(6));
    const given = Object.entries(inputs).map(([name, unit], i) => `${name} = ${short(values[i])} ${unit}`);
    const demand = mustBePositive ? 'finite and positive' : 'finite';
    throw new SolverError(`${key} gave ${short(result[0])} at ${given.join(', ')}. Make it ${demand} there.`);
  }

  /** The law within a weak form. That supplies the inputs by their names, and the constants as `parameters` names them. */
  get form(): Form {
    const constantIn = (outer: Scope) => (name: string) => outer.get(`laws.constants.${name}`) as Tensor;
    return new Form((outer) =>
      meaningOf(
        this.syntax,
        this.scopeOf((name) => outer.get(name) as Tensor, constantIn(outer)),
      ),
    );
  }

  get parameters(): Record<string, number> {
    return Object.fromEntries(Object.entries(this.constants).map(([name, value]) => [`laws.constants.${name}`, value]));
  }

  private scopeOf(input: (name: string) => Tensor, constant: (name: string) => Tensor): Scope {
    const scope = elementaryScope();
    for (const name of Object.keys(this.constants)) scope.set(name, constant(name));
    for (const name of Object.keys(this.signature.inputs)) scope.set(name, input(name));
    return scope;
  }
}

/** Names come first, so that a piece of JavaScript is refused for its first word. */
function checkWords(text: string, scope: Scope): void {
  if (text.length > MOST_CHARACTERS)
    throw new FormulaError(`it has ${text.length} characters, and the limit is ${MOST_CHARACTERS}.`);
  for (const { 1: name, index } of text.matchAll(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|([\p{L}_$][\p{L}\d_$]*)/giu)) {
    if (name && !scope.has(name)) throw unknownName(name, scope, index);
  }
  const stray = /\*\*|[^\w\s+\-*/^(),.]/u.exec(text);
  if (!stray) return;
  const advice = stray[0] === '**' ? 'write a power with ^' : 'a law has + - * / ^, round brackets and decimal points';
  throw new FormulaError(`${JSON.stringify(stray[0])} does not belong here: ${advice}.`, stray.index);
}
