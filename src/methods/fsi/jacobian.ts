import { SparseLU, type ElementPattern } from '../../linalg/sparse-lu.js';
import { pointCapacity, POINTS_PER_PATCH, SPLIT, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import type { CoupledEquations } from './equations.js';
import { PATCH_ROWS } from './region.js';

/** The factorised Jacobian. From step to step it is renewed only in the patches where it has changed. */
export class PatchJacobian {
  private lu: SparseLU | undefined;
  private readonly pattern: ElementPattern;
  private factorised: { mesh: FittedMesh; rate: number } | undefined;
  /** The velocity relative to the map, at each patch's nine nodes, when its matrix was last built. */
  private readonly transport: Float32Array;
  private readonly scratch = new Float32Array(18);

  constructor(
    private readonly equations: CoupledEquations,
    private readonly grid: PatchGrid,
  ) {
    this.transport = new Float32Array(18 * grid.patches);
    this.pattern = {
      unknowns: 3 * pointCapacity(grid),
      offsets: Int32Array.from({ length: grid.patches + 1 }, (_, patch) => patch * PATCH_ROWS),
      indices: new Int32Array(grid.patches * PATCH_ROWS),
      dimension: 2,
      centres: new Float64Array(2 * grid.patches).map((_, k) => (k % 2 ? grid.rowOf(k >> 1) : grid.columnOf(k >> 1))),
    };
  }

  /**
   * Brings the factors up to the equations as last loaded, without the `fixed` entries. A whole fluid patch is left
   * alone while its convection has changed by less than `drift` times its inertia.
   */
  update(fixed: Uint8Array, drift: number): void {
    const { mesh, rate } = this.equations.slab;
    const previous = this.factorised;
    const ofPatch = this.equations.linearise();
    const matrix = (patch: number, out: Float64Array): void => {
      ofPatch(patch, out);
      this.readTransport(patch, this.transport, 18 * patch);
    };
    this.lu ??= this.analyse();
    this.writeIndices(fixed);
    this.factorised = undefined;
    if (previous?.rate === rate) this.lu.refactor(this.changedSince(previous.mesh, drift), matrix);
    else this.lu.factor(matrix);
    this.factorised = { mesh, rate };
  }

  solve(residual: Float64Array, out: Float64Array): void {
    this.lu!.solve(residual, out);
  }

  /** The dissection is made with every entry free, so that it suits the ball wherever it goes. */
  private analyse(): SparseLU {
    this.writeIndices(new Uint8Array(this.pattern.unknowns));
    // Not in single precision: beside Nitsche's penalty it loses the ball's inertia, and Newton's method stops too soon.
    return new SparseLU(this.pattern);
  }

  private writeIndices(fixed: Uint8Array): void {
    const { mesh } = this.equations.slab;
    const { indices } = this.pattern;
    const { patches, patchNodes } = this.grid;
    const write = (patch: number, slot: number, point: number): void => {
      for (let field = 0, entry = point; field < 3; field++, entry += mesh.points) {
        indices[patch * PATCH_ROWS + field * POINTS_PER_PATCH + slot] = fixed[entry] ? -1 : entry;
      }
    };
    indices.fill(-1);
    for (let patch = 0; patch < patches; patch++) {
      for (let slot = 0; slot < 9; slot++) write(patch, slot, patchNodes[9 * patch + slot]);
    }
    for (const patch of mesh.patches[SPLIT])
      mesh.pointsOfPatch(patch).forEach((point, slot) => write(patch, slot, point));
  }

  private changedSince(previous: FittedMesh, drift: number): number[] {
    const { mesh, rate } = this.equations.slab;
    const changed: number[] = [];
    for (let patch = 0; patch < this.grid.patches; patch++) {
      const kind = mesh.kinds[patch];
      const reshaped = kind !== previous.kinds[patch] || (kind === SPLIT && mesh !== previous);
      const convects = kind === FLUID && !this.equations.dry;
      if (reshaped || (convects && this.convectionChange(patch) > drift * rate)) changed.push(patch);
    }
    return changed;
  }

  /** In cells per second. */
  private convectionChange(patch: number): number {
    const { scratch, transport } = this;
    const perWidth = 1 / this.grid.cellWidth(patch);
    const perHeight = 1 / this.grid.cellHeight(patch);
    this.readTransport(patch, scratch, 0);
    let largest = 0;
    for (let i = 0, at = 18 * patch; i < 18; i += 2, at += 2) {
      const radial = Math.abs(scratch[i] - transport[at]) * perWidth;
      largest = Math.max(largest, radial + Math.abs(scratch[i + 1] - transport[at + 1]) * perHeight);
    }
    return largest;
  }

  private readTransport(patch: number, out: Float32Array, at: number): void {
    const { mesh, motion } = this.equations.slab;
    const x = this.equations.inputs.unknown;
    for (let local = 0; local < 9; local++) {
      const node = this.grid.patchNodes[9 * patch + local];
      out[at++] = x[node] - motion[node];
      out[at++] = x[mesh.points + node] - motion[mesh.points + node];
    }
  }
}
