import { cellCentres, localEntries } from '../../../fem/space.js';
import { SparseLU, type ElementMatrix } from '../../../linalg/sparse-lu.js';
import { freedomsOfTerm, type Constraints } from './constraints.js';
import type { ModalDomain } from './domain.js';

/**
 * One mode's block of the Jacobian, factorised in the half-plane. It serves both of the mode's terms.
 * Modes 0 and 1 have two more unknowns, a velocity and a spin of the ball.
 */
export class ModeBlock {
  private readonly lu: SparseLU;
  /** The entry behind each unknown of the flow. */
  private readonly free: Int32Array;
  private readonly vector: Float64Array;
  /** For each cell on the ball: its rows there, each with its place among the wetted entries. */
  private readonly wettedRows = new Map<number, [row: number, place: number][]>();
  private readonly cellMatrix: Float64Array;
  /** The mean of a term's square over θ. */
  private readonly meanSquare: number;

  constructor(
    private readonly domain: ModalDomain,
    private readonly constraints: Constraints,
    readonly mode: number,
    readonly precision: 'single' | 'double',
  ) {
    const { cells, mesh, velocitySpace, inputs } = domain.plane;
    const { held, tied } = constraints.of(mode);
    const unknownOf = new Int32Array(domain.entries);
    for (const entry of [...held, ...tied.map(([follower]) => follower)]) unknownOf[entry] = -1;
    this.free = Int32Array.from(unknownOf.keys()).filter((entry) => unknownOf[entry] === 0);
    this.free.forEach((entry, unknown) => (unknownOf[entry] = unknown));
    for (const [follower, leader] of tied) unknownOf[follower] = unknownOf[leader];

    const { entries, perCell } = localEntries(domain.fields, cells);
    const entriesOf = (cell: number): number[] => [...entries.subarray(cell * perCell, (cell + 1) * perCell)];
    const ofBall = mode < 2 ? [this.free.length, this.free.length + 1] : [];
    for (const { cell } of mode < 2 ? mesh.edges.ball : []) {
      const rows = entriesOf(cell).map((entry, row): [number, number] => [row, constraints.wetted.indexOf(entry)]);
      this.wettedRows.set(
        cell,
        rows.filter(([, place]) => place >= 0),
      );
    }
    const elements = Array.from(cells, (cell) => [
      ...entriesOf(cell).map((entry) => unknownOf[entry]),
      ...(this.wettedRows.has(cell) ? ofBall : []),
    ]);
    if (mode < 2) elements.push(ofBall);
    const offsets = new Int32Array(elements.length + 1);
    elements.forEach(({ length }, i) => (offsets[i + 1] = offsets[i] + length));
    const centres = cellCentres(velocitySpace, inputs.coordinates, [...cells, 0].slice(0, elements.length));
    this.vector = new Float64Array(this.free.length + ofBall.length);
    const indices = Int32Array.from(elements.flat());
    this.lu = new SparseLU({ unknowns: this.vector.length, offsets, indices, dimension: 2, centres }, { precision });
    this.cellMatrix = new Float64Array(perCell ** 2);
    this.meanSquare = mode === 0 ? 1 : 0.5;
  }

  get unknowns(): number {
    return this.vector.length / this.meanSquare;
  }

  /** `stiffness` is the derivative of each of the ball's own equations by its freedom. */
  factor(matrixOf: ElementMatrix, stiffness: number[]): void {
    this.lu.factor((cell, out) => {
      if (cell === this.domain.plane.cells.length) {
        const [velocity, spin] = freedomsOfTerm[this.mode].map(([slot]) => stiffness[slot] / this.meanSquare);
        out.set([velocity, 0, 0, spin]);
      } else if (this.wettedRows.has(cell)) {
        matrixOf(cell, this.cellMatrix);
        this.border(this.wettedRows.get(cell)!, out);
      } else matrixOf(cell, out);
    });
  }

  /** Solves for this mode's share of vectors that hold a flow and then the ball's six freedoms. */
  solve(residual: Float64Array, out: Float64Array): void {
    const { free, vector, mode } = this;
    const { terms, flowSize } = this.domain;
    const scale = 1 / this.meanSquare;
    for (let term = Math.max(0, 2 * mode - 1); term <= 2 * mode; term++) {
      const freedoms = freedomsOfTerm[term] ?? [];
      for (let i = 0; i < free.length; i++) vector[i] = scale * residual[free[i] * terms + term];
      freedoms.forEach(([slot, sign], i) => (vector[free.length + i] = sign * scale * residual[flowSize + slot]));
      this.lu.solve(vector, vector);
      for (let i = 0; i < free.length; i++) out[free[i] * terms + term] = vector[i];
      freedoms.forEach(([slot, sign], i) => (out[flowSize + slot] = sign * vector[free.length + i]));
    }
  }

  /** The cell's matrix, with a row and a column for each of the two rigid motions. */
  private border(rows: [number, number][], out: Float64Array): void {
    const size = Math.sqrt(this.cellMatrix.length);
    const [width, motions] = [size + 2, this.constraints.rigid[this.mode]];
    out.fill(0);
    for (let i = 0; i < size; i++) out.set(this.cellMatrix.subarray(i * size, (i + 1) * size), i * width);
    motions.forEach((motion, kind) => {
      for (const [row, place] of rows)
        for (let i = 0; i < size; i++) out[i * width + size + kind] += motion[place] * out[i * width + row];
    });
    motions.forEach((motion, kind) => {
      for (const [row, place] of rows)
        for (let j = 0; j < width; j++) out[(size + kind) * width + j] += motion[place] * out[row * width + j];
    });
  }
}
