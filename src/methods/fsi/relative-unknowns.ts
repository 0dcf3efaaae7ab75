import { POINTS_PER_PATCH, SPLIT, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID, SOLID } from '../../mesh/patch-fit.js';
import { PATCH_ROWS, TRANSLATION_ROW } from './region.js';

/**
 * The unknowns in which the Jacobian is factorised: the ball's translation, the solid's velocity relative to that, and
 * on the interface the fluid's slip past the solid. Elasticity then does not see the first, and Nitsche's penalty sees
 * only the last. Either is so stiff that single precision would lose the ball's inertia beside it.
 */
export class RelativeUnknowns {
  /** It follows the entries of the state. */
  readonly translation: number;
  /** The entry on the ball's equator whose velocity is the translation, and so has no relative one. */
  readonly pinned: number;
  /** The axial velocities that the translation moves. */
  private readonly carried: number[] = [];
  /** Each velocity of the fluid that is relative to the solid's, and then that one. */
  private readonly slipping: [number, number][] = [];

  constructor(
    private readonly mesh: FittedMesh,
    private readonly fixed: Uint8Array,
  ) {
    const { points, usedPoints, sideOfPoint, twins, r } = mesh;
    this.translation = 3 * points;
    this.pinned = points + [...twins.values()].reduce((widest, twin) => (r[twin] > r[widest] ? twin : widest));
    for (let point = 0; point < usedPoints; point++)
      if (sideOfPoint[point] === SOLID && !fixed[points + point]) this.carried.push(points + point);
    for (const [node, twin] of twins)
      for (const field of [0, points])
        if (!fixed[field + node] && !fixed[field + twin]) this.slipping.push([field + node, field + twin]);
  }

  /** K ← Tᵀ K T for a patch's matrix, where T gives the state from these unknowns. */
  transform(patch: number, matrix: Float64Array): void {
    const { mesh, fixed } = this;
    if (mesh.kinds[patch] === FLUID) return;
    const points = mesh.pointsOfPatch(patch);
    for (let slot = 0; slot < 9 && mesh.kinds[patch] === SPLIT; slot++) {
      const twin = mesh.twins.get(points[slot]);
      for (let field = 0; field < 2 && twin !== undefined; field++) {
        const [entry, row] = [field * mesh.points, field * POINTS_PER_PATCH];
        if (!fixed[entry + points[slot]] && !fixed[entry + twin])
          addLine(matrix, row + slot, row + points.indexOf(twin));
      }
    }
    points.forEach((point, slot) => {
      if (mesh.sideOfPoint[point] === SOLID && !fixed[mesh.points + point])
        addLine(matrix, POINTS_PER_PATCH + slot, TRANSLATION_ROW);
    });
  }

  /** Tᵀ, in place. */
  fromResidual(vector: Float64Array): void {
    for (const [fluid, solid] of this.slipping) vector[solid] += vector[fluid];
    vector[this.translation] = this.carried.reduce((sum, entry) => sum + vector[entry], 0);
    vector[this.pinned] = 0;
  }

  /** T, in place. */
  toUpdate(vector: Float64Array): void {
    for (const entry of this.carried) vector[entry] += vector[this.translation];
    for (const [fluid, solid] of this.slipping) vector[fluid] += vector[solid];
  }
}

/** Adds a row to another, and likewise their columns. */
function addLine(matrix: Float64Array, from: number, to: number): void {
  for (let k = 0; k < PATCH_ROWS; k++) matrix[to * PATCH_ROWS + k] += matrix[from * PATCH_ROWS + k];
  for (let k = 0; k < PATCH_ROWS; k++) matrix[k * PATCH_ROWS + to] += matrix[k * PATCH_ROWS + from];
}
