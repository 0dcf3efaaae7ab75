import { Probe } from '../../fem/probe.js';
import { form } from '../../formulas/form.js';
import type { Domain } from './domain.js';

/**
 * A film that is pulled apart tears once its pressure has dropped by the ambient pressure, and holds the ball back
 * no harder than that (Gümbel's condition). This gives the upward force that takes the excess suction off the ball,
 * weighted by how far each part of the surface moves with the centre.
 */
export function excessSuction(
  domain: Domain,
  ambientPressure: number,
  share: (r: number, z: number) => number,
): () => number {
  const lift = form`lift = max(-p - ambientPressure, 0) * ${share}(r, z) * n.z`;
  const probe = new Probe(domain.onSide(0, 2), lift, ['lift'], { ambientPressure });
  const cells = domain.mesh.edges.ball.map(({ cell }) => cell);
  return () => probe.integrals(domain.inputs, cells).lift;
}
