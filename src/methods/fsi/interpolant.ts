import { SPLIT, TRIANGLES_PER_PATCH, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { SOLID, type Side } from '../../mesh/patch-fit.js';

/**
 * Reads one side's fields between its points, as Σ λᵢ (fᵢ + ½ ∇fᵢ·(x − xᵢ)) with the shape functions λᵢ and gradients
 * averaged at the points. That keeps nodal values and linear fields, and removes the smearing of linear interpolation.
 *
 * Beyond the interface the solid's fields go on linearly, and the fluid's as constants.
 */
export class Interpolant {
  /** Each field's gradient, point after point. */
  private readonly gradients: Float64Array;
  private readonly slots: Int32Array;
  /** The stencil of the position last located: points, their λ, and λ times the lever of their gradients. */
  private size = 0;
  private readonly points = new Int32Array(4);
  private readonly shares = new Float64Array(4);
  private readonly levers = new Float64Array(8);
  private readonly sums: Float64Array;

  /** Positions may be asked for within `patches`, which must include the split ones. */
  constructor(
    private readonly mesh: FittedMesh,
    private readonly side: Side,
    private readonly fields: Float64Array[],
    patches: number[],
  ) {
    this.sums = new Float64Array(fields.length);
    const whole = patches.filter((patch) => mesh.kinds[patch] === side);
    this.slots = new Int32Array(mesh.points).fill(-1);
    let count = 0;
    const number = (points: Int32Array, first: number, end: number): void => {
      for (let i = first; i < end; i++) if (this.slots[points[i]] < 0) this.slots[points[i]] = count++;
    };
    for (const patch of whole) number(mesh.grid.patchNodes, 9 * patch, 9 * patch + 9);
    for (const triangle of mesh.triangles[side]) number(mesh.trianglePoints, 3 * triangle, 3 * triangle + 3);
    this.gradients = new Float64Array(2 * fields.length * count);
    this.averageGradients(whole, count);
  }

  /** ∂/∂r (axis 0) or ∂/∂z (axis 1) of a field at a point. */
  slope(field: number, point: number, axis: number): number {
    return this.gradients[2 * (this.slots[point] * this.fields.length + field) + axis];
  }

  /** Chooses the position that `value` reads. */
  locate(r: number, z: number): void {
    this.locateLinear(r, z);
    this.findLevers(r, z);
  }

  /** Enough for `linearValue`. */
  locateLinear(r: number, z: number): void {
    const { mesh } = this;
    const patch = mesh.grid.patchAt(r, z);
    const kind = mesh.kinds[patch];
    if (kind === this.side) this.findCell(patch, r, z);
    else if (kind !== SPLIT || !this.findTriangle(patch, r, z)) this.findFacet(r, z);
  }

  private findLevers(r: number, z: number): void {
    const { mesh, size, points, shares, levers } = this;
    let footR = 0;
    let footZ = 0;
    for (let i = 0; i < size; i++) {
      footR += shares[i] * mesh.r[points[i]];
      footZ += shares[i] * mesh.z[points[i]];
    }
    const reach = this.side === SOLID ? 1 : 0;
    for (let i = 0; i < size; i++) {
      levers[2 * i] = shares[i] * ((footR - mesh.r[points[i]]) / 2 + reach * (r - footR));
      levers[2 * i + 1] = shares[i] * ((footZ - mesh.z[points[i]]) / 2 + reach * (z - footZ));
    }
  }

  value(field: number): number {
    const { points, shares, levers, gradients, slots, fields } = this;
    const values = fields[field];
    let sum = 0;
    for (let i = 0; i < this.size; i++) {
      const at = 2 * (slots[points[i]] * fields.length + field);
      sum += shares[i] * values[points[i]] + levers[2 * i] * gradients[at] + levers[2 * i + 1] * gradients[at + 1];
    }
    return sum;
  }

  /** Writes every field's value to a point of its target. */
  writeValues(targets: Float64Array[], point: number): void {
    const { size, points, shares, levers, gradients, slots, fields, sums } = this;
    const count = fields.length;
    for (let i = 0; i < size; i++) {
      const from = points[i];
      const share = shares[i];
      const across = levers[2 * i];
      const up = levers[2 * i + 1];
      for (let field = 0, at = 2 * slots[from] * count; field < count; field++, at += 2)
        sums[field] =
          (i > 0 ? sums[field] : 0) + (share * fields[field][from] + across * gradients[at] + up * gradients[at + 1]);
    }
    for (let field = 0; field < count; field++) targets[field][point] = sums[field];
  }

  /** The finite-element function itself, without the gradients. */
  linearValue(field: number): number {
    const { size, shares, points } = this;
    const values = this.fields[field];
    let sum = 0;
    for (let i = 0; i < size; i++) sum += shares[i] * values[points[i]];
    return sum;
  }

  /** The mean of the gradients in the corners that meet at a point, weighted by area. */
  private averageGradients(whole: number[], count: number): void {
    const { gradients } = this;
    const { trianglePoints: t, triangles } = this.mesh;
    const stride = 2 * this.fields.length;
    const areas = new Float64Array(count);
    for (const patch of whole) this.addPatch(patch, areas);
    for (const triangle of triangles[this.side]) {
      for (let i = 0, at = 3 * triangle; i < 3; i++)
        this.addCorner(t[at + i], t[at + ((i + 1) % 3)], t[at + ((i + 2) % 3)], areas);
    }
    for (let slot = 0, at = 0; slot < count; slot++) {
      for (let end = at + stride, scale = 1 / areas[slot]; at < end; at++) gradients[at] *= scale;
    }
  }

  /** In rectangles the corners at a node add up to differences between its neighbours within the patch. */
  private addPatch(patch: number, areas: Float64Array): void {
    const { fields, gradients, slots } = this;
    const { grid } = this.mesh;
    const { nodesPerRow } = grid;
    const width = grid.cellWidth(patch);
    const height = grid.cellHeight(patch);
    for (let j = 0; j < 3; j++) {
      for (let i = 0, node = grid.patchNodes[9 * patch + 3 * j]; i < 3; i++, node++) {
        const across = i === 1 ? 2 * width : width;
        const up = j === 1 ? 2 * height : height;
        const inner = i > 0 ? node - 1 : node;
        const outer = i < 2 ? node + 1 : node;
        const lower = j > 0 ? node - nodesPerRow : node;
        const upper = j < 2 ? node + nodesPerRow : node;
        areas[slots[node]] += across * up;
        for (let field = 0, at = 2 * fields.length * slots[node]; field < fields.length; field++, at += 2) {
          const f = fields[field];
          gradients[at] += (f[outer] - f[inner]) * up;
          gradients[at + 1] += (f[upper] - f[lower]) * across;
        }
      }
    }
  }

  /** The corner at a, from which the edges run to b and c. */
  private addCorner(a: number, b: number, c: number, areas: Float64Array): void {
    const { fields, gradients, slots } = this;
    const { r, z } = this.mesh;
    const br = r[b] - r[a];
    const bz = z[b] - z[a];
    const cr = r[c] - r[a];
    const cz = z[c] - z[a];
    areas[slots[a]] += br * cz - bz * cr;
    for (let field = 0, at = 2 * fields.length * slots[a]; field < fields.length; field++, at += 2) {
      const f = fields[field];
      gradients[at] += (f[b] - f[a]) * cz - (f[c] - f[a]) * bz;
      gradients[at + 1] += (f[c] - f[a]) * br - (f[b] - f[a]) * cr;
    }
  }

  private findCell(patch: number, r: number, z: number): void {
    const { grid } = this.mesh;
    const centre = grid.patchNodes[9 * patch + 4];
    const across = (r - grid.nodeR[centre]) / grid.cellWidth(patch);
    const up = (z - grid.nodeZ[centre]) / grid.cellHeight(patch);
    const s = Math.min(1, Math.abs(across));
    const t = Math.min(1, Math.abs(up));
    const sideways = across < 0 ? -1 : 1;
    const upward = up < 0 ? -grid.nodesPerRow : grid.nodesPerRow;
    this.size = 4;
    for (let i = 0; i < 4; i++) {
      this.points[i] = centre + (i & 1) * sideways + (i >> 1) * upward;
      this.shares[i] = (i & 1 ? s : 1 - s) * (i >> 1 ? t : 1 - t);
    }
  }

  private findTriangle(patch: number, r: number, z: number): boolean {
    const { mesh, points, shares } = this;
    const first = mesh.firstTriangleOf(patch);
    this.size = 3;
    for (let triangle = first; triangle < first + TRIANGLES_PER_PATCH; triangle++) {
      if (mesh.sideOfTriangle[triangle] !== this.side) continue;
      for (let i = 0; i < 3; i++) points[i] = mesh.trianglePoints[3 * triangle + i];
      for (let i = 0; i < 3; i++) {
        const b = points[(i + 1) % 3];
        const c = points[(i + 2) % 3];
        shares[i] = (mesh.r[b] - r) * (mesh.z[c] - z) - (mesh.z[b] - z) * (mesh.r[c] - r);
      }
      const area = shares[0] + shares[1] + shares[2];
      for (let i = 0; i < 3; i++) shares[i] /= area;
      if (Math.min(shares[0], shares[1], shares[2]) > -1e-9) return true;
    }
    return false;
  }

  /** The nearest position on the interface. */
  private findFacet(r: number, z: number): void {
    const { mesh, points, shares } = this;
    let nearest = Infinity;
    for (const facet of mesh.facets) {
      const a = mesh.trianglePoints[3 * facet];
      const b = mesh.trianglePoints[3 * facet + 1];
      const width = mesh.r[b] - mesh.r[a];
      const height = mesh.z[b] - mesh.z[a];
      const along = ((r - mesh.r[a]) * width + (z - mesh.z[a]) * height) / (width * width + height * height);
      const share = Math.min(1, Math.max(0, along));
      const distance = (mesh.r[a] + share * width - r) ** 2 + (mesh.z[a] + share * height - z) ** 2;
      if (distance >= nearest) continue;
      nearest = distance;
      points[0] = a;
      points[1] = b;
      shares[0] = 1 - share;
      shares[1] = share;
    }
    this.size = 2;
    if (this.side === SOLID) for (let i = 0; i < 2; i++) points[i] = mesh.twins.get(points[i])!;
  }
}
