import type { FallCase, MovingCase } from '../cases/case.js';
import { lawOf } from '../cases/laws.js';
import { ballMass, netWeight } from '../cases/scales.js';
import { SolverError } from '../errors.js';
import type { Law } from '../formulas/law.js';
import type { Step } from '../stepping/backward-differences.js';

/**
 * The ball's state: its velocity, its spin, x, y and the height of its underside, were that not flattened, and the arm
 * from its centre to its centre of mass.
 */
export const slots = { velocity: 0, rise: 2, spin: 3, position: 6, height: 8, arm: 9, end: 12 } as const;
/** Velocity and spin. */
export const freedoms = 6;

/** An upward force, and its derivatives by the ball's height and upward velocity. */
export interface Load {
  force: number;
  byHeight: number;
  byVelocity: number;
}

const noLoad: Load = { force: 0, byHeight: 0, byVelocity: 0 };

type Vector = ArrayLike<number>;
const cross = (a: Vector, b: Vector): number[] => [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * A free ball, by Newton and Euler. Its centre of mass lies at the arm e from its centre, and accelerates at A:
 *   m A = force + (loads − W) e_z,   ⅖ m r² dω/dt + m e × (A + g e_z) = torque about the centre,   de/dt = ω × e.
 * An axisymmetric method solves for the freedom `rise` alone, and the others stay zero.
 */
export class RigidBall {
  /** Mass three times, then the moment of inertia three times. */
  readonly inertia: number[];
  readonly state: Float64Array;
  private readonly applied?: Law;
  private readonly armLength: number;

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
    this.state.set([
      ...release.velocity,
      ...release.spin,
      ...release.offset,
      release.gap,
      ...(ball.centreOfMass ?? []),
    ]);
    this.armLength = Math.hypot(...this.vector(slots.arm));
  }

  get velocity(): number {
    return this.state[slots.rise];
  }

  get kineticEnergy(): number {
    const [spin, velocity] = [this.vector(slots.spin), this.vector(slots.velocity)];
    const ofMass = cross(spin, this.vector(slots.arm)).map((swing, axis) => swing + velocity[axis]);
    return (this.inertia[slots.velocity] * dot(ofMass, ofMass) + this.inertia[slots.spin] * dot(spin, spin)) / 2;
  }

  /** Of weight and buoyancy. */
  get potentialEnergy(): number {
    const { state, setup, inertia } = this;
    return netWeight(setup) * state[slots.height] + inertia[slots.rise] * setup.gravity * state[slots.arm + 2];
  }

  gap(height = this.state[slots.height]): number {
    return Math.max(height, this.floor.roughness);
  }

  indentation(height = this.state[slots.height]): number {
    return this.gap(height) - height;
  }

  /** Brings the position in line with the velocity, and the arm with the spin. */
  locate({ rate, past }: Step): void {
    for (let axis = 0, at = slots.position as number; axis < 3; axis++, at++)
      this.state[at] = (this.state[slots.velocity + axis] - past[this.offset + at]) / rate;
    if (this.armLength === 0) return;
    // The solution of  rate · e + past = ω × e,  at the length that backward differences would let it lose.
    const [spin, before] = [this.vector(slots.spin), past.subarray(this.offset + slots.arm)];
    const arm = cross(spin, before).map(
      (turned, axis) => rate * (rate * before[axis] + turned) + dot(spin, before) * spin[axis],
    );
    const scale = -this.armLength / Math.hypot(...arm);
    arm.forEach((component, axis) => (this.state[slots.arm + axis] = scale * component));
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
  demand(freedom: number, step: Step): number {
    const inertial = this.inertia[freedom] * this.rateOf(freedom, step) + this.imbalance(freedom, step);
    if (freedom !== slots.rise) return inertial;
    return inertial + netWeight(this.setup) - this.contactLoad().force - this.appliedLoad(step.time).force;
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

  private vector(slot: number): Float64Array {
    return this.state.subarray(slot, slot + 3);
  }

  private rateOf(slot: number, { rate, past }: Step): number {
    return rate * this.state[slot] + past[this.offset + slot];
  }

  /** What the arm adds to a demand. */
  private imbalance(freedom: number, step: Step): number {
    if (this.armLength === 0) return 0;
    const [spin, arm] = [this.vector(slots.spin), this.vector(slots.arm)];
    const [linear, angular] = [slots.velocity, slots.spin].map((at) => [0, 1, 2].map((i) => this.rateOf(at + i, step)));
    const inward = cross(spin, cross(spin, arm));
    const swing = cross(angular, arm).map((along, axis) => along + inward[axis]);
    const felt = swing.map((part, axis) => part + linear[axis] + (axis === 2 ? this.setup.gravity : 0));
    return this.inertia[slots.velocity] * [...swing, ...cross(arm, felt)][freedom];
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
