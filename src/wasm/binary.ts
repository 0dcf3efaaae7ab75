// The binary format of a module that imports its memory and exports its routines by their numbers.
import { types, unsigned, type Callee, type Code } from './code.js';
import type { Routine } from './routine.js';

/** What a module imports. JavaScript's functions take doubles and give one; other modules' routines take integers. */
export interface Import extends Callee {
  onDoubles: boolean;
}

const sections = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const [FUNCTION_TYPE, FUNCTION, MEMORY] = [0x60, 0, 2];

export function encode(imports: Import[], routines: Routine[]): Uint8Array<ArrayBuffer> {
  const callees: Callee[] = [...imports, ...routines];
  const bytes = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const write = (code: Code): void => {
    for (let i = 0; i < code.length; i++) {
      const part = code[i];
      if (typeof part === 'number') bytes.push(part);
      else write(Array.isArray(part) ? part : unsigned(callees.indexOf(part as Callee)));
    }
  };
  // A length comes first, in four bytes that are filled in afterwards.
  const sized = (writeContent: () => void): void => {
    const start = bytes.push(0, 0, 0, 0);
    writeContent();
    const length = bytes.length - start;
    for (let i = 0; i < 4; i++) bytes[start - 4 + i] = ((length >> (7 * i)) & 0x7f) | (i < 3 ? 0x80 : 0);
  };
  const section = (id: number, items: Code[], writeItem = write): void => {
    bytes.push(id);
    sized(() => [write(unsigned(items.length)), items.forEach((item) => writeItem(item))]);
  };

  // Each callee has a type of its own, at its own index.
  section(sections.types, [
    ...imports.map(({ arity, onDoubles }) => signature(arity, onDoubles)),
    ...routines.map(({ arity }) => signature(arity, false)),
  ]);
  section(sections.imports, [
    ...imports.map((callee, i) => [name('env'), name(i), FUNCTION, callee]),
    [name('env'), name('memory'), MEMORY, 0, 0],
  ]);
  section(
    sections.functions,
    routines.map((routine) => [routine]),
  );
  section(
    sections.exports,
    routines.map((routine, i) => [name(i), FUNCTION, routine]),
  );
  section(
    sections.code,
    routines.map(({ definition }) => definition),
    (item) => sized(() => write(item)),
  );
  return new Uint8Array(bytes);
}

const list = (items: number[]): Code => [unsigned(items.length), items];
const name = (text: string | number): Code => list([...String(text)].map((letter) => letter.charCodeAt(0)));

function signature(arity: number, onDoubles: boolean): Code {
  const operands = new Array<number>(arity).fill(onDoubles ? types.f64 : types.i32);
  return [FUNCTION_TYPE, list(operands), list(onDoubles ? [types.f64] : [])];
}
