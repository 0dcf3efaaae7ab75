import type { Ball, Case, FallCase } from './case.js';
import { lawOf } from './laws.js';
import { typicalViscosity } from './viscosity.js';

export function ballVolume(ball: Ball): number {
  return (4 / 3) * Math.PI * ball.radius ** 3;
}

export function ballMass(ball: Ball): number {
  return ball.density * ballVolume(ball);
}

/** The ball's mass with the added mass of an unbounded fluid. */
export function virtualMass({ ball, fluid }: Case): number {
  return (ball.density + fluid.density / 2) * ballVolume(ball);
}

/** The time in which a ball reaches this speed from rest, or at it covers its radius or its gap if that is sooner. */
export function startTimeOf(setup: FallCase, speed: number): number {
  const acceleration = drivingForce(setup) / virtualMass(setup);
  return Math.min(speed / acceleration, Math.min(setup.ball.radius, setup.release.gap) / speed);
}

/** Weight less buoyancy, positive for a ball that sinks. */
export function netWeight({ ball, fluid, gravity }: Case): number {
  return (ball.density - fluid.density) * ballVolume(ball) * gravity;
}

/** The downward force on a ball at rest where it is released: its net weight, less any `laws.force`. */
export function pullAtRelease(setup: FallCase): number {
  const [lift = 0] = lawOf(setup, 'force')?.tryAt(0, setup.release.gap, 0) ?? [];
  return netWeight(setup) - (Number.isFinite(lift) ? lift : 0);
}

/** About the largest force that drives a fall, upward or downward. */
export function drivingForce(setup: FallCase): number {
  const [law, weight] = [lawOf(setup, 'force'), netWeight(setup)];
  if (!law) return weight;
  return Math.max(Math.abs(pullAtRelease(setup)), law.isConstant ? 1e-6 * weight : weight);
}

/** Height of the ball's centre at time zero. */
export function initialCentre(setup: Case): number {
  if (setup.kind === 'fall') return setup.release.gap + setup.ball.radius;
  return setup.kind === 'moving' ? setup.centre + setup.amplitude : setup.centre;
}

/** With a law of viscosity the estimate takes a millisecond, and solvers ask for it at every step. */
const fallSpeeds = new WeakMap<Case, number>();

/** A rough peak speed of ball relative to fluid. It sizes meshes, steps and progress bars, and enters no result. */
export function speedScale(setup: Case): number {
  if (setup.kind === 'stationary') return Math.abs(setup.inflowSpeed);
  if (setup.kind === 'moving') return (2 * Math.PI * Math.abs(setup.amplitude)) / setup.period;
  if (!fallSpeeds.has(setup)) fallSpeeds.set(setup, fallSpeedScale(setup));
  return Math.max(fallSpeeds.get(setup)!, Math.hypot(...setup.release.velocity));
}

/** A rough peak speed of the surface of a ball that may spin. */
export function surfaceSpeed(setup: FallCase): number {
  return Math.max(speedScale(setup), setup.ball.radius * Math.hypot(...setup.release.spin));
}

/** The case's speed, or that at which its Reynolds number is about 1 if nothing moves. */
export function referenceSpeed(setup: Case): number {
  return speedScale(setup) || setup.fluid.viscosity / (setup.fluid.density * setup.ball.radius);
}

/** On the ball's diameter. */
export function reynoldsNumber(setup: Case, speed: number): number {
  return (2 * setup.ball.radius * speed * setup.fluid.density) / typicalViscosity(setup, speed);
}

export function stokesNumber(setup: Case, speed: number): number {
  return (2 * setup.ball.radius * speed * setup.ball.density) / (9 * typicalViscosity(setup, speed));
}

/** Schiller–Naumann terminal speed with a wall factor, reduced where the tank is too short to reach it. */
function fallSpeedScale(setup: FallCase): number {
  const { ball, fluid, tank, release } = setup;
  const weight = drivingForce(setup);
  const blockage = ball.radius / tank.radius;
  const drag = (speed: number): number => {
    const reynolds = reynoldsNumber(setup, speed);
    const viscous = (1 - blockage) ** -2.3;
    const inertial = Math.max(1 + 0.15 * reynolds ** 0.687, (0.44 * reynolds) / 24) / (1 - blockage ** 2) ** 2;
    return 6 * Math.PI * typicalViscosity(setup, speed) * ball.radius * speed * Math.max(viscous, inertial);
  };
  let terminal = weight / (6 * Math.PI * fluid.viscosity * ball.radius);
  for (let sweep = 0; sweep < 30; sweep++) terminal *= Math.sqrt(weight / drag(terminal));
  return terminal * Math.sqrt(-Math.expm1((-2 * weight * release.gap) / (virtualMass(setup) * terminal ** 2)));
}
