import { add, constant, multiply, subtract, sum, variable, type Expression } from '../formulas/expression.js';
import { translate } from '../formulas/webassembly.js';
import { f64x2, integer, VECTOR_BYTES, type Code } from '../wasm/code.js';
import type { WasmModule } from '../wasm/module.js';
import type { Routine } from '../wasm/routine.js';
import type { Basis, TensorBasis } from './basis.js';
import type { Quadrature, TensorRule } from './quadrature.js';

type Matrix = number[][];
/** A matrix, and the line of values that it is applied to. */
type Term = [Matrix, Expression[]];

/** Below this, an entry of a basis's table is a zero that rounding has spoiled. */
const ROUNDING = 1e-13;

/**
 * Sum factorisation: routines that take a tensor basis from nodal values to reference jets at a tensor rule's points,
 * and back, one axis at a time. Each takes the addresses of its source and its target. Arrays run by jet entry, then
 * by node or point, and hold `width` vectors for each.
 */
export class Contractions {
  private readonly made: { basis: TensorBasis; jet: number; back: boolean; routine: Routine }[] = [];

  constructor(
    private readonly module: WasmModule,
    private readonly rule: TensorRule,
    private readonly width = 1,
  ) {}

  /** `jet` is 1 for values alone, or 1 + dimension. */
  evaluate(basis: TensorBasis, jet: number): Routine {
    return this.routineFor(basis, jet, false);
  }

  /** The transpose of `evaluate`. */
  integrate(basis: TensorBasis, jet: number): Routine {
    return this.routineFor(basis, jet, true);
  }

  private routineFor(basis: TensorBasis, jet: number, back: boolean): Routine {
    const found = this.made.find((each) => each.basis === basis && each.jet === jet && each.back === back);
    if (found) return found.routine;
    const { module, rule, width } = this;
    const routine = module.routine(2);
    const [nodal, samples] = back ? routine.operands.toReversed() : routine.operands;
    let [before, faster] = [nodal, width];
    const passes = rule.lines.map((line, axis) => {
      const slower = basis.line.size ** (rule.dimension - 1 - axis);
      const entries = jet > 1 ? axis + 1 : 1;
      const vectors = (entries + 1) * slower * line.weights.length * faster;
      const after = axis === rule.dimension - 1 ? samples : integer(module.reserve(vectors));
      const tables = tabulate(basis.line, line).slice(0, Math.min(jet, 2));
      const pass = back
        ? this.sweep(routine, [after, before], [slower, faster], toNodes(tables.map(transposed), entries))
        : this.sweep(routine, [before, after], [slower, faster], toPoints(tables, entries));
      [before, faster] = [after, faster * line.weights.length];
      return pass;
    });
    routine.body = back ? passes.reverse() : passes;
    this.made.push({ basis, jet, back, routine });
    return routine;
  }

  /** Applies a map to every line along one axis, between so many lines in the slower axes and in the faster ones. */
  private sweep(routine: Routine, [from, to]: Code[], [slower, faster]: number[], { length, lines }: LineMap): Code {
    const step = VECTOR_BYTES * faster;
    const target = lines[0].length;
    const outer = routine.loop(slower, [from, length * step], [to, target * step]);
    const inner = routine.loop(faster, [outer.at[0], VECTOR_BYTES], [outer.at[1], VECTOR_BYTES]);
    const offset = (entry: number, place: number, size: number): number => (entry * slower * size + place) * step;
    // Mirrored places share their sums, and so follow each other.
    const order = Array.from({ length: target }, (_, i) => (i % 2 ? target - 1 - (i >> 1) : i >> 1));
    const results = lines.flatMap((line) => order.map((place) => line[place]));
    const code = translate(results, {
      module: this.module,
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
