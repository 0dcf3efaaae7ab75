import { CellMatrices } from '../../linalg/multigrid/cell-matrices.js';
import type { Inverse, Level } from '../../linalg/multigrid/level.js';
import { multigrid } from '../../linalg/multigrid/multigrid.js';
import { Schwarz } from '../../linalg/multigrid/schwarz.js';
import { LANES, type Lanes } from '../../linalg/multigrid/workspace.js';
import type { Domain } from './domain.js';
import type { FlowJacobian } from './jacobian.js';

export const PRESSURE = 3;
const groups = [{ lanes: [PRESSURE], fixedOn: 0 }];
/** Up to this size a factorised Laplacian costs no more than a cycle, and it does not mind stacks of flat cells. */
const coarseNodes = 25_000;

/**
 * The inverse of the pressure's Schur complement, approximated by convection and diffusion of the pressure (Kay,
 * Loghin and Wathen):  ρ·rate·L⁻¹ + M⁻¹(C L⁻¹ + 2μ),  with the Laplacian L and the mass matrix M. C holds
 * convection, and diffusion by the viscosity of the grad–div term.
 */
export class SchurInverse implements Inverse {
  private readonly level: Level;
  private readonly poisson: Inverse;
  private readonly mass: CellMatrices;
  private readonly massInverse: Inverse;
  private readonly convection: CellMatrices;
  private readonly potential: Lanes;

  /** `extent` is the tank's size. */
  constructor(
    domain: Domain,
    private readonly jacobian: FlowJacobian,
    extent: number,
  ) {
    this.level = domain.pressure;
    // A little mass, far below the lowest mode, takes the constant out of the Laplacian's kernel.
    const laplacian = { diffusion: 1, mass: 0.1 / extent ** 2 };
    this.poisson = multigrid(domain.hierarchy(this.level, coarseNodes), {
      groups,
      sweeps: [1, 1],
      discretise: (matrices) => jacobian.discretise(laplacian, matrices),
    });
    this.mass = new CellMatrices(this.level);
    this.massInverse = new Schwarz(this.mass, groups);
    this.convection = new CellMatrices(this.level);
    this.potential = this.level.vector();
  }

  renew(): void {
    const { jacobian } = this;
    const { setup, gradDiv } = jacobian.model;
    this.poisson.renew();
    jacobian.discretise({ mass: 1 }, this.mass);
    this.massInverse.renew();
    jacobian.discretise({ convection: setup.fluid.density, perThickness: gradDiv }, this.convection);
  }

  /** An enclosed flow has no net source and no mean pressure, so both are taken out: the first from `residual` itself. */
  solve(residual: Lanes, out: Lanes): void {
    const { potential } = this;
    const { workspace } = this.level;
    const { rate } = this.jacobian;
    const { fluid } = this.jacobian.model.setup;
    removeMean(residual);
    this.poisson.solve(residual, potential);
    this.convection.apply(potential, out);
    workspace.combine(out, out, 2 * fluid.viscosity, null, residual);
    this.massInverse.solve(out, out);
    workspace.combine(out, out, fluid.density * rate, null, potential);
    removeMean(out);
  }
}

function removeMean(vector: Lanes): void {
  let sum = 0;
  for (let at = PRESSURE; at < vector.length; at += LANES) sum += vector[at];
  const mean = (sum * LANES) / vector.length;
  for (let at = PRESSURE; at < vector.length; at += LANES) vector[at] -= mean;
}
