import { isZero, type Expression } from '../formulas/expression.js';
import { translate, type Source } from '../formulas/webassembly.js';
import { f64, f64x2, i32, VECTOR_BYTES, type Code } from '../wasm/code.js';
import type { Local } from '../wasm/routine.js';
import type { TensorBasis } from './basis.js';
import type { CellKernel } from './cell-kernel.js';
import { firstRows, isSolved, namesOf, type CellScheme, type Sampled } from './cell-scheme.js';
import { evaluation, integration, type Contraction } from './contraction.js';
import { WEIGHT } from './point.js';
import type { Quadrature, TensorRule } from './quadrature.js';
import type { Space } from './space.js';
import { TensorBlocks } from './tensor-blocks.js';

/** Where a kernel leaves its results: the first, and the strides by result, by point and by pair of cells. */
type Destination = [start: number, byResult: number, byPoint: number, byPair: number];

/** Quadrilaterals and hexahedra, by sum factorisation. The two lanes are two cells, whose data stay in the first cache. */
export class TensorCells implements CellScheme {
  private readonly points: number;
  private readonly solved: Sampled[];
  /** The cell in each lane, and each channel's values at their nodes. */
  private readonly cells: Local[];
  private readonly nodal: Map<Sampled, number>;

  constructor(
    readonly kernel: CellKernel,
    private readonly rule: TensorRule,
    private readonly channels: Sampled[],
  ) {
    const { module, routine } = kernel;
    this.points = rule.weights.length;
    this.solved = channels.filter(isSolved);
    this.cells = [routine.local('i32'), routine.local('i32')];
    this.nodal = new Map(channels.map((channel) => [channel, module.reserve(channel.space.basis.size)]));
  }

  defineResidual(fluxes: Expression[][]): void {
    const { kernel, solved, points, nodal } = this;
    const rows = fluxes.map(({ length }) => kernel.module.reserve(length * points));
    const tested = solved.map((channel, k) =>
      kernel.module.callInto(integration(this.contractionOf(channel)), rows[k], nodal.get(channel)!),
    );
    const scatter = this.overNodes(solved, (channel, node, offsets) => {
      const output = kernel.outputOf(channel);
      return offsets.map((offset, lane) => {
        const [address, value] = [i32.add(output, offset), f64.load(node, nodal.get(channel)! + 8 * lane)];
        return f64.store(address, 0, f64.add(f64.load(address), value));
      });
    });
    this.define(fluxes.flat(), [rows[0], VECTOR_BYTES * points, VECTOR_BYTES, 0], [tested, scatter]);
  }

  defineMatrix(tangents: Expression[][][][]): number {
    const { kernel, solved, points } = this;
    const starts = firstRows(solved);
    const size = starts.at(-1)!;
    const entries = [...new Set(tangents.flat(3))].filter((entry) => !isZero(entry));
    const [values, matrix] = [entries.length * points, size ** 2 / 2].map((count) => kernel.module.reserve(count));
    const rowOf = (entry: Expression): number => values + VECTOR_BYTES * points * entries.indexOf(entry);
    const maker = new TensorBlocks(kernel.module, this.rule, rowOf);
    const bases = solved.map(({ space }) => space.basis as TensorBasis);
    const blocks = bases.flatMap((test, k) =>
      bases.map((trial, l) =>
        maker.fill(test, trial, tangents[k][l], { corner: matrix + 8 * (starts[k] * size + starts[l]), size }),
      ),
    );
    this.define(entries, [values, VECTOR_BYTES * points, VECTOR_BYTES, 0], blocks);
    return matrix;
  }

  defineValues(expressions: Expression[], mostCells: number): number {
    const values = this.kernel.module.reserve(expressions.length * this.pairsIn(mostCells));
    const byPoint = VECTOR_BYTES * expressions.length;
    this.define(expressions, [values, VECTOR_BYTES, byPoint, byPoint * this.points], []);
    return values;
  }

  /** Writes the expressions to the output, side by side, at the nodes of a space that has one at each point. */
  defineNodal(expressions: Expression[], space: Space): void {
    const { kernel, points } = this;
    const values = kernel.module.reserve(expressions.length * points);
    const channels = expressions.map((_, index) => ({ space, offset: index, source: 'output', index, jet: 1 }));
    const scatter = this.overNodes(channels, (channel, node, offsets) => {
      const [output, row] = [kernel.outputOf(channel), values + VECTOR_BYTES * points * channel.index];
      return offsets.map((offset, lane) =>
        f64.store(i32.add(output, i32.multiply(offset, channels.length)), 0, f64.load(node, row + 8 * lane)),
      );
    });
    this.define(expressions, [values, VECTOR_BYTES * points, VECTOR_BYTES, 0], scatter);
  }

  pairsIn(cells: number): number {
    return Math.ceil(cells / 2) * this.points;
  }

  useRule(rule: Quadrature): void {
    if (rule !== this.rule) throw new RangeError('Only triangles can change their rule.');
  }

  private contractionOf({ space, jet }: Sampled): Contraction {
    return { basis: space.basis as TensorBasis, rule: this.rule, jet };
  }

  /** For each pair of cells: samples the channels, evaluates the expressions at every point, and then does `finish`. */
  private define(expressions: Expression[], [start, byResult, byPoint, byPair]: Destination, finish: Code): void {
    const { kernel, channels, points, nodal, cells } = this;
    const { module, routine } = kernel;
    const [list, count] = routine.operands;
    const pairs = routine.loop(i32.shiftRight(i32.add(count, 1), 1), [list, 8], [start, byPair]);
    const overPoints = routine.loop(points, [0, VECTOR_BYTES], [pairs.at[1], byPoint]);
    const [point, target] = overPoints.at;

    // A lone last cell fills the second lane too, there without weight.
    const isWhole = i32.differ(i32.add(pairs.at[0], 4), i32.add(list, i32.multiply(count, 4)));
    const weights = routine.local('i32');
    const weightTable = module.table([0, 1].flatMap((whole) => [...this.rule.weights].flatMap((w) => [w, whole * w])));
    const enter = [
      cells[0].set(i32.load(pairs.at[0])),
      cells[1].set(i32.load(i32.add(pairs.at[0], i32.multiply(isWhole, 4)))),
      weights.set(i32.multiply(isWhole, VECTOR_BYTES * points)),
    ];
    const gather = this.overNodes(channels, (channel, node, offsets) => {
      const values = kernel.valuesOf(channel);
      const [first, second] = offsets.map((offset) => i32.add(values, offset));
      return f64x2.store(node, nodal.get(channel)!, f64x2.loadLanes(first, second));
    });
    const rows = new Map([[WEIGHT, f64x2.load(i32.add(point, weights.get), weightTable)]]);
    const sample = channels.map((channel) => {
      const samples = module.reserve(channel.jet * points);
      namesOf(channel).forEach((name, entry) =>
        rows.set(name, f64x2.load(point, samples + VECTOR_BYTES * points * entry)),
      );
      return module.callInto(evaluation(this.contractionOf(channel)), nodal.get(channel)!, samples);
    });
    const [once, atPoint] = translate(expressions, {
      module,
      routine,
      depth: 1,
      read: (name): Source => (rows.has(name) ? { code: rows.get(name)!, depth: 1 } : kernel.parameter(name)),
      write: (value, result) => f64x2.store(target, result * byResult, value),
    });
    kernel.define(once, pairs.around(enter, gather, sample, overPoints.around(atPoint), finish));
  }

  /** `visit` gets a node's offset in the nodal arrays, and for each lane its offset in the channel's vector. */
  private overNodes(channels: Sampled[], visit: (channel: Sampled, node: Code, offsets: Code[]) => Code): Code {
    const { kernel, cells } = this;
    const overSpace = (space: Space): Code => {
      const lanes = cells.map(({ get }): [Code, number] => [kernel.nodesOf(space, get), 4]);
      const nodes = kernel.routine.loop(space.basis.size, [0, VECTOR_BYTES], ...lanes);
      const locals = cells.map(() => kernel.routine.local('i32'));
      const offsets = locals.map(({ get }) => get);
      return nodes.around(
        locals.map((local, lane) => local.set(i32.multiply(i32.load(nodes.at[1 + lane]), 8))),
        channels.filter((each) => each.space === space).map((channel) => visit(channel, nodes.at[0], offsets)),
      );
    };
    return [...new Set(channels.map(({ space }) => space))].map(overSpace);
  }
}
