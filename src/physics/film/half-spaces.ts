import { DenseLU } from '../../linalg/elimination.js';
import type { Rings } from './rings.js';

/**
 * The pressures on the rings that open the gap between two elastic half-spaces by a unit at one ring, as the columns
 * of a matrix. It inverts Boussinesq's  w(x) = ∫ p(y) / (π E* |x − y|) dA(y).
 */
export function halfSpaceStiffness({ count, edges, middles, areas }: Rings, contactModulus: number): Float64Array {
  const byDisc = Array.from(middles, (r) => edges.map((radius) => underDisc(r, radius) / contactModulus));
  const perForce = (i: number, j: number): number => (byDisc[i][j + 1] - byDisc[i][j]) / areas[j];
  const compliance = new DenseLU(count);
  // Reciprocity holds exactly after this mean, and so the elastic energy is conserved.
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++)
      compliance.matrix[i * count + j] = (areas[j] * (perForce(i, j) + perForce(j, i))) / 2;
  compliance.factor();
  const stiffness = new Float64Array(count * count);
  for (let j = 0; j < count; j++) {
    const column = new Float64Array(count).fill(1, j, j + 1);
    compliance.solve(column);
    column.forEach((value, i) => (stiffness[i * count + j] = value));
  }
  return stiffness;
}

/** E* times the displacement at r under a unit pressure on a disc (Johnson, Contact Mechanics, section 3.4). */
function underDisc(r: number, radius: number): number {
  const modulus = Math.min(r / radius, radius / r);
  const [first, second] = ellipticIntegrals(modulus);
  return (4 / Math.PI) * (r < radius ? radius * second : r * (second - (1 - modulus ** 2) * first));
}

/** The complete integrals K and E, by the arithmetic–geometric mean. */
function ellipticIntegrals(modulus: number): [number, number] {
  let [mean, geometric, deficit] = [1, Math.sqrt(1 - modulus ** 2), modulus ** 2 / 2];
  for (let weight = 1; mean - geometric > 1e-15; weight *= 2) {
    deficit += weight * ((mean - geometric) / 2) ** 2;
    [mean, geometric] = [(mean + geometric) / 2, Math.sqrt(mean * geometric)];
  }
  return [Math.PI / (2 * mean), (Math.PI / (2 * mean)) * (1 - deficit)];
}
