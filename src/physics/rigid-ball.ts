import type { FallCase, MovingCase } from '../cases/case.js';
import { lawOf } from '../cases/laws.js';
import { ballMass, netWeight } from '../cases/scales.js';
import { SolverError } from '../errors.js';
import type { Law } from '../formulas/law.js';
import type { Step } from '../stepping/backward-differences.js';

/** The ball's state: its velocity, its spin, and x, y and the height of its underside, were that not flattened. */
export const slots = { velocity: 0, rise: 2, spin: 3, position: 6, height: 8, end: 9 } as const;
/** Velocity and spin. */
export const freedoms = 6;

/** An upward force, and its derivatives by the ball's height and upward velocity. */
export interface Load {
  force: number;
  byHeight: number;
  byVelocity: number;
}

const noLoad: Load = { force: 0, byHeight: 0, byVelocity: 0 };

/**
 * A free ball, by Newton and Euler:  m dV/dt = force + (loads − W) e_z  and  ⅖ m r² dω/dt = torque.
 * An axisymmetric method solves for the freedom `rise` alone, and the others stay zero.
 */
export class RigidBall {
  /** Mass three times, then the moment of inertia three times. */
  readonly inertia: number[];
  readonly state: Float64Array;
  private readonly applied?: Law;

  /** Its state lies at `offset` in a longer one. Below the `floor`'s roughness the gap stays, and the ball indents. */
  constructor(
    readonly setup: FallCase,
    whole: Float64Array,
    private readonly offset: number,
    private readonly floor: { law?: Law; roughness: number } = { roughness: 0 },
  ) {
    const { ball, release } = setup;
    const mass = ballMass(ball);
    this.inertia = Array.from({ length: freedoms }, (_, i) => (i < 3 ? mass : 0.4 * mass * ball.radius ** 2));
    this.applied = lawOf(setup, 'force');
    this.state = whole.subarray(offset, offset + slots.end);
    this.state.set([...release.velocity, ...release.spin, ...release.offset, release.gap]);
  }

  get velocity(): number {
    return this.state[slots.rise];
  }

  gap(height = this.state[slots.height]): number {
    return Math.max(height, this.floor.roughness);
  }

  indentation(height = this.state[slots.height]): number {
    return this.gap(height) - height;
  }

  /** Brings the position in line with the velocity. */
  locate({ rate, past }: Step): void {
    for (let axis = 0, at = slots.position as number; axis < 3; axis++, at++)
      this.state[at] = (this.state[slots.velocity + axis] - past[this.offset + at]) / rate;
  }

  contactLoad(height = this.state[slots.height], velocity = this.velocity): Load {
    if (!this.floor.law) return noLoad;
    const [force, byGap, byIndentation, byVelocity] = this.floor.law.at(
      this.gap(height),
      this.indentation(height),
      velocity,
    );
    return { force, byHeight: height > this.floor.roughness ? byGap : -byIndentation, byVelocity };
  }

  /** That of `laws.force`. */
  appliedLoad(time: number, height = this.state[slots.height], velocity = this.velocity): Load {
    if (!this.applied) return noLoad;
    const [force, , byGap, byVelocity] = this.applied.at(time, this.gap(height), velocity);
    return { force, byHeight: height > this.floor.roughness ? byGap : 0, byVelocity };
  }

  /** The force or torque that the fluid must exert for the ball to move as it does. */
  demand(freedom: number, { time, rate, past }: Step): number {
    const inertial = this.inertia[freedom] * (rate * this.state[freedom] + past[this.offset + freedom]);
    if (freedom !== slots.rise) return inertial;
    return inertial + netWeight(this.setup) - this.contactLoad().force - this.appliedLoad(time).force;
  }

  /** The derivative of the vertical demand by the vertical velocity. */
  stiffness({ time, rate }: Step): number {
    const loads = [this.contactLoad(), this.appliedLoad(time)];
    return loads.reduce((sum, load) => sum - load.byHeight / rate - load.byVelocity, this.inertia[slots.rise] * rate);
  }

  /** Throws SolverError if the ball has got where it cannot go on. */
  checkRoom(height = this.state[slots.height], velocity = this.velocity): void {
    const { tank, ball } = this.setup;
    if (velocity > 0 && tank.height - height < 2.001 * ball.radius)
      throw new SolverError('The ball reaches the lid. Release it lower or more slowly.');
    if (this.indentation(height) > ball.radius)
      throw new SolverError('The ball sinks into the floor by more than its radius. Give it a stiffer contact.');
  }

  /** The largest speed that a point of the surface can have, given a velocity and a spin. */
  surfaceSpeed(motion: Float64Array): number {
    const length = (slot: number): number => Math.hypot(...motion.subarray(slot, slot + 3));
    return length(slots.velocity) + this.setup.ball.radius * length(slots.spin);
  }
}

/** Where a driven ball is at a time, and how fast it rises. */
export function drivenMotion(
  { centre, amplitude, period, ball }: MovingCase,
  time: number,
): { gap: number; velocity: number } {
  const frequency = (2 * Math.PI) / period;
  return {
    gap: centre + amplitude * Math.cos(frequency * time) - ball.radius,
    velocity: -amplitude * frequency * Math.sin(frequency * time),
  };
}
