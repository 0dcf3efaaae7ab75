import { i32, integer, types, unsigned, type Callee, type Code, type Integer } from './code.js';

const [BLOCK, LOOP, END, BRANCH_IF, GET, SET, NO_RESULT] = [0x02, 0x03, 0x0b, 0x0d, 0x20, 0x21, 0x40];

export interface Local {
  readonly get: Code;
  set(value: Integer): Code;
}

export interface Loop {
  /** Where each pointer stands in the pass under way. */
  readonly at: Code[];
  around(...body: Code[]): Code;
}

/** A function of a module under construction. It takes integers and returns nothing. */
export class Routine implements Callee {
  readonly operands: Code[];
  body: Code = [];
  private readonly locals: number[] = [];

  constructor(readonly arity: number) {
    this.operands = Array.from({ length: arity }, (_, index) => [GET, index]);
  }

  /** It starts at zero. */
  local(type: keyof typeof types): Local {
    const index = unsigned(this.arity + this.locals.push(types[type]) - 1);
    return { get: [GET, ...index], set: (value) => [integer(value), SET, index] };
  }

  /** `count` passes, in which each pointer moves on by its stride. The first one's stride must not be zero. */
  loop(count: Integer, ...pointers: [start: Integer, stride: number][]): Loop {
    if (count === 1) return { at: pointers.map(([start]) => integer(start)), around: (...body) => body };
    const [end, ...locals] = [0, ...pointers].map(() => this.local('i32'));
    const begin = [
      locals.map((local, i) => local.set(pointers[i][0])),
      end.set(i32.add(locals[0].get, i32.multiply(count, pointers[0][1]))),
      [BLOCK, NO_RESULT, i32.equal(locals[0].get, end.get), BRANCH_IF, 0, LOOP, NO_RESULT],
    ];
    const repeat = [
      locals.map((local, i) => local.set(i32.add(local.get, pointers[i][1]))),
      [i32.differ(locals[0].get, end.get), BRANCH_IF, 0, END, END],
    ];
    return { at: locals.map(({ get }) => get), around: (...body) => [begin, body, repeat] };
  }

  /** Its entry in the code section, but for the length. */
  get definition(): Code {
    return [unsigned(this.locals.length), this.locals.map((type) => [1, type]), this.body, END];
  }
}
