import type { FallCase, MovingCase } from '../../cases/case.js';
import { lawOf } from '../../cases/laws.js';
import { netWeight, virtualMass } from '../../cases/scales.js';
import { bisect } from '../../linalg/bisect.js';
import { repulsion } from '../../physics/contact.js';
import { drivenMotion, RigidBall, slots } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Sample } from '../method.js';
import type { BallLaw } from './flow-solver.js';
import type { CutFemSettings } from './settings.js';

/** A row of the trajectory without time and the fluid's force. The ball's height is `gap` less any `indentation`. */
export type BallState = { gap: number; velocity: number; [column: string]: number };

/** How the ball moves: driven, or by Newton's law. Steps are those of a rigid ball's state. */
export interface BallMotion {
  readonly initial: BallState;
  /** Where a step will end, judging by the last row of the trajectory or by a trial of this step. */
  predict(step: Step, known: Sample): BallState;
  /** The equation for the ball's velocity near a guess, if it has one. */
  law?(step: Step, guess: BallState): BallLaw;
  /** The state once the flow has been solved from that guess, if that changes it. */
  outcome?(step: Step, velocity: number): BallState;
  checkRoom?(state: BallState): void;
}

export function drivenBall(setup: MovingCase): BallMotion {
  return {
    initial: { gap: drivenMotion(setup, 0).gap, velocity: 0 },
    predict: ({ time }) => drivenMotion(setup, time),
  };
}

export const heightOf = ({ gap, indentation = 0 }: BallState): number => gap - indentation;

export class FreeBall implements BallMotion {
  readonly initial: BallState;
  private readonly ball: RigidBall;

  constructor(
    private readonly setup: FallCase,
    { contactDistance, contactStrength }: CutFemSettings,
  ) {
    const [law, { radius, roughness }] = [lawOf(setup, 'contact'), setup.ball];
    // The paper's force has no bound, and keeps the ball off the floor by itself.
    const floor = law
      ? { law, roughness: Math.max(roughness, 1e-6 * radius) }
      : { law: repulsion(contactDistance, contactStrength), roughness: 1e-12 * radius };
    this.ball = new RigidBall(setup, new Float64Array(slots.end), 0, floor);
    this.initial = this.stateAt(setup.release.gap, this.ball.velocity, this.ball.contactLoad().force);
  }

  /** The loads are implicit, so the ball does not pass the floor. The fluid's force is held, but for its added mass. */
  predict({ time, rate, past }: Step, known: Sample): BallState {
    const { ball } = this;
    const inertia = virtualMass(this.setup);
    const loaded = known.contactForce + ball.appliedLoad(known.time, heightOf(known), known.velocity).force;
    // The fluid's force at release does not yet include the added mass.
    const acceleration =
      (known.force + loaded - netWeight(this.setup)) / (known.time === 0 ? inertia : ball.inertia[0]);
    const free = ((acceleration - loaded / inertia - past[slots.rise]) / rate - past[slots.height]) / rate;
    const velocityAt = (height: number): number => rate * height + past[slots.height];
    const lift = (height: number): number =>
      (ball.contactLoad(height, velocityAt(height)).force + ball.appliedLoad(time, height, velocityAt(height)).force) /
      (inertia * rate ** 2);
    const defect = (height: number): number => height - free - lift(height);
    let reach = Math.sign(lift(free)) * Math.min(Math.abs(lift(free)), this.setup.ball.radius);
    for (let doubling = 0; doubling < 60 && defect(free + reach) * reach < 0; doubling++) reach *= 2;
    const height = reach === 0 ? free : bisect(defect, free, free + reach);
    return this.stateAt(height, velocityAt(height), 0);
  }

  law(step: Step, guess: BallState): BallLaw {
    const { state } = this.ball;
    [state[slots.height], state[slots.rise]] = [heightOf(guess), guess.velocity];
    const stiffness = this.ball.stiffness(step);
    return { stiffness, load: this.ball.demand(slots.rise, step) - stiffness * guess.velocity };
  }

  outcome({ rate }: Step, velocity: number): BallState {
    const change = velocity - this.ball.velocity;
    const { force, byHeight, byVelocity } = this.ball.contactLoad();
    return this.stateAt(
      this.ball.state[slots.height] + change / rate,
      velocity,
      force + (byHeight / rate + byVelocity) * change,
    );
  }

  checkRoom(state: BallState): void {
    this.ball.checkRoom(heightOf(state), state.velocity);
  }

  private stateAt(height: number, velocity: number, contactForce: number): BallState {
    const indentation = this.setup.laws?.contact && { indentation: this.ball.indentation(height) };
    return { gap: this.ball.gap(height), velocity, contactForce, ...indentation };
  }
}
