import type { FallCase } from '../../cases/case.js';
import { lawOf } from '../../cases/laws.js';
import { netWeight, speedScale } from '../../cases/scales.js';
import { SolverError } from '../../errors.js';
import { DenseLU } from '../../linalg/elimination.js';
import { contactModulus, hertzDepth } from '../contact.js';
import { halfSpaceStiffness } from './half-spaces.js';
import { Reynolds } from './reynolds.js';
import { Rings } from './rings.js';

export interface FilmOptions {
  /** Whether the fluid's pressure deforms the solids. That of the asperities always does. */
  film: 'elastic' | 'rigid';
  /** Across Hertz's contact radius. */
  filmRings: number;
  ambientPressure: number | null;
}

/** The ball's motion at the end of a step, and backward differences for the deformation:  ∂ₜw = rate · w + past. */
export interface Approach {
  /** Of the underside, were it not deformed. */
  height: number;
  velocity: number;
  rate: number;
  past: Float64Array;
}

const MOST_ITERATIONS = 80;

function ringsFor(setup: FallCase, across: number): Rings {
  const { radius } = setup.ball;
  const depth = hertzDepth(setup, speedScale(setup), netWeight(setup));
  return new Rings(radius, Math.min(Math.max(Math.sqrt(radius * depth), 1e-4 * radius), radius), across);
}

/**
 * The elastohydrodynamic film between ball and floor (Davis, Serayssol and Hinch 1986). Its thickness is
 * h = height + r²/2a + w, where w is the deformation of both solids under the fluid's pressure p and the asperities' λ.
 * p obeys Reynolds' equation, and the asperities keep h from falling below the roughness:  min(λ, h − roughness) = 0.
 */
export class Film {
  readonly rings: Rings;
  readonly thickness: Float64Array;
  /** ∂ₜh and ∂ₜw */
  readonly opening: Float64Array;
  readonly yielding: Float64Array;
  /** The pressure that deforms the solids, and λ. */
  readonly load: Float64Array;
  readonly asperityPressure: Float64Array;
  readonly reynolds: Reynolds;
  private readonly unlimited: Reynolds;
  private readonly stiffness: Float64Array;
  private readonly jacobian: DenseLU;
  private readonly work: Float64Array[];
  /** 1 if the fluid's pressure deforms the solids, and otherwise 0. */
  private readonly coupling: number;
  private readonly roughness: number;
  /** The rings that touched when the Jacobian was formed. */
  private held: boolean[] = [];

  constructor(setup: FallCase, { film, filmRings, ambientPressure }: FilmOptions) {
    const rings = (this.rings = ringsFor(setup, filmRings));
    const [law, { viscosity }] = [lawOf(setup, 'viscosity'), setup.fluid];
    const leastShearRate = (1e-5 * speedScale(setup)) / setup.ball.radius;
    const viscosityAt = (shearRate: number): number =>
      law ? law.at(Math.hypot(shearRate, leastShearRate), viscosity)[0] : viscosity;
    [this.reynolds, this.unlimited] = [ambientPressure ?? Infinity, Infinity].map(
      (limit) => new Reynolds(rings, viscosityAt, limit),
    );
    [this.thickness, this.opening, this.yielding, this.load, this.asperityPressure, ...this.work] = Array.from(
      { length: 8 },
      () => new Float64Array(rings.count),
    );
    this.stiffness = halfSpaceStiffness(rings, contactModulus(setup));
    this.jacobian = new DenseLU(rings.count);
    [this.coupling, this.roughness] = [Number(film === 'elastic'), setup.ball.roughness];
  }

  /** The force of the same film under a ball that stays round, in a fluid that does not tear. */
  rigidForce(gap: number, velocity: number): number {
    const [thickness, opening] = this.work;
    for (let i = 0; i < thickness.length; i++) thickness[i] = gap + this.rings.sag[i];
    this.unlimited.solve(thickness, opening.fill(velocity));
    return this.rings.total(this.unlimited.pressure);
  }

  /** Improves the deformation in place, by Newton's method with the touching rings held. Throws SolverError. */
  solve(approach: Approach, deformation: Float64Array): void {
    const { thickness, asperityPressure, roughness } = this;
    const [update] = this.work;
    for (let iteration = 0, change = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      this.evaluate(approach, deformation);
      if (change < 1e-9) return;
      // Close to the solution the last factors serve.
      if (iteration > 0 && change < 1e-3)
        for (let i = 0; i < update.length; i++) if (this.touches(i) !== this.held[i]) change = Infinity;
      if (!(change < 1e-3)) this.linearise(approach.rate);
      for (let i = 0; i < update.length; i++) update[i] = this.held[i] ? 0 : -asperityPressure[i];
      this.jacobian.solve(update);
      change = 0;
      for (let i = 0; i < update.length; i++) {
        deformation[i] += Math.max(update[i], -0.75 * thickness[i]);
        change = Math.max(change, Math.abs(update[i]) / Math.max(thickness[i], roughness));
      }
    }
    throw new SolverError(
      'The film under the ball does not converge. Use a finer resolution, or a larger ball.roughness.',
    );
  }

  /** The derivatives of the fluid's force, the asperities' force and the elastic power by the ball's velocity. */
  slopes({ rate }: Approach): { fluid: number; asperities: number; power: number } {
    const { rings, stiffness, thickness } = this;
    const { count } = rings;
    const [opening, response, pressure] = this.work;
    // Lifting the ball at a fixed thickness takes as much from the deformation.
    this.linearise(rate);
    for (let i = 0; i < count; i++) {
      opening[i] = 0;
      for (let j = 0; j < count && !this.held[i]; j++) opening[i] += stiffness[i * count + j] / rate;
    }
    this.jacobian.solve(opening);
    pressure.fill(0);
    let [load, power] = [0, 0];
    for (let j = 0; j < count; j++) {
      this.reynolds.response(j, thickness, rate, response);
      for (let i = 0; i < count; i++) {
        pressure[i] += response[i] * opening[j];
        load += rings.areas[i] * stiffness[i * count + j] * (opening[j] - 1 / rate);
      }
      power += rings.areas[j] * this.load[j] * (rate * opening[j] - 1);
    }
    const fluid = rings.total(pressure);
    return { fluid, asperities: load - this.coupling * fluid, power };
  }

  /** The asperities' force. */
  get contactForce(): number {
    return this.asperityPressure.reduce(
      (sum, pressure, i) => sum + (this.touches(i) ? this.rings.areas[i] * pressure : 0),
      0,
    );
  }

  touches(ring: number): boolean {
    return this.thickness[ring] === this.roughness && this.asperityPressure[ring] > 0;
  }

  private evaluate({ height, velocity, rate, past }: Approach, deformation: Float64Array): void {
    const { thickness, opening, yielding, load, stiffness, roughness } = this;
    const { count, sag } = this.rings;
    for (let i = 0; i < count; i++) {
      thickness[i] = height + sag[i] + deformation[i];
      if (thickness[i] < roughness * (1 + 1e-7))
        [thickness[i], deformation[i]] = [roughness, roughness - height - sag[i]];
      yielding[i] = rate * deformation[i] + past[i];
      opening[i] = velocity + yielding[i];
    }
    this.reynolds.solve(thickness, opening);
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += stiffness[i * count + j] * deformation[j];
      load[i] = sum;
      this.asperityPressure[i] = sum - this.coupling * this.reynolds.pressure[i];
    }
  }

  /** ∂λ/∂h, with the identity's row for each ring that touches. */
  private linearise(rate: number): void {
    const { count } = this.rings;
    const { matrix } = this.jacobian;
    const response = this.work[1];
    matrix.set(this.stiffness);
    for (let j = 0; j < count && this.coupling; j++) {
      this.reynolds.response(j, this.thickness, rate, response);
      for (let i = 0; i < count; i++) matrix[i * count + j] -= response[i];
    }
    this.held = Array.from({ length: count }, (_, i) => this.touches(i));
    this.held.forEach((isHeld, i) => {
      if (!isHeld) return;
      for (let j = 0; j < count; j++) matrix[i * count + j] = matrix[j * count + i] = 0;
      matrix[i * count + i] = 1;
    });
    this.jacobian.factor();
  }
}
