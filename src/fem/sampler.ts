import type { Expression } from '../formulas/expression.js';
import { programOf } from '../formulas/program.js';
import { compileLoop } from '../formulas/webassembly.js';
import { DenseWorkspace } from '../linalg/dense.js';
import { BasisTable } from './basis-table.js';
import { TensorBasis } from './basis.js';
import { DenseContraction, TensorContraction, type Contraction } from './contraction.js';
import { channelsOf, type Channel, type Discretisation, type Inputs, type Parameters } from './discretisation.js';
import { jetName, testName, WEIGHT } from './point.js';
import { TensorRule, type Quadrature } from './quadrature.js';

/** Cells are taken in batches of about this many points, whose jets stay in the processor's cache. */
const batchPoints = 512;
/** The product kernel takes this many cells at once. */
const cellsPerTile = 4;
/** Up to this size of basis, one product with the whole table is faster than sum factorisation. */
const largestDenseBasis = 9;

/** Part of a list of cells. */
interface Batch {
  cells: ArrayLike<number>;
  first: number;
  count: number;
}

/** Evaluates expressions at the points last sampled, into a row of `out` for each. */
export type Kernel = (out: Float64Array) => void;

interface Needs {
  /** Channels that are kept whether or not the expressions use them. */
  solved?: number[];
  /** Rows of `results`, and doubles that the caller will allocate. */
  results: number;
  spare?: number;
}

/** Carries fields between their nodes and the quadrature points of a batch of cells. Only what is used is sampled. */
export class Sampler {
  readonly workspace: DenseWorkspace;
  readonly dimension: number;
  readonly mostPoints: number;
  /** By channel; those of the same basis and jet share a table. */
  readonly tables: (BasisTable | undefined)[] = [];
  contractions: (Contraction | undefined)[];
  /** By row, point and, fastest, cell. */
  readonly results: Float64Array;
  private readonly samples: Float64Array;
  /** The variable in each row of the samples, and the first row of each channel. */
  private readonly rows = [WEIGHT];
  private readonly firstRows: number[] = [];
  private readonly channels: Channel[];
  private readonly nodal: Float64Array;
  private readonly uniforms: Float64Array;
  private readonly dense: (Contraction | undefined)[];
  private readonly onOwnRule: (Contraction | undefined)[];
  private readonly ownRule: Quadrature;
  private rule: Quadrature;
  /** The cells of the last batch; 0 if its weights are out of date. */
  private batchCells = 0;

  constructor(
    discretisation: Discretisation,
    used: Set<string>,
    private readonly parameters: Parameters,
    { solved = [], results, spare = 0 }: Needs,
  ) {
    const { rule, mostPoints = rule.weights.length } = discretisation;
    const { dimension } = (this.rule = this.ownRule = rule);
    const channels = (this.channels = channelsOf(discretisation));
    [this.dimension, this.mostPoints] = [dimension, mostPoints];
    const largest = Math.max(...channels.map(({ space }) => space.basis.size));
    const mostCells = Math.max(cellsPerTile, Math.floor(batchPoints / channels[0].space.basis.size));
    const points = Math.max(batchPoints, cellsPerTile * mostPoints);
    // One jet entry part of the way from nodes to points, for a batch or for the columns of a local matrix.
    const partial = Math.max(mostCells, solved.length * largest) * Math.max(mostPoints, largest);
    const perChannel =
      (dimension + 1) * (points + 2 * mostPoints * largest) + 6 * mostPoints * largest ** (1 / dimension);
    const fixed =
      (results + 2) * points + mostCells * largest + dimension ** 2 * partial + Object.keys(parameters).length;
    const workspace = (this.workspace = new DenseWorkspace(Math.ceil(channels.length * perChannel) + fixed + spare));

    channels.forEach(({ space: { basis } }, k) => {
      const uses = (entry: number): boolean => used.has(jetName(k, entry)) || used.has(testName(k, entry));
      const jet = [1, 2, 3].some(uses) ? dimension + 1 : Number(uses(0) || solved.includes(k));
      if (jet === 0) return;
      const shared = this.tables.find((table) => table?.basis === basis && table.jet === jet);
      this.tables[k] = shared ?? new BasisTable(workspace, basis, jet, mostPoints);
      this.firstRows[k] = this.rows.length;
      for (let entry = 0; entry < jet; entry++) this.rows.push(jetName(k, entry));
    });
    this.samples = workspace.allocate(this.rows.length * points + 1);
    this.results = workspace.allocate(results * points + 1);
    this.nodal = workspace.allocate(mostCells * largest);
    this.uniforms = workspace.allocate(Object.keys(parameters).length);

    const partials = Array.from({ length: dimension - 1 }, () => workspace.allocate(dimension * partial).byteOffset);
    this.contractions = this.dense = this.tables.map((table) => new DenseContraction(workspace, table!));
    this.onOwnRule = this.tables.map((table, k) => {
      const { basis, jet } = table!;
      if (!(basis instanceof TensorBasis && rule instanceof TensorRule && basis.size > largestDenseBasis))
        return this.dense[k];
      const line = new BasisTable(workspace, basis.line, 2, rule.line.weights.length);
      line.tabulate(rule.line);
      return new TensorContraction(workspace, line, jet > 1, partials);
    });
    this.useRule(rule);
  }

  get points(): number {
    return this.rule.weights.length;
  }

  get cellsPerBatch(): number {
    const perCell = Math.max(this.points, this.channels[0].space.basis.size);
    return cellsPerTile * Math.max(1, Math.floor(batchPoints / perCell / cellsPerTile));
  }

  useRule(rule: Quadrature): void {
    if (rule.weights.length > this.mostPoints) throw new RangeError('The rule has more points than mostPoints.');
    this.tables.forEach((table, k) => this.tables.indexOf(table) === k && table!.tabulate(rule));
    this.contractions = rule === this.ownRule ? this.onOwnRule : this.dense;
    [this.rule, this.batchCells] = [rule, 0];
  }

  compile(expressions: Expression[]): Kernel {
    const { samples, uniforms, parameters } = this;
    const names = Object.keys(parameters);
    const loop = compileLoop(programOf(expressions), { rows: this.rows, uniforms: names }, this.workspace.memory);
    return (out) => {
      for (let i = 0; i < names.length; i++) uniforms[i] = parameters[names[i]];
      if (this.points > 0) loop(this.points * this.batchCells, samples.byteOffset, uniforms.byteOffset, out.byteOffset);
    };
  }

  /** Samples the batch that starts at `first`. */
  sample(inputs: Inputs, cells: ArrayLike<number>, first: number): Batch {
    const { samples, nodal, channels, points } = this;
    const count = Math.min(this.cellsPerBatch, cells.length - first);
    for (let q = 0; q < points && count !== this.batchCells; q++)
      for (let i = 0; i < count; i++) samples[q * count + i] = this.rule.weights[q];
    this.batchCells = count;
    for (let k = 0; k < channels.length; k++) {
      if (!this.tables[k]) continue;
      const { offset, space, source } = channels[k];
      const { cellNodes, basis } = space;
      const vector = inputs[source];
      for (let i = 0, size = basis.size; i < count; i++) {
        for (let node = cells[first + i] * size, end = node + size, to = i; node < end; node++, to += count)
          nodal[to] = vector[offset + cellNodes[node]];
      }
      this.contractions[k]!.evaluate(
        count,
        nodal.byteOffset,
        samples.byteOffset + 8 * this.firstRows[k] * points * count,
      );
    }
    return { cells, first, count };
  }

  /** The transpose of `sample`: tests the rows of `results` against the channels' bases, and adds that to a vector. */
  test(channels: number[], vector: Float64Array, { cells, first, count }: Batch): void {
    const { nodal } = this;
    let rows = this.results.byteOffset;
    for (const k of channels) {
      const { offset, space } = this.channels[k];
      const { cellNodes, basis } = space;
      this.contractions[k]!.integrate(count, rows, nodal.byteOffset);
      rows += 8 * this.tables[k]!.jet * this.points * count;
      for (let i = 0, size = basis.size; i < count; i++) {
        for (let node = cells[first + i] * size, end = node + size, from = i; node < end; node++, from += count)
          vector[offset + cellNodes[node]] += nodal[from];
      }
    }
  }
}
