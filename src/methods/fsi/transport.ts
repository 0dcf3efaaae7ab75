import { SolverError } from '../../errors.js';
import { FittedMesh, SPLIT } from '../../mesh/fitted-mesh.js';
import { fitNodes, FLUID, SOLID, type LevelSet } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import { FluidMap } from './fluid-map.js';
import { Interpolant } from './interpolant.js';
import { restoreMomentum } from './momentum.js';
import { componentsOf, zeroFields, type Configuration, type Fields } from './state.js';

/** The scalars that are carried from mesh to mesh, in the order of `scalarsOf`. The fluid has the first five. */
const scalar = {
  velocityR: 0,
  velocityZ: 1,
  pressure: 2,
  earlierR: 3,
  earlierZ: 4,
  displacementR: 5,
  displacementZ: 6,
  incrementR: 7,
  incrementZ: 8,
};
const FLUID_SCALARS = scalar.displacementR;
const VELOCITIES = [scalar.velocityR, scalar.velocityZ, scalar.earlierR, scalar.earlierZ];
const RADIAL = [scalar.velocityR, scalar.earlierR, scalar.displacementR, scalar.incrementR];

function scalarsOf({ solution, earlier, displacement, increment }: Fields, mesh: FittedMesh): Float64Array[] {
  return [solution, earlier, displacement, increment].flatMap((vector) => componentsOf(vector, mesh));
}

/** Fits the grid to a ball that is clear of the tank's walls. */
export function meshAround(grid: PatchGrid, levelSet: LevelSet): FittedMesh {
  const mesh = new FittedMesh(grid, fitNodes(grid, levelSet));
  const onWall = (node: number): boolean =>
    grid.nodeR[node] === grid.r[grid.columns] || grid.nodeZ[node] === 0 || grid.nodeZ[node] === grid.z[grid.rows];
  if ([...mesh.twins.keys()].some(onWall)) {
    throw new SolverError(
      'The ball reached the lid or the side of the tank, where fsi has no contact. Give it more room.',
    );
  }
  return mesh;
}

/**
 * Carries the fields of a step, which were solved for on the mesh of its start, onto a mesh that resolves the ball
 * where it now is. `solved.centre` has already risen by `rise`, and its displacement is relative to that.
 */
export function transport(solved: Configuration, rise: number, radius: number, relaxation: number): Configuration {
  const material = new MaterialPoints(solved, rise, radius);
  // Interpolation overshoots at the rim of the contact. Lifting a node back would suck on a sealed film, so it is clipped.
  const mesh = meshAround(solved.mesh.grid, (r, z) => Math.max(material.levelSet(r, z), relaxation - z));
  const moved = { mesh, centre: solved.centre, ...zeroFields(mesh) };
  material.carryTo(moved);
  carryFluid(solved, moved, rise, radius);
  return moved;
}

function carryFluid(from: Configuration, to: Configuration, rise: number, radius: number): void {
  const { r, z, grid, sideOfPoint, twins } = to.mesh;
  const sources = scalarsOf(from, from.mesh).slice(0, FLUID_SCALARS);
  const targets = scalarsOf(to, to.mesh);
  const map = new FluidMap(to.mesh, to.centre, radius);
  const old = new Interpolant(from.mesh, FLUID, sources, map.patches(Math.abs(rise)));
  for (let node = 0; node < grid.nodes; node++) {
    if (sideOfPoint[node] !== FLUID) continue;
    const share = map.share(r[node], z[node]);
    if (share > 0) {
      old.locate(r[node], z[node] - share * rise);
      old.writeValues(targets, node);
    } else for (let field = 0; field < FLUID_SCALARS; field++) targets[field][node] = sources[field][node];
  }
  const velocities = VELOCITIES.map((field) => targets[field]);
  for (const values of velocities) for (const [node, twin] of twins) values[node] = values[twin];
  restoreMomentum(to.mesh, velocities, (r, z, out) => {
    old.locateLinear(r, z - map.share(r, z) * rise);
    for (let i = 0; i < VELOCITIES.length; i++) out[i] = old.linearValue(VELOCITIES[i]);
  });
}

/** Traces positions back to the material points that moved there in a step. */
class MaterialPoints {
  private readonly old: Interpolant;
  /** No point of the surface is further than this from the undeformed sphere. */
  private readonly deformation: number;

  constructor(
    private readonly solved: Configuration,
    private readonly rise: number,
    private readonly radius: number,
  ) {
    const { mesh, displacement } = solved;
    this.old = new Interpolant(mesh, SOLID, scalarsOf(solved, mesh), [...mesh.patches[SOLID], ...mesh.patches[SPLIT]]);
    const sizes = Array.from(mesh.twins.values(), (twin) =>
      Math.hypot(displacement[twin], displacement[mesh.points + twin]),
    );
    this.deformation = 2 * Math.max(...sizes);
  }

  /** The initial point set: a position is in the ball if taking its displacement away puts it in the sphere. */
  levelSet(r: number, z: number): number {
    const { old, radius } = this;
    const height = z - this.solved.centre;
    const undeformed = Math.sqrt(r * r + height * height) - radius;
    if (Math.abs(undeformed) > this.deformation) return undeformed;
    this.trace(r, z);
    return Math.hypot(r - old.value(scalar.displacementR), height - old.value(scalar.displacementZ)) - radius;
  }

  carryTo(moved: Configuration): void {
    const { r, z, usedPoints, sideOfPoint } = moved.mesh;
    const targets = scalarsOf(moved, moved.mesh);
    for (let point = 0; point < usedPoints; point++) {
      if (sideOfPoint[point] !== SOLID) continue;
      this.trace(r[point], z[point]);
      this.old.writeValues(targets, point);
      if (r[point] === 0) for (const field of RADIAL) targets[field][point] = 0;
    }
  }

  /** Locates the x with x + increment(x) = (r, z), by fixed-point iteration. */
  private trace(r: number, z: number): void {
    const { old, rise } = this;
    let outward = 0;
    let upward = rise;
    for (let iteration = 0, change = Infinity; iteration < 20 && change > 1e-9 * this.radius; iteration++) {
      old.locate(Math.max(0, r - outward), z - upward);
      const radial = old.value(scalar.incrementR);
      const axial = old.value(scalar.incrementZ);
      change = Math.abs(radial - outward) + Math.abs(axial - upward);
      outward = radial;
      upward = axial;
    }
  }
}
