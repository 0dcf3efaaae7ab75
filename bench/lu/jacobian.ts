import { rubber22 } from '#src/cases/presets.js';
import { SparseLU, type ElementMatrix, type ElementPattern } from '#src/linalg/sparse-lu.js';
import { methods } from '#src/methods/registry.js';
import { planSolve, type Plan } from '#src/runs/plan.js';

/** A matrix as the sum of its elements. */
export interface Jacobian {
  pattern: ElementPattern;
  matrices: Float64Array[];
}

/** The matrix that `ale` factorises last in two steps of the Rubber22 fall, on the first mesh with that many unknowns. */
export function aleJacobian(degree: number, unknowns: number): Jacobian {
  const planFor = (refinement: number): Plan =>
    planSolve(methods, rubber22, { settings: { degree, refinement, timeStep: 1 / 200 } });
  let refinement = 0.5;
  while (planFor(refinement).estimate.dof < unknowns) refinement += 0.01;
  const simulation = methods.ale!.create(planFor(refinement));
  const { factor } = SparseLU.prototype;
  let jacobian!: Jacobian;
  SparseLU.prototype.factor = function (elementMatrix: ElementMatrix): void {
    jacobian = { pattern: withoutGaps(this.pattern), matrices: [] };
    factor.call(this, (element, out) => {
      elementMatrix(element, out);
      jacobian.matrices[element] = out.slice();
    });
  };
  try {
    simulation.advance();
    simulation.restore(simulation.save());
    simulation.advance();
  } finally {
    SparseLU.prototype.factor = factor;
  }
  return jacobian;
}

/** `ale` leaves the numbers of prescribed entries unused, which other solvers would take for empty rows. */
function withoutGaps(pattern: ElementPattern): ElementPattern {
  const used = [...new Set(pattern.indices)].filter((unknown) => unknown >= 0).sort((a, b) => a - b);
  const numberOf = new Map(used.map((unknown, i) => [unknown, i]));
  return { ...pattern, unknowns: used.length, indices: pattern.indices.map((unknown) => numberOf.get(unknown) ?? -1) };
}

function forEachEntry(
  { pattern, matrices }: Jacobian,
  visit: (row: number, column: number, value: number) => void,
): void {
  matrices.forEach((matrix, element) => {
    const unknowns = pattern.indices.subarray(pattern.offsets[element], pattern.offsets[element + 1]);
    const n = unknowns.length;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++)
        if (unknowns[i] >= 0 && unknowns[j] >= 0) visit(unknowns[i], unknowns[j], matrix[i * n + j]);
    }
  });
}

export function multiply(jacobian: Jacobian, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  forEachEntry(jacobian, (row, column, value) => (y[row] += value * x[column]));
  return y;
}

/** Four counts, the centres and the matrices as doubles, then offsets and indices. peers/umfpack.py reads this too. */
export function encode({ pattern, matrices }: Jacobian): Buffer {
  const { unknowns, offsets, indices, dimension, centres } = pattern;
  const entries = matrices.reduce((sum, matrix) => sum + matrix.length, 0);
  const arrays = [
    Float64Array.of(unknowns, offsets.length - 1, dimension, entries),
    centres,
    ...matrices,
    offsets,
    indices,
  ];
  return Buffer.concat(
    arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength)),
  );
}

export function decode({ buffer, byteOffset }: Buffer): Jacobian {
  const [unknowns, elements, dimension, entries] = new Float64Array(buffer, byteOffset, 4);
  const centres = new Float64Array(buffer, byteOffset + 32, elements * dimension);
  const values = new Float64Array(buffer, centres.byteOffset + centres.byteLength, entries);
  const offsets = new Int32Array(buffer, values.byteOffset + values.byteLength, elements + 1);
  const indices = new Int32Array(buffer, offsets.byteOffset + offsets.byteLength, offsets[elements]);
  let end = 0;
  const matrices = Array.from({ length: elements }, (_, e) =>
    values.subarray(end, (end += (offsets[e + 1] - offsets[e]) ** 2)),
  );
  return { pattern: { unknowns, offsets, indices, dimension, centres }, matrices };
}
