import { SparseLU, type ElementPattern, type Precision } from '../../linalg/sparse-lu.js';
import { pointCapacity, POINTS_PER_PATCH, SPLIT, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import type { CoupledEquations } from './equations.js';
import { PATCH_ROWS, TRANSLATION_ROW } from './region.js';
import { RelativeUnknowns } from './relative-unknowns.js';

/** The factorised Jacobian. From step to step it is renewed only in the patches where it has changed. */
export class PatchJacobian {
  private lu: SparseLU | undefined;
  private readonly pattern: ElementPattern;
  private factorised: { mesh: FittedMesh; rate: number; unknowns: RelativeUnknowns } | undefined;
  /** The velocity relative to the map, at each patch's nine nodes, when its matrix was last built. */
  private readonly transport: Float32Array;
  private readonly scratch = new Float32Array(18);

  constructor(
    private readonly equations: CoupledEquations,
    private readonly grid: PatchGrid,
    readonly precision: Precision,
  ) {
    this.transport = new Float32Array(18 * grid.patches);
    this.pattern = {
      unknowns: 3 * pointCapacity(grid) + 1,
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
    const { slab } = this.equations;
    const [mesh, rate] = [slab.mesh, slab.settledRate ?? slab.rate];
    const previous = this.factorised;
    const unknowns = new RelativeUnknowns(mesh, fixed);
    const lu = (this.lu ??= this.analyse());
    const rewritten = [...mesh.kinds.keys()].filter(
      (patch) => !previous || mesh.kinds[patch] === SPLIT || mesh.kinds[patch] !== previous.mesh.kinds[patch],
    );
    this.writeIndices(rewritten, (entry) => fixed[entry] === 1 || entry === unknowns.pinned);
    this.factorised = undefined;
    this.equations.linearised(rate, (ofPatch) => {
      const matrix = (patch: number, out: Float64Array): void => {
        ofPatch(patch, out);
        unknowns.transform(patch, out);
        this.readTransport(patch, this.transport, 18 * patch);
      };
      if (previous?.rate === rate) lu.refactor(this.changedSince(previous.mesh, drift), matrix, rewritten);
      else lu.factor(matrix);
    });
    this.factorised = { mesh, rate, unknowns };
  }

  solve(residual: Float64Array, out: Float64Array): void {
    const [lu, { unknowns }] = [this.lu!, this.factorised!];
    const { vector } = lu;
    vector.set(residual);
    unknowns.fromResidual(vector);
    lu.forward();
    lu.backward();
    unknowns.toUpdate(vector);
    out.set(vector.subarray(0, out.length));
  }

  /** The dissection is made with every entry free, so that it suits the ball wherever it goes. */
  private analyse(): SparseLU {
    this.writeIndices(this.equations.slab.mesh.kinds.keys(), () => false);
    return new SparseLU(this.pattern, { precision: this.precision });
  }

  private writeIndices(patches: Iterable<number>, isFixed: (entry: number) => boolean): void {
    const { mesh } = this.equations.slab;
    const { indices, unknowns } = this.pattern;
    for (const patch of patches) {
      const first = patch * PATCH_ROWS;
      indices.fill(-1, first, first + PATCH_ROWS);
      mesh.pointsOfPatch(patch).forEach((point, slot) => {
        for (let field = 0, entry = point; field < 3; field++, entry += mesh.points)
          if (!isFixed(entry)) indices[first + field * POINTS_PER_PATCH + slot] = entry;
      });
      if (mesh.kinds[patch] !== FLUID) indices[first + TRANSLATION_ROW] = unknowns - 1;
    }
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
