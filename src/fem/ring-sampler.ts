import { variablesIn, type Expression } from '../formulas/expression.js';
import { translate, type Source } from '../formulas/webassembly.js';
import { Heap } from '../linalg/wasm/heap.js';
import { kernelsOn, type Kernels } from '../linalg/wasm/kernels.js';
import { f64x2, VECTOR_BYTES } from '../wasm/code.js';
import { WasmModule, type Entry } from '../wasm/module.js';
import type { Routine } from '../wasm/routine.js';
import { harmonic, SWIRL, termsOf } from './azimuth.js';
import type { TensorBasis } from './basis.js';
import { isSolved, namesOf } from './cell-scheme.js';
import { evaluation, integration } from './contraction.js';
import { channelsOf, type Channel, type Discretisation, type Inputs, type Parameters } from './discretisation.js';
import { jetName, testName, WEIGHT } from './point.js';
import type { TensorRule } from './quadrature.js';

/** A half-plane whose fields are Fourier series in θ. A node's terms lie side by side: (offset + node) · terms + term. */
export interface RingDiscretisation extends Discretisation {
  modes: number;
  /** The known fields that do not depend on θ, and so have one value at a node, as the coordinates have. */
  symmetric: string[];
}

/** The entry of a jet that is the derivative by θ. */
export const BY_ANGLE = 3;
export const [COSINE, SINE] = ['rule:cosine', 'rule:sine'];

/** The two lanes. The rings of more cells would not stay in the processor's cache. */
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
}

/**
 * Carries fields from their nodes to a ring of angles through each quadrature point, evaluates expressions there, and
 * carries fluxes back. With 3M + 2 angles the convective term of M modes has no aliasing, even on a swayed mesh.
 */
export class RingSampler {
  /** The test functions' jets that the integrand has, in the order in which `test` expects their fluxes. */
  readonly tests: string[];
  /** By row, point, cell and, fastest, angle. */
  results!: Float64Array;
  private readonly angles: number;
  private readonly rule: TensorRule;
  /** The rings of a batch, and the numbers in a row. */
  private readonly rings: number;
  private readonly length: number;
  private readonly module = new WasmModule();
  private readonly channels: RingChannel[];
  private readonly solved: RingChannel[];
  private readonly rows = [WEIGHT, COSINE, SINE];
  private readonly at: Record<'nodal' | 'inPlane' | 'samples' | 'uniforms', number>;
  private readonly parameterNames: string[];
  private doubles!: Float64Array;
  private nodal!: Float64Array;
  private multiply!: Kernels['multiply'];
  private entries!: { evaluate: Entry[]; integrate: Entry[]; pointwise: Entry };
  private batchCells = 0;

  /** It samples what the `integrands` use. */
  constructor(
    discretisation: RingDiscretisation,
    integrands: Expression[],
    private readonly parameters: Parameters,
  ) {
    const { module } = this;
    const { modes, symmetric, unknown, known = {} } = discretisation;
    const [all, terms, used] = [channelsOf(discretisation), termsOf(modes), variablesIn(integrands)];
    const rule = (this.rule = discretisation.rule as TensorRule);
    this.angles = 2 * Math.ceil((3 * modes + 2) / 2);
    this.rings = cellsPerBatch * rule.weights.length;
    this.length = this.rings * this.angles;

    const vectors = [...Object.values(unknown).map(({ components }) => components), ...Object.values(known)];
    const swirls = [false, false, ...vectors.flatMap((components) => components.map((_, i) => i === SWIRL))];
    const steady = { terms: 1, series: this.seriesOf(1, false) };
    const [plain, swirling] = [this.seriesOf(terms, false), this.seriesOf(terms, true)];
    this.channels = all.flatMap((channel, index) => {
      const uses = (entry: number): boolean => used.has(jetName(index, entry)) || used.has(testName(index, entry));
      if (![0, 1, 2, BY_ANGLE].some(uses)) return [];
      const dependence = ['coordinates', ...symmetric].includes(String(channel.source))
        ? { ...steady, turns: false }
        : { terms, series: swirls[index] ? swirling : plain, turns: uses(BY_ANGLE) };
      return { ...channel, ...dependence, index, jet: uses(1) || uses(2) ? 3 : 1 };
    });
    this.solved = this.channels.filter(isSolved);
    this.rows.push(...this.channels.flatMap((channel) => ringNamesOf(channel, jetName)));
    this.tests = this.solved.flatMap((channel) => ringNamesOf(channel, testName));
    this.parameterNames = Object.keys(parameters);
    this.at = {
      nodal: module.reserve(terms * Math.max(...all.map(({ space }) => space.basis.size))),
      inPlane: module.reserve(3 * terms * rule.weights.length),
      samples: module.reserve((this.rows.length * this.length) / 2),
      uniforms: module.reserve(this.parameterNames.length / 2),
    };
  }

  /** Chooses what `results` is to hold. */
  compile(expressions: Expression[]): void {
    const { module, length } = this;
    const results = module.reserve((expressions.length * length) / 2);
    const pointwise = this.pointwise(expressions, results);
    const routinesOf = (channels: RingChannel[], way: typeof evaluation, from: number, to: number): Routine[] =>
      channels.map(({ space, jet, terms }) => {
        const routine = module.routine(0);
        const contraction = { basis: space.basis as TensorBasis, rule: this.rule, jet, width: terms };
        routine.body = module.callInto(way(contraction), from, to);
        return routine;
      });
    const evaluate = routinesOf(this.channels, evaluation, this.at.nodal, this.at.inPlane);
    const integrate = routinesOf(this.solved, integration, this.at.inPlane, this.at.nodal);

    const heap = new Heap('Integration');
    heap.allocate(module.bytes);
    this.doubles = new Float64Array(heap.commit());
    this.nodal = this.doubles.subarray(this.at.nodal / 8);
    this.results = this.doubles.subarray(results / 8);
    this.multiply = kernelsOn(heap.memory).multiply;
    const entryOf = module.instantiate(heap.memory);
    this.entries = {
      evaluate: evaluate.map(entryOf),
      integrate: integrate.map(entryOf),
      pointwise: entryOf(pointwise),
    };
  }

  /** Fills `results` for one batch of cells after another. `visit` is told the length of its rows. */
  sweep(inputs: Inputs, cells: ArrayLike<number>, visit: (length: number, first: number) => void): void {
    this.parameterNames.forEach((name, i) => (this.doubles[this.at.uniforms / 8 + i] = this.parameters[name]));
    for (let first = 0; first < cells.length; first += cellsPerBatch) {
      this.sample(inputs, cells, first);
      this.entries.pointwise();
      visit(this.length, first);
    }
  }

  /** Tests the batch's `results` against every term of every basis function, and adds that to a vector. */
  test(cells: ArrayLike<number>, first: number, vector: Float64Array): void {
    const { angles, rings, nodal, multiply } = this;
    const { inPlane } = this.at;
    let from = this.results.byteOffset;
    this.solved.forEach((channel, k) => {
      const { jet, turns, terms, series } = channel;
      multiply(jet * rings, terms, angles, from, series.valuesBack, inPlane, false);
      from += 8 * jet * rings * angles;
      if (turns) multiply(rings, terms, angles, from, series.slopesBack, inPlane, true);
      if (turns) from += 8 * rings * angles;
      this.entries.integrate[k]();
      for (let i = 0; i < this.batchCells; i++) scatter(channel, cells[first + i], nodal, i, vector);
    });
  }

  private pointwise(expressions: Expression[], results: number): Routine {
    const { module, rows, length, at } = this;
    const routine = module.routine(0);
    const pairs = routine.loop(length / 2, [0, VECTOR_BYTES]);
    const read = (name: string): Source =>
      rows.includes(name)
        ? { code: f64x2.load(pairs.at[0], at.samples + 8 * length * rows.indexOf(name)), depth: 1 }
        : { code: f64x2.loadSplat(0, at.uniforms + 8 * this.parameterNames.indexOf(name)), depth: 0 };
    const [once, atPoint] = translate(expressions, {
      module,
      routine,
      depth: 1,
      read,
      write: (value, row) => f64x2.store(pairs.at[0], results + 8 * length * row, value),
    });
    routine.body = [once, pairs.around(atPoint)];
    return routine;
  }

  /** A lone last cell fills the second place too, there without weight. */
  private sample(inputs: Inputs, cells: ArrayLike<number>, first: number): void {
    const { angles, rings, nodal, multiply } = this;
    const { inPlane, samples } = this.at;
    const count = Math.min(cellsPerBatch, cells.length - first);
    if (count !== this.batchCells) this.layOutRule(count);
    let to = samples + 8 * 3 * this.length;
    this.channels.forEach((channel, k) => {
      const { jet, turns, terms, series } = channel;
      for (let i = 0; i < cellsPerBatch; i++)
        gather(channel, cells[first + (i % count)], inputs[channel.source], i, nodal);
      this.entries.evaluate[k]();
      multiply(jet * rings, angles, terms, inPlane, series.values, to, false);
      to += 8 * jet * rings * angles;
      if (turns) multiply(rings, angles, terms, inPlane, series.slopes, to, false);
      if (turns) to += 8 * rings * angles;
    });
  }

  private layOutRule(count: number): void {
    const { angles, length } = this;
    const samples = this.doubles.subarray(this.at.samples / 8);
    for (let i = 0; i < length; i++) {
      const ring = Math.floor(i / angles);
      samples[i] = ring % cellsPerBatch < count ? this.rule.weights[Math.floor(ring / cellsPerBatch)] / angles : 0;
      if (i >= angles) for (const at of [length + i, 2 * length + i]) samples[at] = samples[at - angles];
      else [samples[length + i], samples[2 * length + i]] = [1, 2].map((term) => harmonic(term, this.angleOf(i))[0]);
    }
    this.batchCells = count;
  }

  private angleOf(index: number): number {
    return (2 * Math.PI * index) / this.angles;
  }

  private seriesOf(terms: number, isSwirl: boolean): Series {
    const { angles, module } = this;
    const [values, slopes, valuesBack, slopesBack] = [0, 1, 2, 3].map((kind) => {
      const matrix = new Float64Array(terms * angles);
      for (let term = 0; term < terms; term++) {
        for (let i = 0; i < angles; i++)
          matrix[kind < 2 ? term * angles + i : i * terms + term] = harmonic(term, this.angleOf(i), isSwirl)[kind % 2];
      }
      return module.table(matrix);
    });
    return { values, slopes, valuesBack, slopesBack };
  }
}

function ringNamesOf(channel: RingChannel, nameOf: typeof jetName): string[] {
  return [...namesOf(channel, nameOf), ...(channel.turns ? [nameOf(channel.index, BY_ANGLE)] : [])];
}

/** Copies a cell's terms to their `place` among those of the batch. */
function gather(channel: RingChannel, cell: number, vector: Float64Array, place: number, nodal: Float64Array): void {
  const { offset, terms, space } = channel;
  const { cellNodes, basis } = space;
  for (let i = 0, to = place * terms; i < basis.size; i++, to += cellsPerBatch * terms) {
    const from = (offset + cellNodes[cell * basis.size + i]) * terms;
    for (let term = 0; term < terms; term++) nodal[to + term] = vector[from + term];
  }
}

function scatter(channel: RingChannel, cell: number, nodal: Float64Array, place: number, vector: Float64Array): void {
  const { offset, terms, space } = channel;
  const { cellNodes, basis } = space;
  for (let i = 0, from = place * terms; i < basis.size; i++, from += cellsPerBatch * terms) {
    const to = (offset + cellNodes[cell * basis.size + i]) * terms;
    for (let term = 0; term < terms; term++) vector[to + term] += nodal[from + term];
  }
}
