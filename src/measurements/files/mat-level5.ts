// MATLAB's versions 5 to 7, as "MAT-File Format" (MathWorks) describes them. npm's only reader of them is under the GPL.
import { endianness } from 'node:os';
import { inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { DEEPEST, type Fields, type MatValue, type Numbers } from './mat-values.js';
import { MOST_UNPACKED, tooLargeUnpacked } from './unpacking.js';

interface Element {
  type: number;
  bytes: Buffer;
}

const HEADER_BYTES = 128;
const COMPLEX_FLAG = 0x800;
const types = { matrix: 14, compressed: 15, utf8: 16 };
const classes = { cell: 1, structure: 2, object: 3, text: 4, double: 6, uint64: 15, opaque: 17 };

// prettier-ignore
const arrays = {
  1: Int8Array, 2: Uint8Array, 3: Int16Array, 4: Uint16Array, 5: Int32Array, 6: Uint32Array, 7: Float32Array,
  9: Float64Array, 12: BigInt64Array, 13: BigUint64Array, 17: Uint16Array, 18: Uint32Array,
};

export function readLevel5(bytes: Uint8Array): Fields {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString('latin1', HEADER_BYTES - 2, HEADER_BYTES) !== 'IM' || endianness() !== 'LE')
    throw new InputError('This MATLAB file is cut short or big-endian. Load it in MATLAB and save it again.');
  let room = MOST_UNPACKED;
  const unpack = (packed: Buffer): Element[] => {
    const unpacked = inflateWithin(packed, room);
    room -= unpacked.length;
    return elementsOf(unpacked);
  };
  const variables = elementsOf(file.subarray(HEADER_BYTES))
    .flatMap((element) => (element.type === types.compressed ? unpack(element.bytes) : element))
    .map((element) => variableOf(element, 0));
  // A variable without a name holds the insides of objects.
  return new Map(variables.filter(([name]) => name !== ''));
}

function inflateWithin(packed: Buffer, room: number): Buffer {
  try {
    return inflateSync(packed, { maxOutputLength: Math.max(room, 1) });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE' ? tooLargeUnpacked() : error;
  }
}

/** Each has a tag of its type and length. One of up to four bytes shares eight with its tag. */
function elementsOf(buffer: Buffer): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < buffer.length;) {
    const [type, short] = [buffer.readUInt16LE(at), buffer.readUInt16LE(at + 2)];
    const [start, length] = short > 0 ? [at + 4, short] : [at + 8, buffer.readUInt32LE(at + 4)];
    if (type === 0 || start + length > buffer.length) throw new Error('it is damaged or cut short');
    elements.push({ type, bytes: buffer.subarray(start, start + length) });
    at = type === types.compressed ? start + length : at + 8 * Math.ceil((start + length - at) / 8);
  }
  return elements;
}

function variableOf({ type, bytes }: Element, depth: number): [name: string, value: MatValue] {
  if (type !== types.matrix || bytes.length === 0 || depth > DEEPEST) return ['', { kind: 'other' }];
  const [flags, dimensions, name, ...content] = elementsOf(bytes);
  const word = flags.bytes.readUInt32LE(0);
  const kind = word & 0xff;
  // An opaque object has no dimensions, so its name comes in their place.
  if (kind === classes.opaque) return [dimensions.bytes.toString('latin1'), { kind: 'object' }];
  const size = Array.from(numbersOf(dimensions), Number);
  const inner = (element: Element): MatValue => variableOf(element, depth + 1)[1];
  return [name.bytes.toString('latin1'), word & COMPLEX_FLAG ? { kind: 'other' } : valueOf(kind, size, content, inner)];
}

function valueOf(kind: number, size: number[], content: Element[], inner: (element: Element) => MatValue): MatValue {
  if (kind === classes.cell) return { kind: 'cells', size, items: content.map(inner) };
  if (kind === classes.structure) return structureOf(size, content, inner);
  if (kind === classes.text) return { kind: 'text', text: content.length > 0 ? textOf(content[0]) : '' };
  if (kind < classes.double || kind > classes.uint64) return { kind: kind === classes.object ? 'object' : 'other' };
  const values = numbersOf(content[0]);
  if (values.length !== size.reduce((count, length) => count * length)) throw new Error('it is damaged');
  return { kind: 'numbers', size, values };
}

function structureOf(size: number[], content: Element[], inner: (element: Element) => MatValue): MatValue {
  const [stride, padded, ...values] = content;
  const length = Math.max(1, stride.bytes.readInt32LE(0));
  const names = Array.from({ length: padded.bytes.length / length }, (_, at) =>
    padded.bytes.toString('latin1', at * length, (at + 1) * length).replace(/\0.*/s, ''),
  );
  const items = Array.from({ length: values.length / names.length || 0 }, (_, item): MatValue => {
    const fields = new Map(names.map((name, field) => [name, inner(values[item * names.length + field])]));
    return { kind: 'structure', fields };
  });
  return items.length === 1 ? items[0] : { kind: 'cells', size, items };
}

function textOf(element: Element): string {
  if (element.type === types.utf8) return element.bytes.toString('utf8', 0, 1000);
  const codes = numbersOf({ ...element, bytes: element.bytes.subarray(0, 1000) });
  return String.fromCharCode(...Array.from(codes, Number));
}

/** MATLAB stores numbers in the smallest type that holds them, whatever their class. */
function numbersOf({ type, bytes }: Element): Numbers['values'] {
  if (!(type in arrays)) throw new Error('it is damaged');
  // A copy, because a typed array must be aligned.
  return new arrays[type as keyof typeof arrays](Uint8Array.from(bytes).buffer);
}
