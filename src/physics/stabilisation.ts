import { form, type Form } from '../formulas/form.js';

/** It vanishes for the exact flow. `gradDiv` is in Pa·s/m. */
export const gradDivTerm: Form = form`gradDiv * thickness * div(u) * div(v)`;

/**
 * Becker and Braack's local projection, for equal-order elements about an axis. κp is the part of p that a patch of
 * 2 × 2 cells cannot represent as one cell. Each side of a cell, half the patch's, has its own weight.
 */
export const localProjection: Form = form`
  kappaP = p - coarseP
  kappaQ = q - coarseQ
  weight(side) = 0.1 / (viscosity + density * stepRate * dot(side, side))
  along(side) = weight(side) * (dot(side, grad(kappaP)) * dot(side, grad(kappaQ)) + (side.r / r)^2 * kappaP * kappaQ)
  -along(alongXi / 2) - along(alongEta / 2)`;

/**
 * Holds ∂u_z/∂r near zero on the axis, where the weight r leaves linear elements almost free:
 * αμ ∫ h² ∂u_z/∂r ∂v_z/∂r dz, taken as the mean over the cells of width h that line the axis.
 */
export const axisStabilisation: Form = form`
  (r < axisWidth) * axisWeight * viscosity * axisWidth * grad(u.z).r * grad(v.z).r / (2 * pi * r)`;

/**
 * Frei's (2019) stabilisation of a linear pressure on the thin triangles of split patches. `conductance` is the flux
 * that a unit gradient drives at scales below the cell. Whole patches have pressure-jumps.ts.
 */
export const pressureDiffusion: Form = form`-conductance * dot(grad(p), grad(q))`;

/** A triangle's height over its longest edge, and the longest upright line in it. */
export const triangleHeights: Form = form`
  third = gradXi + gradEta
  leastHeight = 1 / sqrt(max(dot(gradXi, gradXi), dot(gradEta, gradEta), dot(third, third)))
  uprightHeight = 1 / max(abs(gradXi.z), abs(gradEta.z), abs(third.z))`;

/**
 * It adds ρ α h² |∇u|²/2 to a solid's conserved energy, which keeps the velocity smooth from cell to cell and leaves a
 * translation as it is. `squaredSize` is h².
 */
export const velocitySmoothing: Form = form`
  density * smoothing * squaredSize * (dot(grad(dt(u).r), grad(v.r)) + dot(grad(dt(u).z), grad(v.z)))`;
