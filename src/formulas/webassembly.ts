// Compiles a program to a WebAssembly loop over points, two at a time. No name or text enters the module.
import { arithmetic, type Expression, type HostFunction } from './expression.js';
import type { Instruction, Program } from './program.js';

/**
 * Arguments are byte addresses of doubles. `inputs` has a row of `count` values for each varying input, and `outputs`
 * gets one for each result; the two must not overlap, and one double past the end of each must be spare.
 */
export type PointLoop = (count: number, inputs: number, uniforms: number, outputs: number) => void;

/** Where each variable of a program is: in a row of the inputs, or among the uniforms, which all points share. */
export interface Places {
  rows: string[];
  uniforms: string[];
}

// Opcodes, from the WebAssembly specification's binary format.
const [LOOP, END, BRANCH_IF, CALL, GET, SET, TEE, I32_CONST] = [0x03, 0x0b, 0x0d, 0x10, 0x20, 0x21, 0x22, 0x41];
const [I32_AT_LEAST, I32_ADD, I32_MULTIPLY, I32_AND] = [0x4e, 0x6a, 0x6c, 0x71];
const [I32, F64, V128, NO_RESULT, FUNCTION_TYPE] = [0x7f, 0x7c, 0x7b, 0x40, 0x60];
const simd = (opcode: number, ...immediates: number[]): number[] => [0xfd, ...unsigned(opcode), ...immediates];
const [LOAD, LOAD_SPLAT, STORE] = [0x00, 0x0a, 0x0b].map((opcode) => simd(opcode, 3, 0));
const [SPLAT, BIT_SELECT, LESS, DIVIDE] = [0x14, 0x52, 0x49, 0xf3].map((opcode) => simd(opcode));
const [V128_CONST, EXTRACT_LANE, REPLACE_LANE, V128_AND, NOT_EQUAL] = [0x0c, 0x21, 0x22, 0x4e, 0x48];
const native: Partial<Record<Expression['kind'], number>> = {
  abs: 0xec,
  negate: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  min: 0xf4,
  max: 0xf5,
};

/** The function's arguments and its two counters; the instructions' values follow. */
const [COUNT, INPUTS, UNIFORMS, OUTPUTS, STRIDE, OFFSET, FIRST_VALUE] = [0, 1, 2, 3, 4, 5, 6];

/** Modules by their code, so that a later solve finds them optimised already. */
const modules = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 64;

export function compileLoop(program: Program, places: Places, memory: WebAssembly.Memory): PointLoop {
  const imports: Import[] = [];
  const bytes = moduleOf(bodyOf(program, places, imports), imports);
  const key = new TextDecoder('latin1').decode(bytes);
  if (!modules.has(key)) {
    if (modules.size === MOST_MODULES) modules.delete(modules.keys().next().value!);
    modules.set(key, new WebAssembly.Module(bytes));
  }
  const env = { ...imports.map(({ callee }) => callee), memory } as unknown as WebAssembly.ModuleImports;
  return new WebAssembly.Instance(modules.get(key)!, { env }).exports.run as PointLoop;
}

interface Import {
  callee: HostFunction;
  arity: number;
}

function bodyOf({ instructions, results }: Program, { rows, uniforms }: Places, imports: Import[]): number[] {
  const inRow = (base: number, row: number): number[] =>
    [get(STRIDE), integer(row), I32_MULTIPLY, get(base), I32_ADD, get(OFFSET), I32_ADD].flat();
  const read = (name: string): number[] => {
    if (rows.includes(name)) return [...inRow(INPUTS, rows.indexOf(name)), ...LOAD];
    if (!uniforms.includes(name)) throw new RangeError(`The variable ${name} has no place.`);
    return [...get(UNIFORMS), ...integer(8 * uniforms.indexOf(name)), I32_ADD, ...LOAD_SPLAT];
  };

  const [once, perPoint]: number[][] = [[], []];
  const varies: boolean[] = [];
  instructions.forEach((instruction, place) => {
    const { node, operands } = instruction;
    varies[place] = node.kind === 'variable' ? rows.includes(node.name) : operands.some((operand) => varies[operand]);
    const code = node.kind === 'variable' ? read(node.name) : compute(instruction, imports);
    (varies[place] ? perPoint : once).push(...code, SET, ...unsigned(FIRST_VALUE + place));
  });
  results.forEach((place, row) => perPoint.push(...inRow(OUTPUTS, row), ...valueAt(place), ...STORE));

  // The loop runs downward: with an odd count its first pass spills into the next row, whose start is written later.
  return [
    [2, 2, I32, ...unsigned(instructions.length), V128],
    [...get(COUNT), ...integer(8), I32_MULTIPLY, TEE, STRIDE, ...integer(-8), I32_ADD],
    [...integer(-16), I32_AND, SET, OFFSET],
    once,
    [LOOP, NO_RESULT],
    perPoint,
    [...get(OFFSET), ...integer(-16), I32_ADD, TEE, OFFSET, ...integer(0), I32_AT_LEAST, BRANCH_IF, 0, END, END],
  ].flat();
}

function compute({ node, operands }: Instruction, imports: Import[]): number[] {
  const [a, b, c] = operands.map(valueAt);
  if (node.kind === 'constant') return pair(node.value);
  if (node.kind === 'reciprocal') return [...pair(1), ...a, ...DIVIDE];
  if (node.kind === 'less') return [...a, ...b, ...LESS, ...pair(1), ...simd(V128_AND)];
  if (node.kind === 'select') return [...b, ...c, ...a, ...pair(0), ...simd(NOT_EQUAL), ...BIT_SELECT];
  const opcode = native[node.kind];
  if (opcode) return [...a, ...(b ?? []), ...simd(opcode)];

  // The rest are JavaScript's, called for each of the two points.
  const callee = node.kind === 'call' ? node.callee : arithmetic[node.kind as 'exp'];
  const index = imports.push({ callee, arity: operands.length }) - 1;
  const onLane = (lane: number): number[] => [
    ...operands.flatMap((place) => [...valueAt(place), ...simd(EXTRACT_LANE, lane)]),
    CALL,
    ...unsigned(index),
  ];
  return [...onLane(0), ...SPLAT, ...onLane(1), ...simd(REPLACE_LANE, 1)];
}

function moduleOf(body: number[], imports: Import[]): Uint8Array<ArrayBuffer> {
  const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
  const list = (items: number[][]): number[] => unsigned(items.length).concat(...items);
  const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
  const section = (id: number, items: number[][]): number[] => [id].concat(sized(list(items)));
  const own = unsigned(imports.length);
  const types = imports.map(({ arity }) => [FUNCTION_TYPE, ...sized(new Array<number>(arity).fill(F64)), 1, F64]);
  const functions = imports.map((_, index) => [...name('env'), ...name(String(index)), 0, ...unsigned(index)]);
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [...types, [FUNCTION_TYPE, 4, I32, I32, I32, I32, 0]]),
      section(2, [...functions, [...name('env'), ...name('memory'), 2, 0, 0]]),
      section(3, [own]),
      section(7, [[...name('run'), 0, ...own]]),
      section(10, [sized(body)]),
    ),
  );
}

const get = (local: number): number[] => [GET, ...unsigned(local)];
const valueAt = (place: number): number[] => get(FIRST_VALUE + place);
const integer = (value: number): number[] => [I32_CONST, ...signed(value)];
const pair = (value: number): number[] => simd(V128_CONST, ...new Uint8Array(Float64Array.of(value, value).buffer));

/** LEB128 */
function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}
