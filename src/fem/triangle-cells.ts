import { partial } from '../formulas/derivatives.js';
import { add, constant, multiply, one, substitute, subtract, sum, variable } from '../formulas/expression.js';
import type { Expression } from '../formulas/expression.js';
import { translate, type Source } from '../formulas/webassembly.js';
import { f64, f64x2, i32, VECTOR_BYTES, type Code } from '../wasm/code.js';
import type { Local } from '../wasm/routine.js';
import { triangleNodes, type TriangleBasis } from './basis.js';
import type { CellKernel } from './cell-kernel.js';
import { firstRows, isSolved, namesOf, type CellScheme, type Sampled } from './cell-scheme.js';
import { WEIGHT } from './point.js';
import type { Quadrature } from './quadrature.js';
import type { Space } from './space.js';

const REFERENCE = ['rule:xi', 'rule:eta'];
/** In how many loops a variable changes. */
const [BY_CELL, BY_POINT] = [1, 2];

const dot = (a: Expression[], b: Expression[]): Expression[] => a.map((entry, i) => multiply(entry, b[i]));

/**
 * Triangles of low degree. The shape functions are part of the formula, so a cut cell's own rule costs no table, and
 * all that an affine map fixes is computed once for the cell. The two lanes are two points.
 */
export class TriangleCells implements CellScheme {
  private readonly solved: Sampled[];
  /** For each channel's basis functions, their jets. */
  private readonly shapes: Map<Sampled, Expression[][]>;
  /** Where the rule lies: its number of pairs of points, the points and the weights. */
  private readonly places: number[];
  private readonly firstNodes = new Map<Space, Local>();
  private rule?: Quadrature;

  constructor(
    readonly kernel: CellKernel,
    private readonly mostPoints: number,
    private readonly channels: Sampled[],
  ) {
    this.solved = channels.filter(isSolved);
    this.shapes = new Map(channels.map((each) => [each, jetsOf(each.space.basis as TriangleBasis, each.jet)]));
    this.places = [1, mostPoints + 1, mostPoints / 2].map((vectors) => kernel.module.reserve(vectors));
    for (const { space } of channels) this.firstNodes.set(space, kernel.routine.local('i32'));
  }

  defineResidual(fluxes: Expression[][]): void {
    const { kernel, solved, shapes } = this;
    const rows = solved.flatMap((channel, k) => shapes.get(channel)!.map((jet) => dot(fluxes[k], jet)));
    const starts = firstRows(solved);
    this.defineSums(rows, (sums) =>
      solved.map((channel, k) => {
        const [nodes, output] = [this.firstNodes.get(channel.space)!.get, kernel.outputOf(channel)];
        return shapes.get(channel)!.map((_, node) => {
          const address = i32.add(output, i32.multiply(i32.load(nodes, 4 * node), 8));
          return this.takeSum(0, sums + VECTOR_BYTES * (starts[k] + node), (total) =>
            f64.store(address, 0, f64.add(f64.load(address), total)),
          );
        });
      }),
    );
  }

  defineMatrix(tangents: Expression[][][][]): number {
    const { kernel, solved, shapes } = this;
    const size = firstRows(solved).at(-1)!;
    const matrix = kernel.module.reserve(size ** 2 / 2);
    const entries = solved.flatMap((test, k) =>
      shapes.get(test)!.flatMap((testJet) =>
        solved.flatMap((trial, l) => {
          const tested = tangents[k][l][0].map((_, b) => sum(testJet.map((t, a) => multiply(t, tangents[k][l][a][b]))));
          return shapes.get(trial)!.map((trialJet) => dot(tested, trialJet));
        }),
      ),
    );
    this.defineSums(entries, (sums) => {
      const { at, around } = kernel.routine.loop(entries.length, [0, VECTOR_BYTES], [0, 8]);
      return around(this.takeSum(at[0], sums, (total) => f64.store(at[1], matrix, total)));
    });
    return matrix;
  }

  defineValues(expressions: Expression[], mostCells: number): number {
    const { module, routine } = this.kernel;
    const values = module.reserve(expressions.length * mostCells * Math.ceil(this.mostPoints / 2));
    const next = routine.local('i32');
    const write = (value: Code, i: number): Code => [
      f64x2.store(next.get, values + VECTOR_BYTES * i, value),
      i === expressions.length - 1 ? next.set(i32.add(next.get, VECTOR_BYTES * expressions.length)) : [],
    ];
    this.define(expressions, new Map(), write, []);
    return values;
  }

  pairsIn(cells: number): number {
    return cells * Math.ceil(this.rule!.weights.length / 2);
  }

  useRule(rule: Quadrature): void {
    if (rule === this.rule) return;
    const { points, weights } = (this.rule = rule);
    const count = weights.length;
    if (count > this.mostPoints) throw new RangeError('The rule has more points than mostPoints.');
    const { doubles, integers } = this.kernel;
    const [pointsAt, weightsAt] = [this.places[1] / 8, this.places[2] / 8];
    integers[this.places[0] / 4] = (count + 1) >> 1;
    for (let i = 0; i < 2 * count; i++) doubles[pointsAt + i] = points[i];
    for (let i = 0; i < count; i++) doubles[weightsAt + i] = weights[i];
    if (count % 2 === 0) return;
    doubles[pointsAt + 2 * count] = points[0];
    doubles[pointsAt + 2 * count + 1] = points[1];
    doubles[weightsAt + count] = 0;
  }

  /** Sums each list of terms over a cell's points. `finish` must take every sum. */
  private defineSums(terms: Expression[][], finish: (sums: number) => Code): void {
    const sums = this.kernel.module.reserve(terms.length);
    const address = (i: number): number => sums + VECTOR_BYTES * i;
    const sources = new Map(terms.map((_, i) => [`sum ${i}`, { code: f64x2.load(0, address(i)), depth: BY_POINT }]));
    const totals = terms.map((own, i) => own.reduce(add, variable(`sum ${i}`)));
    this.define(totals, sources, (value, i) => f64x2.store(0, address(i), value), finish(sums));
  }

  /** Uses the total of a sum's two lanes, and clears it. */
  private takeSum(at: Code | 0, offset: number, use: (total: Code) => Code): Code {
    const total = f64.add(f64.load(at, offset), f64.load(at, offset + 8));
    return [use(total), f64x2.store(at, offset, this.kernel.module.constant(0))];
  }

  private define(
    expressions: Expression[],
    sources: Map<string, Source>,
    write: (value: Code, result: number) => Code,
    finish: Code,
  ): void {
    const { kernel, channels, firstNodes } = this;
    const { module, routine } = kernel;
    const [list, count] = routine.operands;
    const [pairs, points, weights] = this.places;
    const cells = routine.loop(count, [list, 4]);
    const overPoints = routine.loop(i32.load(0, pairs), [points, 2 * VECTOR_BYTES], [weights, VECTOR_BYTES]);
    const [point, weight] = overPoints.at;
    sources.set(WEIGHT, { code: f64x2.load(weight), depth: BY_POINT });
    REFERENCE.forEach((name, axis) => {
      const code = f64x2.loadLanes(i32.add(point, 8 * axis), i32.add(point, 8 * axis + VECTOR_BYTES));
      sources.set(name, { code, depth: BY_POINT });
    });
    const jets = new Map<string, Expression>();
    for (const channel of channels) {
      const [values, nodes] = [kernel.valuesOf(channel), firstNodes.get(channel.space)!.get];
      const shapes = this.shapes.get(channel)!;
      const nodal = shapes.map((_, node) => {
        const name = `node ${node} of ${channel.index}`;
        const code = f64x2.loadSplat(i32.add(values, i32.multiply(i32.load(nodes, 4 * node), 8)));
        sources.set(name, { code, depth: BY_CELL });
        return variable(name);
      });
      namesOf(channel).forEach((name, entry) =>
        jets.set(name, sum(shapes.map((jet, i) => multiply(jet[entry], nodal[i])))),
      );
    }
    const [once, onCell, atPoint] = translate(substitute(expressions, jets), {
      module,
      routine,
      depth: BY_POINT,
      read: (name) => sources.get(name) ?? kernel.parameter(name),
      write,
    });
    const enter = [...firstNodes].map(([space, local]) => local.set(kernel.nodesOf(space, i32.load(cells.at[0]))));
    kernel.define(once, cells.around(enter, onCell, overPoints.around(atPoint), finish));
  }
}

/** Each function is a product over the barycentric coordinates λ, of Π (degree·λ − m)/(m + 1) up to its node's index. */
function jetsOf({ degree }: TriangleBasis, entries: number): Expression[][] {
  const [xi, eta] = REFERENCE.map(variable);
  const barycentric = [xi, eta, subtract(subtract(one, xi), eta)];
  const factor = (lambda: Expression, m: number): Expression =>
    add(multiply(constant(degree / (m + 1)), lambda), constant(-m / (m + 1)));
  const slopes = REFERENCE.map(partial);
  return triangleNodes(degree).map((indices) => {
    const factors = indices.flatMap((index, i) => Array.from({ length: index }, (_, m) => factor(barycentric[i], m)));
    const shape = factors.reduce(multiply, one);
    return [shape, ...slopes.map((slope) => slope(shape))].slice(0, entries);
  });
}
