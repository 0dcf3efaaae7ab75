import type { FallCase, Solid } from '../cases/case.js';
import { lawSignatures } from '../cases/laws.js';
import { ballMass } from '../cases/scales.js';
import { Law } from '../formulas/law.js';
import { bisect } from '../linalg/bisect.js';

const signature = { ...lawSignatures.contact, key: 'The contact force' };

/** The paper's contact-avoidance force, which acts within dist₀ of the floor with the strength γ_c. */
export function repulsion(distance: number, strength: number): Law {
  return new Law(signature, 'strength * max(distance - gap, 0) / gap', { distance, strength });
}

/** E*, of ball and floor together. */
export function contactModulus({ ball, floor }: FallCase): number {
  const compliance = ({ youngsModulus, poissonRatio }: Solid): number => (1 - poissonRatio ** 2) / youngsModulus;
  return 1 / (compliance(ball) + (floor ? compliance(floor) : 0));
}

/** Hertz's deepest indentation in a dry impact, or that under a steady load if it is more. It sizes meshes and steps. */
export function hertzDepth(setup: FallCase, speed: number, load: number): number {
  const stiffness = (4 / 3) * contactModulus(setup) * Math.sqrt(setup.ball.radius);
  return Math.max(((1.25 * ballMass(setup.ball) * speed ** 2) / stiffness) ** 0.4, (load / stiffness) ** (2 / 3));
}

/**
 * χ in Hunt and Crossley's force k δ^(3/2) (1 + χ δ̇ / impact speed), for a dry restitution e. Integrating the impact in
 * the phase plane gives χ(1 + e) = ln((1 + χ)/(1 − eχ)).
 */
export function dampingFor(restitution: number): number {
  if (restitution >= 1) return 0;
  const e = Math.max(restitution, 1e-3);
  return bisect((chi) => Math.log1p(chi) - Math.log1p(-e * chi) - chi * (1 + e), 1 - e, (1 - 1e-15) / e);
}
