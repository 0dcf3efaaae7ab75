import type { FallCase } from '../../cases/case.js';
import { ballMass, netWeight, speedScale } from '../../cases/scales.js';
import { dampingFor, hertzDepth } from '../../physics/contact.js';
import { Film, type Approach, type FilmOptions } from '../../physics/film/film.js';

/** The least gap of the mesh. Thinner films are left to Reynolds' equation, which holds there. */
export function leastMeshGap(setup: FallCase): number {
  const { radius, roughness } = setup.ball;
  // The mesh's film resists all through the impact, and is taken off again: a thicker one leaves less of its error.
  const depth = hertzDepth(setup, speedScale(setup), netWeight(setup));
  return Math.max(roughness, Math.min(Math.max(depth / 4, 0.002 * radius), 0.02 * radius));
}

/** What lies between ball and floor at one instant. Forces are upward, and powers are losses. */
export interface Cushioning {
  /** To be added to the force of the flow on the mesh, and to its dissipation. */
  fluidForce: number;
  fluidPower: number;
  contactForce: number;
  contactPower: number;
  elasticEnergy: number;
  thinnest: number;
}

/**
 * Joins the film to the flow. The mesh holds a round ball that stops short of the floor; the force of that ball's film
 * is taken off, and the force of the true film, thin, deformed and torn, put in its place.
 */
export class Cushion {
  readonly film: Film;
  /** The speed at which the solids last began to yield. Their damping is scaled to it, as Hunt and Crossley's is. */
  impactSpeed: number;
  private readonly leastGap: number;
  private readonly damping: number;

  constructor(
    private readonly setup: FallCase,
    private readonly options: FilmOptions,
  ) {
    this.film = new Film(setup, options);
    [this.impactSpeed, this.leastGap, this.damping] = [
      speedScale(setup),
      leastMeshGap(setup),
      dampingFor(setup.ball.restitution),
    ];
  }

  /** The mesh's gap at a height of the ball, and its derivative. They part smoothly just above the least gap. */
  meshGap(height: number): [gap: number, slope: number] {
    const width = Math.min(this.leastGap, 0.02 * this.setup.ball.radius) / 2;
    const above = (height - this.leastGap) / width;
    return above > 36 ? [height, 1] : [this.leastGap + width * Math.log1p(Math.exp(above)), 1 / (1 + Math.exp(-above))];
  }

  /** Solves for the deformation, in place. */
  at(approach: Approach, deformation: Float64Array): Cushioning {
    const { film } = this;
    const { rings, reynolds } = film;
    const { height, velocity } = approach;
    if (this.isFar(height)) {
      deformation.fill(0);
      return { fluidForce: 0, fluidPower: 0, contactForce: 0, contactPower: 0, elasticEnergy: 0, thinnest: height };
    }
    film.solve(approach, deformation);
    const [ofFilm, ofMesh] = [rings.total(reynolds.pressure), film.rigidForce(this.meshGap(height)[0], velocity)];
    const squeezing =
      this.options.film === 'elastic' ? -rings.total(reynolds.pressure, film.opening) : -ofFilm * velocity;
    const fluid = { fluidForce: ofFilm - ofMesh, fluidPower: squeezing + ofMesh * velocity };
    // The innermost ring stands for the axis.
    const thinnest = Math.max(this.setup.ball.roughness, Math.min(film.thickness[0] - rings.sag[0], ...film.thickness));
    if (this.setup.laws?.contact) return { ...fluid, contactForce: 0, contactPower: 0, elasticEnergy: 0, thinnest };
    // In a dry impact the elastic power is F δ̇, and this is Hunt and Crossley's force. It cannot pull.
    const dashpot = Math.max(
      (this.damping / this.impactSpeed) * rings.total(film.load, film.yielding),
      -Math.abs(rings.total(film.load)),
    );
    const elasticEnergy = rings.total(film.load, deformation) / 2;
    // It reaches the ball through the asperities and the film, in the shares of their loads.
    const touch = film.contactForce;
    const direct = touch > 0 ? (dashpot * touch) / (touch + Math.abs(ofFilm)) : 0;
    return {
      ...fluid,
      fluidForce: fluid.fluidForce + dashpot - direct,
      contactForce: touch + direct,
      contactPower: -dashpot * velocity,
      elasticEnergy,
      thinnest,
    };
  }

  /** The derivative of the two forces by the ball's velocity, at the approach last solved for. */
  slope(approach: Approach): number {
    const { film } = this;
    const { height, velocity, rate } = approach;
    if (this.isFar(height)) return 0;
    const { fluid, asperities, power } = film.slopes(approach);
    const nudge = 1e-6 * Math.min(speedScale(this.setup), rate * this.leastGap);
    const ofMesh = (change: number): number =>
      film.rigidForce(this.meshGap(height + change / rate)[0], velocity + change);
    const ofSolids = this.setup.laws?.contact ? 0 : asperities + (this.damping / this.impactSpeed) * power;
    return fluid + ofSolids - (ofMesh(nudge) - ofMesh(-nudge)) / (2 * nudge);
  }

  /** That for the next step, after one that has ended so. */
  nextImpactSpeed(velocity: number, elasticEnergy: number): number {
    const stored = (2 * elasticEnergy) / ballMass(this.setup.ball);
    if (velocity > 0 || stored > 0.01 * velocity ** 2) return this.impactSpeed;
    return Math.max(Math.sqrt(velocity ** 2 + stored), 1e-3 * speedScale(this.setup));
  }

  /** There the pressure on the ball is that of any fall, which this method takes to deform nothing. */
  isFar(height: number): boolean {
    return height > this.setup.ball.radius / 2 + 2 * this.leastGap;
  }
}
