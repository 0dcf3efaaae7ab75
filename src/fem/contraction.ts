import { add, constant, multiply, subtract, sum, variable, type Expression } from '../formulas/expression.js';
import { translate } from '../formulas/webassembly.js';
import { f64x2, i32, VECTOR_BYTES, type Code } from '../wasm/code.js';
import { WasmModule } from '../wasm/module.js';
import type { Routine } from '../wasm/routine.js';
import type { Basis, TensorBasis } from './basis.js';
import type { Quadrature, TensorRule } from './quadrature.js';

type Matrix = number[][];
/** A matrix, and the line of values that it is applied to. */
type Term = [Matrix, Expression[]];

/** Below this, an entry of a basis's table is a zero that rounding has spoiled. */
const ROUNDING = 1e-13;

/** Between a tensor basis's nodes and a tensor rule's points, arrays run by jet entry, then by node or point. */
export interface Contraction {
  basis: TensorBasis;
  rule: TensorRule;
  /** 1 for values alone, or 1 + dimension. */
  jet: number;
  /** Vectors at each node or point; one by default. */
  width?: number;
}

/** By their tables and sizes. */
const modules = new Map<string, WasmModule>();

/** Sum factorisation from nodal values to reference jets. Its routine takes the addresses of source and target. */
export const evaluation = (contraction: Contraction): WasmModule => moduleFor(contraction, false);
/** The transpose of that. */
export const integration = (contraction: Contraction): WasmModule => moduleFor(contraction, true);

function moduleFor({ basis, rule, jet, width = 1 }: Contraction, back: boolean): WasmModule {
  const tables = rule.lines.map((line) => tabulate(basis.line, line).slice(0, Math.min(jet, 2)));
  const key = JSON.stringify([tables, width, back]);
  if (!modules.has(key)) modules.set(key, axisByAxis(tables, width, back));
  return modules.get(key)!;
}

/** Each axis has a table of values, and for gradients one of slopes. */
function axisByAxis(axes: Matrix[][], width: number, back: boolean): WasmModule {
  const module = new WasmModule();
  const routine = module.routine(3);
  const [source, target, origin] = routine.operands;
  module.origin = origin;
  const [nodal, samples] = back ? [target, source] : [source, target];
  let [before, faster] = [nodal, width];
  const passes = axes.map((tables, axis) => {
    const [points, nodes] = [tables[0].length, tables[0][0].length];
    const slower = nodes ** (axes.length - 1 - axis);
    const entries = tables.length > 1 ? axis + 1 : 1;
    const isLast = axis === axes.length - 1;
    const after = isLast ? samples : i32.add(origin, module.reserve((entries + 1) * slower * points * faster));
    const pass = back
      ? sweep(module, routine, [after, before], [slower, faster], toNodes(tables.map(transposed), entries))
      : sweep(module, routine, [before, after], [slower, faster], toPoints(tables, entries));
    [before, faster] = [after, faster * points];
    return pass;
  });
  routine.body = back ? passes.reverse() : passes;
  return module;
}

/** Applies a map to every line along one axis, between so many lines in the slower axes and in the faster ones. */
function sweep(
  module: WasmModule,
  routine: Routine,
  [from, to]: Code[],
  [slower, faster]: number[],
  map: LineMap,
): Code {
  const { length, lines } = map;
  const step = VECTOR_BYTES * faster;
  const target = lines[0].length;
  const outer = routine.loop(slower, [from, length * step], [to, target * step]);
  const inner = routine.loop(faster, [outer.at[0], VECTOR_BYTES], [outer.at[1], VECTOR_BYTES]);
  const offset = (entry: number, place: number, size: number): number => (entry * slower * size + place) * step;
  // Mirrored places share their sums, and so follow each other.
  const order = Array.from({ length: target }, (_, i) => (i % 2 ? target - 1 - (i >> 1) : i >> 1));
  const results = lines.flatMap((line) => order.map((place) => line[place]));
  const code = translate(results, {
    module,
    routine,
    depth: 0,
    read: (name) => {
      const [entry, place] = name.split(':').map(Number);
      return { code: f64x2.load(inner.at[0], offset(entry, place, length)), depth: 0 };
    },
    write: (value, i) => f64x2.store(inner.at[1], offset(Math.floor(i / target), order[i % target], target), value),
  });
  return outer.around(inner.around(code));
}

/** From lines of `length` values, one for each jet entry, to other such lines. */
interface LineMap {
  length: number;
  lines: Expression[][];
}

const lineOf = (entry: number, length: number): Expression[] =>
  Array.from({ length }, (_, place) => variable(`${entry}:${place}`));

/** Every entry so far is interpolated, and the values are also differentiated, which adds an entry. */
function toPoints([values, slopes]: Matrix[], entries: number): LineMap {
  const { length } = values[0];
  const lines = Array.from({ length: entries }, (_, entry) => applied([[values, lineOf(entry, length)]]));
  return { length, lines: slopes ? [...lines, applied([[slopes, lineOf(0, length)]])] : lines };
}

function toNodes([values, slopes]: Matrix[], entries: number): LineMap {
  const { length } = values[0];
  const lines = Array.from({ length: entries }, (_, entry) => {
    const own: Term = [values, lineOf(entry, length)];
    return applied(slopes && entry === 0 ? [own, [slopes, lineOf(entries, length)]] : [own]);
  });
  return { length, lines };
}

/** Σ matrix · line. Nodes and points lie symmetrically, so even and odd parts take half the products of a full matrix. */
function applied(terms: Term[]): Expression[] {
  const [[first]] = terms;
  const rowOf = (combine: (matrix: Matrix) => number[], dot: typeof plainDot): Expression =>
    sum(terms.flatMap(([matrix, line]) => dot(combine(matrix), line)));
  if (first.flat().some((entry) => entry === 0)) return first.map((_, i) => rowOf((matrix) => matrix[i], plainDot));
  const out: Expression[] = [];
  for (let i = 0, mirror = first.length - 1; i <= mirror; i++, mirror--) {
    const [even, odd] = [1, -1].map((sign) =>
      rowOf((matrix) => matrix[i].map((entry, j) => (entry + sign * matrix[mirror][j]) / 2), foldedDot),
    );
    [out[mirror], out[i]] = [subtract(even, odd), add(even, odd)];
  }
  return out;
}

function plainDot(row: number[], line: Expression[]): Expression[] {
  return row.flatMap((entry, j) => (Math.abs(entry) < ROUNDING ? [] : [multiply(constant(entry), line[j])]));
}

function foldedDot(row: number[], line: Expression[]): Expression[] {
  const last = row.length - 1;
  const mean = (j: number): number => (j <= last - j ? row[j] + row[last - j] : row[j] - row[last - j]) / 2;
  const part = (x: Expression, j: number): Expression =>
    2 * j === last ? x : (2 * j < last ? add : subtract)(x, line[last - j]);
  return plainDot(
    row.map((_, j) => mean(j)),
    line.map(part),
  );
}

/** The values and the slopes of a line's basis, with a row for each point. */
function tabulate(basis: Basis, { points }: Quadrature): Matrix[] {
  const jets = Array.from(points, (point) => {
    const jet = new Float64Array(2 * basis.size);
    basis.evaluate([point], jet);
    return [...jet];
  });
  return [0, 1].map((entry) => jets.map((jet) => jet.slice(entry * basis.size, (entry + 1) * basis.size)));
}

const transposed = (matrix: Matrix): Matrix => matrix[0].map((_, j) => matrix.map((row) => row[j]));
