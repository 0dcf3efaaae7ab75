import { SolverError } from '../../errors.js';
import { AcceleratedNewton } from '../../linalg/newton.js';
import { pointCapacity, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID } from '../../mesh/patch-fit.js';
import type { PatchGrid } from '../../mesh/patch-grid.js';
import { solveContact } from '../../physics/alart-curnier.js';
import type { CoupledEquations } from './equations.js';
import { PatchJacobian } from './jacobian.js';
import type { FsiSettings } from './settings.js';

/** The drift of convection that renews a patch's matrix: at every step, and when Newton's method asks for a renewal. */
const ROUTINE_DRIFT = 0.5;
const STRICT_DRIFT = 0.05;

/** Marks the entries that are zero: no slip on floor and wall, free slip on axis and lid, and the pressure's level. */
export function boundaryEntries(
  { grid, points, usedPoints, r, z, sideOfPoint }: FittedMesh,
  dry: boolean,
  stickyLid = false,
): Uint8Array {
  const fixed = new Uint8Array(3 * points);
  const [wall, lid] = [grid.r[grid.columns], grid.z[grid.rows]];
  for (let point = 0; point < points; point++) {
    const absent = point >= usedPoints || (dry && sideOfPoint[point] === FLUID);
    const still = absent || z[point] === 0 || r[point] === wall || (stickyLid && z[point] === lid);
    if (still || r[point] === 0) fixed[point] = 1;
    if (still || z[point] === lid) fixed[points + point] = 1;
    if (absent) fixed[2 * points + point] = 1;
  }
  // Fixing the pressure in the far corner also lets the fluid make room there when the ball's volume changes.
  fixed[2 * points + grid.nodes - 1] = 1;
  return fixed;
}

/** Upward forces on the ball. */
export interface Forces {
  force: number;
  contactForce: number;
}

/** Solves the equations of the slab that they were last given. */
export class SlabSolver {
  private readonly newton: AcceleratedNewton;
  private readonly residual: Float64Array;
  private jacobian: PatchJacobian;
  private fixed: Uint8Array = new Uint8Array(0);
  /** Set while the Jacobian awaits an update, which is put off until it is needed so that two requests cost one. */
  private drift: number | undefined;

  constructor(
    private readonly equations: CoupledEquations,
    private readonly settings: FsiSettings,
    grid: PatchGrid,
    speed: number,
    private readonly stickyLid = false,
  ) {
    const points = pointCapacity(grid);
    // A solid that locks is thousands of times as stiff in bulk as in shear, which single precision cannot bear.
    this.jacobian = new PatchJacobian(equations, grid, settings.solidElement === 'mixed' ? 'single' : 'double');
    this.residual = new Float64Array(3 * points);
    // The equations are linear in the pressure, so the velocity alone tells of convergence.
    const weights = new Float64Array(3 * points).fill(1 / (speed * Math.sqrt(points)), 0, 2 * points);
    this.newton = new AcceleratedNewton(
      {
        residual: (x, out) => {
          equations.residual(x, out);
          this.clearFixed(out);
        },
        linearise: () => (this.drift = STRICT_DRIFT),
        precondition: (residual, out) => {
          if (this.drift !== undefined) this.jacobian.update(this.fixed, this.drift);
          this.drift = undefined;
          this.jacobian.solve(residual, out);
        },
      },
      { weights, tolerance: settings.newtonTolerance, renewalCost: 4 },
    );
  }

  /** Improves the guess x in place, with no point of the ball sinking below the relaxation. Throws SolverError. */
  solve(x: Float64Array, displacement: Float64Array): Forces {
    const { equations, settings } = this;
    const { mesh, rate, motion } = equations.slab;
    const boundary = (this.fixed = boundaryEntries(mesh, settings.dry, this.stickyLid));
    this.clearFixed(x);
    const entryOf = (node: number): number => mesh.points + mesh.grid.nodes + node;
    const clearance = (node: number): number => {
      const entry = entryOf(node);
      const rise = motion[entry] + x[entry] / rate - displacement[entry];
      return mesh.z[mesh.grid.nodes + node] + rise - settings.relaxation;
    };
    let force = 0;
    const solveHolding = (held: number[]): void => {
      this.fixed = boundary.slice();
      for (const node of held) {
        this.fixed[entryOf(node)] = 1;
        x[entryOf(node)] -= rate * clearance(node);
      }
      this.drift = ROUTINE_DRIFT;
      this.converge(x);
      force = this.balanceBall(x);
    };
    const reaction = (node: number): number => this.residual[entryOf(node)];
    const held = solveContact(
      { nodes: mesh.twins.size, solveHolding, clearance, reaction },
      {
        stiffness: equations.shearModulus * settings.contactWidth,
        slack: 1e-4 * settings.relaxation,
        mostIterations: settings.contactIterations,
      },
    );
    if (!held)
      throw new SolverError(
        'The contact zone did not settle. Raise the setting contactIterations, or lower contactStep.',
      );
    return { force, contactForce: held.reduce((sum, node) => sum + reaction(node), 0) };
  }

  /** Takes double precision from the first failure on, in case single was too little. */
  private converge(x: Float64Array): void {
    const guess = x.slice();
    while (!this.newton.solve(x)) {
      if (this.jacobian.precision === 'double')
        throw new SolverError('Newton’s method did not converge. Choose a finer resolution or a larger relaxation.');
      this.jacobian = new PatchJacobian(this.equations, this.equations.slab.mesh.grid, 'double');
      x.set(guess);
    }
  }

  private clearFixed(vector: Float64Array): void {
    const { fixed } = this;
    for (let entry = 0; entry < vector.length; entry++) if (fixed[entry]) vector[entry] = 0;
  }

  /** Returns the fluid's force, and leaves in `residual` what the floor must add at each point of the ball. */
  private balanceBall(x: Float64Array): number {
    const { equations, residual } = this;
    const { mesh } = equations.slab;
    equations.load(x);
    equations.interfaceResidual(residual);
    let force = 0;
    for (const twin of mesh.twins.values()) force -= residual[mesh.points + twin];
    equations.solid.addResidual(equations.inputs, residual);
    return force;
  }
}
