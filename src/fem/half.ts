import { SparseLU, type ElementPattern } from '../linalg/sparse-lu.js';
import type { Inputs } from './discretisation.js';
import type { Integrator } from './integrator.js';

/** `single` and `double` factorise in that precision. */
export const tasks = { residual: 0, single: 1, double: 2, condense: 3, complete: 4 } as const;

/** One side of a cut through the cells. Its vectors are in memory that threads share. */
export interface Side {
  cells: Int32Array;
  /** Of those cells; it keeps the unknowns on the cut. */
  pattern: ElementPattern;
  residual: Float64Array;
  /** On the cut: the Schur complement, and what the side adds to the right-hand side. */
  complement: Float64Array;
  condensed: Float64Array;
  /** On all unknowns, and common to both sides: a right-hand side, which becomes the solution. */
  vector: Float64Array;
}

/** The work on one side, in whichever thread does it. */
export class Half {
  private readonly kept: Int32Array;
  private readonly inner: Int32Array;
  private lu?: SparseLU;

  constructor(
    private readonly side: Side,
    private readonly integrator: Integrator,
    private readonly inputs: Inputs,
  ) {
    const { unknowns, indices, kept } = side.pattern;
    const isInner = new Uint8Array(unknowns);
    for (const unknown of indices) if (unknown >= 0) isInner[unknown] = 1;
    for (const unknown of (this.kept = kept!)) isInner[unknown] = 0;
    this.inner = Int32Array.from(isInner.keys()).filter((unknown) => isInner[unknown]);
  }

  perform(task: number): void {
    const { side, inputs } = this;
    if (task === tasks.condense) return this.condense();
    if (task === tasks.complete) return this.complete();
    if (task === tasks.residual) return this.integrator.addResidual(inputs, side.cells, side.residual.fill(0));
    this.factor(task);
    this.lu!.complement(side.complement);
  }

  /** It writes nothing that threads share. */
  factor(task: number): void {
    const { cells, pattern } = this.side;
    const precision = task === tasks.single ? 'single' : 'double';
    if (this.lu?.precision !== precision) this.lu = new SparseLU(pattern, { precision });
    const matrix = this.integrator.linearise(this.inputs);
    this.lu.factor((element, out) => matrix(cells[element], out));
  }

  private condense(): void {
    const { kept, lu, side } = this;
    const x = lu!.vector;
    x.set(side.vector);
    for (let i = 0; i < kept.length; i++) x[kept[i]] = 0;
    lu!.forward();
    for (let i = 0; i < kept.length; i++) side.condensed[i] = x[kept[i]];
  }

  private complete(): void {
    const { kept, inner, lu } = this;
    const [x, { vector }] = [lu!.vector, this.side];
    for (let i = 0; i < kept.length; i++) x[kept[i]] = vector[kept[i]];
    lu!.backward();
    for (let i = 0; i < inner.length; i++) vector[inner[i]] = x[inner[i]];
  }
}
