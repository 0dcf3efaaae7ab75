import { Partner } from '../linalg/partner.js';
import { SparseLU, type ElementMatrix, type ElementPattern, type Precision } from '../linalg/sparse-lu.js';
import { halve } from '../linalg/sparse/dissection.js';
import { patternOf } from '../linalg/sparse/pattern.js';
import { addScaled } from '../linalg/vector.js';
import type { Inputs, Parameters } from './discretisation.js';
import { Half, tasks, type Side } from './half.js';
import type { Integrator } from './integrator.js';

/** What a second thread needs besides an integrator of its own. */
export interface HalfJob {
  side: Side;
  /** Copies of the first thread's. The parameters are in the order of their names. */
  inputs: Inputs;
  parameters: Float64Array;
  signals: SharedArrayBuffer;
}

const shared = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));

/**
 * A form's residual and factorised Jacobian by substructuring: each half of the cells eliminates its own unknowns,
 * and those on the cut are solved for between them. A second thread may take over one half; no bit changes with that.
 */
export class Halves {
  readonly job: HalfJob;
  private readonly partner = new Partner();
  private readonly sides: Side[];
  private readonly first: Half;
  private second?: Half;
  private partnerHasFactors = false;
  private readonly kept: Int32Array;
  private readonly onCut: SparseLU;

  /** The pattern's elements are the cells, and from `cells` on any others. Those join the cut. */
  constructor(
    private readonly integrator: Integrator,
    private readonly inputs: Inputs,
    private readonly parameters: Parameters,
    pattern: ElementPattern,
    private readonly cells: number,
  ) {
    const { offsets, indices, unknowns } = pattern;
    const halves = halve(patternOf(pattern, Int32Array.from(Array(cells).keys())));
    const [one, other] = halves.map((half) => patternOf(pattern, half));
    const [inOne, others] = [new Set(one.indices), indices.subarray(offsets[cells])];
    const cut = new Set([...other.indices.filter((unknown) => inOne.has(unknown)), ...others]);
    const kept = (this.kept = Int32Array.from(cut).filter((unknown) => unknown >= 0));
    const vector = shared(unknowns);
    this.sides = [one, other].map((own, i) => ({
      vector,
      cells: halves[i],
      pattern: { ...own, kept },
      residual: shared(unknowns),
      complement: shared(kept.length ** 2),
      condensed: shared(kept.length),
    }));
    this.first = new Half(this.sides[0], integrator, inputs);
    this.job = {
      side: this.sides[1],
      inputs: Object.fromEntries(Object.entries(inputs).map(([name, { length }]) => [name, shared(length)])) as Inputs,
      parameters: shared(Object.keys(parameters).length),
      signals: this.partner.buffer,
    };
    const ends = offsets.subarray(cells).map((end) => end - offsets[cells] + kept.length);
    this.onCut = new SparseLU({
      unknowns: kept.length,
      offsets: Int32Array.of(0, ...ends),
      indices: Int32Array.of(...kept.keys(), ...others.map((unknown) => kept.indexOf(unknown))),
      dimension: 1,
      centres: new Float64Array(ends.length),
    });
  }

  /** Overwrites `out`. */
  residual(out: Float64Array): void {
    this.sides[0].residual = out;
    this.both(tasks.residual, this.publish());
    addScaled(out, 1, this.sides[1].residual);
  }

  /** `matrix` gives the elements that are not cells. */
  factor(precision: Precision, matrix: ElementMatrix): void {
    const task = precision === 'single' ? tasks.factorSingle : tasks.factorDouble;
    this.partnerHasFactors = false;
    this.partnerHasFactors = this.both(task, this.publish());
    if (this.partnerHasFactors) this.second = undefined;
    const [a, b] = this.sides.map(({ complement }) => complement);
    this.onCut.factor((element, out) => {
      if (element > 0) matrix(this.cells + element - 1, out);
      else for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
    });
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    const { kept, onCut } = this;
    const [{ vector, condensed: a }, { condensed: b }] = this.sides;
    vector.set(rhs);
    this.both(tasks.condense, this.partnerHasFactors);
    const x = a.map((value, i) => rhs[kept[i]] + value + b[i]);
    onCut.solve(x, x);
    for (let i = 0; i < kept.length; i++) vector[kept[i]] = x[i];
    this.both(tasks.complete, this.partnerHasFactors);
    out.set(vector);
  }

  /** Copies the inputs for the partner. False if there is none of use. */
  private publish(): boolean {
    if (!this.partner.isOfUse) return false;
    const { inputs, parameters } = this.job;
    for (const name in inputs) inputs[name].set(this.inputs[name].subarray(0, inputs[name].length));
    parameters.set(Object.values(this.parameters));
    return true;
  }

  /** True if the partner did the second half. */
  private both(task: number, withPartner: boolean): boolean {
    if (!withPartner) this.first.perform(task);
    else if (this.partner.alongside(task, () => this.first.perform(task))) return true;
    else if (this.partnerHasFactors) throw new Error('A helper thread failed');
    (this.second ??= new Half(this.sides[1], this.integrator, this.inputs)).perform(task);
    return false;
  }
}

/** The life of the second thread. */
export function serveHalf(job: HalfJob, integrator: Integrator, parameters: Parameters): void {
  const half = new Half(job.side, integrator, job.inputs);
  const names = Object.keys(parameters);
  new Partner(job.signals).serve((task) => {
    names.forEach((name, i) => (parameters[name] = job.parameters[i]));
    half.perform(task);
  });
}
