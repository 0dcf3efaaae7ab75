import type { FallCase } from '../../cases/case.js';
import { lawOf } from '../../cases/laws.js';
import { ballMass, netWeight, speedScale } from '../../cases/scales.js';
import { hertzDepth } from '../../physics/contact.js';
import type { Approach } from '../../physics/film/film.js';
import { RigidBall } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Cushion, Cushioning } from './cushion.js';
import { slots, type Motion } from './motion.js';

/** For a run that may reach the floor, which also keeps an energy budget. */
export interface Landing {
  cushion: Cushion;
  /** Of the flow as it now is. */
  energies(): { fluidEnergy: number; dissipation: number };
}

/** The vertical motion of a free ball, whatever the flow around it. Its scalars lie at `offset` in the state. */
export class Falling implements Motion {
  readonly ball: RigidBall;
  private readonly scalars: Float64Array;
  private readonly deformation: Float64Array;

  constructor(
    private readonly setup: FallCase,
    state: Float64Array,
    private readonly offset: number,
    private readonly landing?: Landing,
  ) {
    this.ball = new RigidBall(setup, state, offset, {
      law: lawOf(setup, 'contact'),
      roughness: landing ? setup.ball.roughness : 0,
    });
    this.scalars = state.subarray(offset);
    this.deformation = this.scalars.subarray(slots.end, slots.end + (landing?.cushion.film.rings.count ?? 0));
    [this.scalars[slots.impactSpeed], this.scalars[slots.thinnest]] = [speedScale(setup), setup.release.gap];
  }

  get gap(): number {
    return this.landing?.cushion.meshGap(this.scalars[slots.height])[0] ?? this.scalars[slots.height];
  }

  begin(_: Step, last: Float64Array): void {
    if (this.landing) this.landing.cushion.impactSpeed = last[slots.impactSpeed];
  }

  locate(step: Step): [number, number] {
    this.ball.locate(step);
    const [gap, slope] = this.landing?.cushion.meshGap(this.scalars[slots.height]) ?? [this.gap, 1];
    return [gap, slope * this.ball.velocity];
  }

  demand(step: Step): number {
    const { fluidForce = 0, contactForce = 0 } = this.cushioning(step) ?? {};
    return this.ball.demand(slots.rise, step) - fluidForce - contactForce;
  }

  /** At the motion of the last `demand`. */
  stiffness(step: Step): number {
    return this.ball.stiffness(step) - (this.landing?.cushion.slope(this.approach(step)) ?? 0);
  }

  finish(step: Step): void {
    const { ball, scalars, landing } = this;
    const under = this.cushioning(step);
    // The ball's equation holds, so this is the force of the flow and the film together.
    scalars[slots.force] = ball.demand(slots.rise, step) - (under?.contactForce ?? 0);
    scalars[slots.contactForce] = (under?.contactForce ?? 0) + ball.contactLoad().force;
    scalars[slots.thinnest] = under && !this.setup.laws?.contact ? under.thinnest : ball.gap();
    if (!landing || !under) return;
    const { fluidEnergy, dissipation } = landing.energies();
    const accumulate = (slot: number, power: number): number =>
      (scalars[slot] = (power - step.past[this.offset + slot]) / step.rate);
    accumulate(slots.viscousLoss, dissipation + under.fluidPower);
    // All the work of a user's law counts as lost, and as regained when the law gives it back.
    accumulate(slots.contactLoss, under.contactPower - ball.contactLoad().force * ball.velocity);
    accumulate(slots.appliedWork, ball.appliedLoad(step.time).force * ball.velocity);
    [scalars[slots.fluidEnergy], scalars[slots.elasticEnergy]] = [fluidEnergy, under.elasticEnergy];
    scalars[slots.impactSpeed] = landing.cushion.nextImpactSpeed(ball.velocity, under.elasticEnergy);
  }

  /** The ball may cross only a share of the film, or of its indentation, in a step. */
  longestStep(time: number, travel: number): number {
    const { ball, setup, scalars } = this;
    const { velocity } = ball;
    const [height, thinnest, roughness, mass] = [
      scalars[slots.height],
      scalars[slots.thinnest],
      ball.gap(0),
      ballMass(setup.ball),
    ];
    ball.checkRoom();
    const headroom = setup.tank.height - height - 2 * setup.ball.radius;
    const onset = this.landing ? 0.3 * hertzDepth(setup, velocity, netWeight(setup)) : 0;
    const clearance = Math.min(
      thinnest - roughness + Math.abs(thinnest - height) + Math.min(onset, 3 * roughness + onset / 10),
      headroom,
    );
    // Half as far outside the film, where the wall's pull on the flow sets in steeply and t* is taken.
    const distance = clearance / (1 + clearance / (clearance + 0.5 * setup.ball.radius));
    const acceleration =
      (scalars[slots.force] + scalars[slots.contactForce] + ball.appliedLoad(time).force - netWeight(setup)) / mass;
    // A user's law may set in anywhere, so the step is held to the oscillation that it will cause just ahead.
    const ahead = ball.contactLoad(height + Math.sign(velocity) * travel * distance).byHeight;
    return (
      travel *
      Math.min(
        distance / Math.abs(velocity),
        Math.sqrt(distance / Math.abs(acceleration)),
        Math.sqrt(mass / Math.abs(ahead)),
      )
    );
  }

  sample(): { gap: number; velocity: number; force: number } {
    const { ball, scalars } = this;
    const row = { gap: scalars[slots.thinnest], velocity: ball.velocity, force: scalars[slots.force] };
    if (!this.landing) return row;
    const budget = {
      indentation: row.gap - scalars[slots.height],
      contactForce: scalars[slots.contactForce],
      kineticEnergy: ball.kineticEnergy,
      fluidEnergy: scalars[slots.fluidEnergy],
      potentialEnergy: ball.potentialEnergy - scalars[slots.appliedWork],
      elasticEnergy: scalars[slots.elasticEnergy],
      viscousLoss: scalars[slots.viscousLoss],
      contactLoss: scalars[slots.contactLoss],
    };
    return { ...row, ...budget };
  }

  private cushioning(step: Step): Cushioning | undefined {
    return this.landing?.cushion.at(this.approach(step), this.deformation);
  }

  private approach({ rate, past }: Step): Approach {
    return {
      height: this.scalars[slots.height],
      velocity: this.ball.velocity,
      rate,
      past: past.subarray(this.offset + slots.end),
    };
  }
}
