import jsep from 'jsep';

/** The syntax trees of jsep that formulas use. `at` is the place in the text, counted from 0. */
export type Syntax = { at?: number } & (
  | { type: 'Literal'; value: unknown }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: 'CallExpression'; callee: Syntax; arguments: Syntax[] }
  | { type: 'MemberExpression'; computed: boolean; object: Syntax; property: Syntax }
  | { type: 'ArrayExpression'; elements: Syntax[] }
);

/** A fault at a place in a formula's text. Whoever knows where the text came from turns it into an InputError. */
export class FormulaError extends Error {
  constructor(
    message: string,
    public at?: number,
  ) {
    super(message);
  }

  /** The message, then the text around the place, with a mark under that. */
  explain(text: string): string {
    if (this.at === undefined) return this.message;
    const start = Math.max(0, this.at - 60);
    const excerpt = text.slice(start, this.at + 30).replace(/[\s\p{C}]/gu, ' ');
    return `at character ${this.at + 1}: ${this.message}\n  ${excerpt}\n  ${' '.repeat(this.at - start)}^`;
  }
}

const MOST_LEVELS = 50;

interface Jsep {
  index: number;
  readonly char: string;
  parse(): Syntax;
  gobbleSpaces(): void;
  gobbleToken(): Syntax | false;
  gobbleExpression(): Syntax | false;
  gobbleExpressions(closer?: number): Syntax[];
  throwError(message: string): never;
}

/** jsep, made strict, and with ^ as in mathematics: −a^b^c is −(a^(b^c)). */
class Parser extends (jsep as unknown as { Jsep: new (text: string) => Jsep }).Jsep {
  private level = 0;

  override gobbleToken(): Syntax | false {
    if (this.level++ > MOST_LEVELS) this.throwError(`it is nested deeper than the limit of ${MOST_LEVELS} levels`);
    this.gobbleSpaces();
    const at = this.index;
    let node = super.gobbleToken();
    this.gobbleSpaces();
    if (node) node.at ??= at;
    if (node && this.char === '^') {
      this.index++;
      const right = this.gobbleToken() || this.throwError('an exponent is missing after ^');
      node = { type: 'BinaryExpression', operator: '^', left: node, right, at };
    }
    if (node && /[\w(]/.test(this.char)) this.throwError('an operator such as * is missing');
    this.level--;
    return node;
  }

  override gobbleExpressions(closer?: number): Syntax[] {
    const node = this.gobbleExpression();
    const end = closer === undefined ? '' : String.fromCharCode(closer);
    if (this.char !== end) this.throwError(this.char ? `"${this.char}" does not belong here` : `a ${end} is missing`);
    return [node || this.throwError('a value is missing')];
  }

  override throwError(message: string): never {
    throw new FormulaError(`${message[0].toLowerCase()}${message.slice(1)}.`, this.index);
  }
}

/** Throws FormulaError. */
export function parse(text: string): Syntax {
  return new Parser(text).parse();
}
