import type { Ball } from '../cases/case.js';
import { lawSignatures } from '../cases/laws.js';
import { ballMass } from '../cases/scales.js';
import { Law } from '../formulas/law.js';
import { bisect } from '../linalg/bisect.js';

const signature = { ...lawSignatures.contact, key: 'The contact force' };

/** The paper's contact-avoidance force, which acts within dist₀ of the floor with the strength γ_c. */
export function repulsion(distance: number, strength: number): Law {
  return new Law(signature, 'strength * max(distance - gap, 0) / gap', { distance, strength });
}

/**
 * An elastic ball on a rigid plane, after Hertz, with Hunt and Crossley's damping. The stiffness follows from the
 * elastic constants and the damping from the dry restitution, so nothing is left to choose.
 */
export class Hertz {
  readonly constants: { stiffness: number; damping: number; impactSpeed: number };
  readonly law: Law;

  constructor(private readonly ball: Ball) {
    const stiffness = ((4 / 3) * ball.youngsModulus * Math.sqrt(ball.radius)) / (1 - ball.poissonRatio ** 2);
    this.constants = { stiffness, damping: dampingFor(ball.restitution), impactSpeed: 1 };
    this.law = new Law(
      signature,
      'stiffness * indentation^1.5 * max(1 - damping * velocity / impactSpeed, 0)',
      this.constants,
    );
  }

  elasticForce(indentation: number): number {
    return this.constants.stiffness * indentation ** 1.5;
  }

  /** The deepest indentation of a dry impact, or that under a steady load if it is more. */
  depth(speed: number, load: number): number {
    const { stiffness } = this.constants;
    return Math.max(((1.25 * ballMass(this.ball) * speed ** 2) / stiffness) ** 0.4, (load / stiffness) ** (2 / 3));
  }

  /**
   * The share of the centre's velocity that the underside has at a distance from the axis. The flattened cap lies
   * still. It is smoothed over the width of the film, so that it sets in gently, and keeps Hertz's area π r δ.
   */
  surfaceShare(indentation: number, distance: number): number {
    const depth = indentation + this.ball.roughness;
    return indentation > 0 ? 1 - (indentation / depth) * Math.exp(-(distance ** 2) / (this.ball.radius * depth)) : 1;
  }
}

/** Integrating the dry impact in the phase plane gives χ(1 + e) = ln((1 + χ)/(1 − eχ)). */
function dampingFor(restitution: number): number {
  if (restitution >= 1) return 0;
  const e = Math.max(restitution, 1e-3);
  return bisect((chi) => Math.log1p(chi) - Math.log1p(-e * chi) - chi * (1 + e), 1 - e, (1 - 1e-15) / e);
}
