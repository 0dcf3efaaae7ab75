import type { Expression } from '../formulas/expression.js';
import { variablesIn } from '../formulas/expression.js';
import { programOf } from '../formulas/program.js';
import { compileLoop, type PointLoop } from '../formulas/webassembly.js';
import { DenseWorkspace } from '../linalg/dense.js';
import { harmonic, SWIRL, termsOf } from './azimuth.js';
import { BasisTable } from './basis-table.js';
import { TensorBasis, type Basis } from './basis.js';
import { DenseContraction, TensorContraction, type Contraction } from './contraction.js';
import { channelsOf, type Channel, type Discretisation, type Inputs, type Parameters } from './discretisation.js';
import { jetName, testName, WEIGHT } from './point.js';
import { TensorRule, type Quadrature } from './quadrature.js';

/** A half-plane whose fields are Fourier series in θ. A node's terms lie side by side: (offset + node) · terms + term. */
export interface RingDiscretisation extends Discretisation {
  modes: number;
  /** The known fields that do not depend on θ, and so have one value at a node, as the coordinates have. */
  symmetric: string[];
}

/** The entry of a jet that is the derivative by θ. */
export const BY_ANGLE = 3;
export const [COSINE, SINE] = ['rule:cosine', 'rule:sine'];

/** The rings of more cells would not stay in the processor's cache. */
const cellsPerBatch = 2;

/** Addresses of the matrices that take terms to angles, and of their transposes. */
interface Series {
  values: number;
  slopes: number;
  valuesBack: number;
  slopesBack: number;
}

interface RingChannel extends Channel {
  index: number;
  terms: number;
  /** Entries of its jet in the half-plane, and whether the derivative by θ follows them. */
  jet: number;
  turns: boolean;
  series: Series;
  contraction: Contraction;
}

/**
 * Carries fields from their nodes to a ring of angles through each quadrature point, evaluates expressions there, and
 * carries fluxes back. With 3M + 2 angles the convective term of M modes has no aliasing, even on a swayed mesh.
 */
export class RingSampler {
  /** The test functions' jets that the integrand has, in the order in which `test` expects their fluxes. */
  readonly tests: string[];
  /** By row, point, cell and, fastest, angle. */
  readonly results: Float64Array;
  private readonly angles: number;
  private readonly rule: Quadrature;
  private readonly workspace: DenseWorkspace;
  private readonly channels: RingChannel[];
  private readonly solved: RingChannel[];
  private readonly rows = [WEIGHT, COSINE, SINE];
  private readonly samples: Float64Array;
  private readonly nodal: Float64Array;
  private readonly inPlane: Float64Array;
  private readonly uniforms: Float64Array;
  private readonly partial: number;
  private loop!: PointLoop;
  private batchCells = 0;

  /** It samples what the `integrands` use. */
  constructor(
    discretisation: RingDiscretisation,
    integrands: Expression[],
    private readonly parameters: Parameters,
  ) {
    const { modes, symmetric, unknown, known = {}, rule } = discretisation;
    const [all, terms, used] = [channelsOf(discretisation), termsOf(modes), variablesIn(integrands)];
    [this.rule, this.angles] = [rule, 2 * Math.ceil((3 * modes + 2) / 2)];
    const widest = Math.max(rule.weights.length, ...all.map(({ space }) => space.basis.size));
    const [row, planeRow] = [cellsPerBatch * widest * this.angles, cellsPerBatch * widest * terms];
    const tables = 12 * terms * this.angles + 7 * all.length * widest ** 2 + Object.keys(parameters).length;
    const workspace = (this.workspace = new DenseWorkspace((8 * all.length + 4) * row + 6 * planeRow + tables));
    [this.nodal, this.inPlane] = [workspace.allocate(planeRow), workspace.allocate(3 * planeRow)];
    this.partial = workspace.allocate(2 * planeRow).byteOffset;
    this.uniforms = workspace.allocate(Object.keys(parameters).length);

    const vectors = [...Object.values(unknown).map(({ components }) => components), ...Object.values(known)];
    const swirls = [false, false, ...vectors.flatMap((components) => components.map((_, i) => i === SWIRL))];
    const [constant, plain, swirling] = [
      this.seriesOf(1, false),
      this.seriesOf(terms, false),
      this.seriesOf(terms, true),
    ];
    this.channels = all.flatMap((channel, index) => {
      const uses = (entry: number): boolean => used.has(jetName(index, entry)) || used.has(testName(index, entry));
      if (![0, 1, 2, BY_ANGLE].some(uses)) return [];
      const jet = uses(1) || uses(2) ? 3 : 1;
      const dependence = ['coordinates', ...symmetric].includes(String(channel.source))
        ? { terms: 1, turns: false, series: constant }
        : { terms, turns: uses(BY_ANGLE), series: swirls[index] ? swirling : plain };
      return { ...channel, ...dependence, index, jet, contraction: this.contractionOf(channel.space.basis, jet) };
    });
    this.solved = this.channels.filter(({ source }) => source === 'unknown');
    this.rows.push(...this.channels.flatMap((channel) => namesOf(channel, jetName)));
    this.tests = this.solved.flatMap((channel) => namesOf(channel, testName));
    this.samples = workspace.allocate(this.rows.length * row + 1);
    this.results = workspace.allocate(Math.max(this.tests.length, integrands.length) * row + 1);
  }

  /** Chooses what `results` is to hold. */
  compile(expressions: Expression[]): void {
    const places = { rows: this.rows, uniforms: Object.keys(this.parameters) };
    this.loop = compileLoop(programOf(expressions), places, this.workspace.memory);
  }

  /** Fills `results` for one batch of cells after another. `visit` is told the length of its rows. */
  sweep(inputs: Inputs, cells: ArrayLike<number>, visit: (length: number, first: number) => void): void {
    const { samples, uniforms, results } = this;
    uniforms.set(Object.values(this.parameters).slice(0, uniforms.length));
    for (let first = 0; first < cells.length; first += cellsPerBatch) {
      const length = this.sample(inputs, cells, first);
      this.loop(length, samples.byteOffset, uniforms.byteOffset, results.byteOffset);
      visit(length, first);
    }
  }

  /** Tests the batch's `results` against every term of every basis function, and adds that to a vector. */
  test(cells: ArrayLike<number>, first: number, vector: Float64Array): void {
    const { angles, batchCells, nodal } = this;
    const { multiply } = this.workspace.kernels;
    const [rings, inPlane] = [this.rule.weights.length * batchCells, this.inPlane.byteOffset];
    let from = this.results.byteOffset;
    for (const channel of this.solved) {
      const { jet, turns, terms, series } = channel;
      multiply(jet * rings, terms, angles, from, series.valuesBack, inPlane, false);
      from += 8 * jet * rings * angles;
      if (turns) multiply(rings, terms, angles, from, series.slopesBack, inPlane, true);
      if (turns) from += 8 * rings * angles;
      channel.contraction.integrate(batchCells * terms, inPlane, nodal.byteOffset);
      for (let i = 0; i < batchCells; i++) scatter(channel, cells[first + i], nodal, i, batchCells, vector);
    }
  }

  private sample(inputs: Inputs, cells: ArrayLike<number>, first: number): number {
    const { angles, nodal } = this;
    const { multiply } = this.workspace.kernels;
    const count = Math.min(cellsPerBatch, cells.length - first);
    const [rings, inPlane] = [this.rule.weights.length * count, this.inPlane.byteOffset];
    if (count !== this.batchCells) this.layOutRule(count);
    let to = this.samples.byteOffset + 8 * 3 * rings * angles;
    for (const channel of this.channels) {
      const { jet, turns, terms, series } = channel;
      for (let i = 0; i < count; i++) gather(channel, cells[first + i], inputs[channel.source], i, count, nodal);
      channel.contraction.evaluate(count * terms, nodal.byteOffset, inPlane);
      multiply(jet * rings, angles, terms, inPlane, series.values, to, false);
      to += 8 * jet * rings * angles;
      if (turns) multiply(rings, angles, terms, inPlane, series.slopes, to, false);
      if (turns) to += 8 * rings * angles;
    }
    return rings * angles;
  }

  private layOutRule(count: number): void {
    const { angles, samples } = this;
    const length = this.rule.weights.length * count * angles;
    for (let i = 0; i < length; i++) {
      samples[i] = this.rule.weights[Math.floor(i / (count * angles))] / angles;
      if (i >= angles) for (const at of [length + i, 2 * length + i]) samples[at] = samples[at - angles];
      else [samples[length + i], samples[2 * length + i]] = [1, 2].map((term) => harmonic(term, this.angleOf(i))[0]);
    }
    this.batchCells = count;
  }

  private angleOf(index: number): number {
    return (2 * Math.PI * index) / this.angles;
  }

  private seriesOf(terms: number, isSwirl: boolean): Series {
    const { angles, workspace } = this;
    const [values, slopes, valuesBack, slopesBack] = [0, 1, 2, 3].map((kind) => {
      const matrix = workspace.allocate(terms * angles);
      for (let term = 0; term < terms; term++) {
        for (let i = 0; i < angles; i++)
          matrix[kind < 2 ? term * angles + i : i * terms + term] = harmonic(term, this.angleOf(i), isSwirl)[kind % 2];
      }
      return matrix.byteOffset;
    });
    return { values, slopes, valuesBack, slopesBack };
  }

  private contractionOf(basis: Basis, jet: number): Contraction {
    const { workspace, rule } = this;
    const tabulated = (functions: Basis, entries: number, points: Quadrature): BasisTable => {
      const table = new BasisTable(workspace, functions, entries, points.weights.length);
      table.tabulate(points);
      return table;
    };
    return basis instanceof TensorBasis && rule instanceof TensorRule
      ? new TensorContraction(workspace, tabulated(basis.line, 2, rule.line), jet > 1, [this.partial])
      : new DenseContraction(workspace, tabulated(basis, jet, rule));
  }
}

function namesOf({ index, jet, turns }: RingChannel, nameOf: (channel: number, entry: number) => string): string[] {
  return [...[0, 1, 2].slice(0, jet), ...(turns ? [BY_ANGLE] : [])].map((entry) => nameOf(index, entry));
}

/** Copies a cell's terms to their `place` among those of `count` cells. */
function gather(
  channel: RingChannel,
  cell: number,
  vector: Float64Array,
  place: number,
  count: number,
  nodal: Float64Array,
): void {
  const { offset, terms, space } = channel;
  const { cellNodes, basis } = space;
  for (
    let node = cell * basis.size, end = node + basis.size, to = place * terms;
    node < end;
    node++, to += count * terms
  ) {
    const from = (offset + cellNodes[node]) * terms;
    for (let term = 0; term < terms; term++) nodal[to + term] = vector[from + term];
  }
}

function scatter(
  channel: RingChannel,
  cell: number,
  nodal: Float64Array,
  place: number,
  count: number,
  vector: Float64Array,
): void {
  const { offset, terms, space } = channel;
  const { cellNodes, basis } = space;
  for (
    let node = cell * basis.size, end = node + basis.size, from = place * terms;
    node < end;
    node++, from += count * terms
  ) {
    const to = (offset + cellNodes[node]) * terms;
    for (let term = 0; term < terms; term++) vector[to + term] += nodal[from + term];
  }
}
