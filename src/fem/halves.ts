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
  /** How many factorisations there have been, the task of the last, and which of them the second thread has repeated. */
  renewals: Int32Array;
}

const [COUNT, TASK, REPEATED] = [0, 1, 2];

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
      renewals: new Int32Array(new SharedArrayBuffer(12)),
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
    const isShared = this.partner.isOfUse;
    if (isShared) this.publish();
    this.both(tasks.residual, isShared);
    addScaled(out, 1, this.sides[1].residual);
  }

  /** `matrix` gives the elements that are not cells. */
  factor(precision: Precision, matrix: ElementMatrix): void {
    const { renewals } = this.job;
    this.publish();
    Atomics.store(renewals, TASK, tasks[precision]);
    Atomics.add(renewals, COUNT, 1);
    this.partnerHasFactors = false;
    this.partnerHasFactors = this.both(tasks[precision], this.partner.isOfUse);
    const [a, b] = this.sides.map(({ complement }) => complement);
    this.onCut.factor((element, out) => {
      if (element > 0) matrix(this.cells + element - 1, out);
      else for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
    });
  }

  solve(rhs: Float64Array, out: Float64Array): void {
    const { kept, onCut } = this;
    const [{ vector, condensed: a }, { condensed: b }] = this.sides;
    const { renewals } = this.job;
    this.partnerHasFactors ||= this.partner.isOfUse && Atomics.load(renewals, REPEATED) === renewals[COUNT];
    if (this.partnerHasFactors) this.second = undefined;
    vector.set(rhs);
    this.both(tasks.condense, this.partnerHasFactors);
    const x = a.map((value, i) => rhs[kept[i]] + value + b[i]);
    onCut.solve(x, x);
    for (let i = 0; i < kept.length; i++) vector[kept[i]] = x[i];
    this.both(tasks.complete, this.partnerHasFactors);
    out.set(vector);
  }

  private publish(): void {
    const { inputs, parameters } = this.job;
    for (const name in inputs) inputs[name].set(this.inputs[name].subarray(0, inputs[name].length));
    parameters.set(Object.values(this.parameters));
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

/** The life of the second thread. It starts late, and so first repeats the last factorisation on its own. */
export function serveHalf(job: HalfJob, integrator: Integrator, parameters: Parameters): void {
  const { side, inputs, renewals } = job;
  const half = new Half(side, integrator, inputs);
  const names = Object.keys(parameters);
  const readParameters = (): void => names.forEach((name, i) => (parameters[name] = job.parameters[i]));
  const count = Atomics.load(renewals, COUNT);
  try {
    readParameters();
    integrator.addResidual(inputs, side.cells, side.residual.slice());
    half.factor(Atomics.load(renewals, TASK));
    Atomics.store(renewals, REPEATED, count);
  } catch {
    // There were no inputs yet, or newer ones were being written. It then joins in at the next factorisation.
  }
  new Partner(job.signals).serve((task) => {
    readParameters();
    half.perform(task);
  });
}
