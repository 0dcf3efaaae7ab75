import { Probe } from '#src/fem/probe.js';
import { form } from '#src/formulas/form.js';

/** The term −f·v for a force per volume, given as a function of [r, z]. */
export function bodyForce(force) {
  // Both components of a point are asked for in turn, two points at a time.
  const recent = [];
  const at = (r, z) => {
    if (!recent.some((each) => each.r === r && each.z === z)) recent.unshift({ r, z, value: force([r, z]) });
    recent.length = Math.min(recent.length, 2);
    return recent.find((each) => each.r === r && each.z === z)?.value ?? [NaN, NaN];
  };
  return form`-${(r, z) => at(r, z)[0]}(r, z) * v.r - ${(r, z) => at(r, z)[1]}(r, z) * v.z`;
}

/** Densities whose integrals give the L² errors against a function of (r, z) that returns u_r, u_z and p. */
export const errorDensities = (exact) => form`
  volume = 1
  velocity = (u.r - ${(r, z) => exact(r, z)[0]}(r, z))^2 + (u.z - ${(r, z) => exact(r, z)[1]}(r, z))^2
  level = p - ${(r, z) => exact(r, z)[2]}(r, z)
  pressure = level^2`;
export const errorNames = ['volume', 'velocity', 'level', 'pressure'];

/** That of the pressure is up to a constant. */
export const errorsFrom = ({ volume, velocity, level, pressure }) => ({
  velocity: Math.sqrt(velocity),
  pressure: Math.sqrt(pressure - level ** 2 / volume),
});

/** NaN if a cell is inside out. */
export const volumeOf = (discretisation, inputs, cells) =>
  new Probe(discretisation, form`volume = 1`, ['volume']).integrals(inputs, cells).volume;
