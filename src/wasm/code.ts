// WebAssembly instructions, as expressions. The opcodes are those of the specification's binary format.

/** Bytes, nested as they were built. A callee stands for its index, which is known only once the module is complete. */
export type Code = readonly (number | Code | Callee)[];

export interface Callee {
  readonly arity: number;
}

/** A constant, or code that computes one. Addresses are in bytes. */
export type Integer = number | Code;

export const VECTOR_BYTES = 16;
export const types = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

/** LEB128 */
export function unsigned(value: number): number[] {
  const bytes = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

export const integer = (value: Integer): Code => (typeof value === 'number' ? [0x41, signed(value)] : value);
export const call = (callee: Callee, ...operands: Integer[]): Code => [operands.map(integer), 0x10, callee];

type Load = (address: Integer, offset?: number) => Code;
type Store = (address: Integer, offset: number, value: Code) => Code;
type Operation = (...operands: Integer[]) => Code;

const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];
const load =
  (opcode: Code): Load =>
  (address, offset = 0) => [integer(address), opcode, 0, unsigned(offset)];
const store =
  (opcode: Code): Store =>
  (address, offset, value) => [integer(address), value, opcode, 0, unsigned(offset)];
const operation =
  (opcode: Code): Operation =>
  (...operands) =>
    operands.map(integer).concat([opcode]);

export const i32 = {
  load: load([0x28]),
  add: operation([0x6a]),
  subtract: operation([0x6b]),
  multiply: operation([0x6c]),
  shiftRight: operation([0x76]),
  differ: operation([0x47]),
  equal: operation([0x46]),
};

export const f64 = { load: load([0x2b]), store: store([0x39]), add: operation([0xa0]) };

/** On two doubles at once, the lanes. */
export const f64x2 = {
  load: load(simd(0x00)),
  loadSplat: load(simd(0x0a)),
  loadLanes: (first: Code, second: Code): Code => [second, first, simd(0x5d), 0, 0, simd(0x57), 0, 0, 1],
  store: store(simd(0x0b)),
  lane: (vector: Code, lane: number): Code => [vector, simd(0x21), lane],
  ofLanes: (first: Code, second: Code): Code => [first, simd(0x14), second, simd(0x22), 1],
  differ: operation(simd(0x48)),
  less: operation(simd(0x49)),
  and: operation(simd(0x4e)),
  bitSelect: operation(simd(0x52)),
  abs: operation(simd(0xec)),
  negate: operation(simd(0xed)),
  sqrt: operation(simd(0xef)),
  add: operation(simd(0xf0)),
  subtract: operation(simd(0xf1)),
  multiply: operation(simd(0xf2)),
  divide: operation(simd(0xf3)),
  min: operation(simd(0xf4)),
  max: operation(simd(0xf5)),
  /** c + a·b and c − a·b, which need relaxed SIMD. */
  addProduct: operation(simd(0x107)),
  subtractProduct: operation(simd(0x108)),
};
