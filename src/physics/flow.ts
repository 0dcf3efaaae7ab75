import { form, type Form } from '../formulas/form.js';

/** Incompressible Navier–Stokes on a mesh that moves with velocity w. */
export const navierStokes: Form = form`
  acceleration = dt(u) + grad(u) * (u - w)
  density * dot(acceleration, v) + inner(stress(u, p), grad(v)) - q * div(u)`;

export const restingMesh: Form = form`w = 0 * u`;

/** The paper's stress. It gives the same flow as the true one while the viscosity is constant and no surface is free. */
export const gradientStress: Form = form`stress(u, p) = viscosity * grad(u) - p * I`;
export const symmetricStress: Form = form`stress(u, p) = 2 * viscosity * sym(grad(u)) - p * I`;

/** Per volume. */
export const flowEnergies: Form = form`
  fluidEnergy = density * dot(u, u) / 2
  dissipation = inner(stress(u, 0), grad(u))`;

/**
 * Nitsche's weak no-slip condition u = uWall, where n points out of the fluid. The rows of the wall's test function
 * receive minus the force of the fluid on it.
 */
export const nitsche: Form = form`
  slip = u - uWall
  dot(penalty * slip - stress(u, p) * n, v - vWall) - dot(stress(v, q) * n, slip)`;

/** A free surface of small slope, on the plane where it rests. It rises with the fluid: ∂ₜ(elevation) = u_z. */
export const freeSurface: Form = form`
  elevation = (u.z - elevationPast) / rate
  slopes(f, g) = grad(f).r * grad(g).r + grad(f).theta * grad(g).theta
  surfaceEnergy = (density * gravity * elevation^2 + surfaceTension * slopes(elevation, elevation)) / 2
  density * gravity * elevation * v.z + surfaceTension * slopes(elevation, v.z)`;
