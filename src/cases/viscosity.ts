import type { Case } from './case.js';
import { lawOf } from './laws.js';

/**
 * The viscosity beside a ball at some speed: the case's own, or its law's at the shear rate of the boundary layer.
 * It sizes meshes and penalties, and gives the Reynolds and Stokes numbers.
 */
export function typicalViscosity(setup: Case, speed: number): number {
  const { ball, fluid } = setup;
  const law = lawOf(setup, 'viscosity');
  let viscosity = fluid.viscosity;
  for (let sweep = 0; law && sweep < 8; sweep++) {
    const reynolds = (2 * ball.radius * speed * fluid.density) / viscosity;
    const [value] = law.tryAt((speed / ball.radius) * Math.sqrt(1 + reynolds / 8), fluid.viscosity);
    if (value > 0 && Number.isFinite(value)) viscosity = Math.min(Math.max(value, 1e-7), 1e6);
  }
  return viscosity;
}
