import type { Quantities } from '../../analysis/quantities.js';
import type { FallCase } from '../../cases/case.js';
import { bisect } from '../../linalg/bisect.js';
import { Arc } from './arc.js';
import { firstBelow, firstTurn, type Turn } from './outline.js';
import { extremesOf, type Point } from './points.js';
import { smooth } from './smoothing.js';

/** A measured gap, smoothed on either side of the kink at the first contact. */
export interface Motion {
  fall: Arc;
  /** How far the fall may be followed past its last point. */
  fallsUntil: number;
  contact?: number;
  flight?: Arc;
}

export function motionOf(points: readonly Point[], noise: number, { ball }: FallCase): Motion {
  const arcOf = (some: readonly Point[]): Arc => new Arc(some, smooth(some, noise));
  const found = firstTurn(points, noise);
  const turn = found && found.first >= 2 && nearFloor(points, found, ball.radius) ? found : undefined;
  const falling = Math.min(turn?.first ?? Infinity, beforeImpact(points));
  const fall = arcOf(inMotion(points.slice(0, falling)));
  if (!turn) return { fall, fallsUntil: points[falling]?.time ?? fall.end };
  const airborne = firstFlight(points, turn, noise);
  const flight = airborne.length < 2 ? undefined : arcOf(airborne);
  const contact = (flight && meeting(fall, flight)) ?? (points[turn.first].time + points[turn.last].time) / 2;
  return { fall, fallsUntil: contact, contact, flight };
}

/** The camera rarely catches the contact itself: it is where the two arcs meet. */
export function meeting(fall: Arc, flight: Arc): number | undefined {
  const separation = (time: number): number => fall.height(time) - flight.height(time);
  return separation(fall.end) > 0 && separation(flight.start) < 0
    ? bisect(separation, fall.end, flight.start)
    : undefined;
}

/** How many points pass before one by which the ball, going straight on, would have hit the floor. */
function beforeImpact(points: readonly Point[]): number {
  const { high } = extremesOf(points);
  const late = points.findIndex(({ time }, index) => {
    if (index < high + 2) return false;
    const [a, b] = [points[index - 2], points[index - 1]];
    return b.height < points[high].height / 2 && b.height * (time - a.time) < a.height * (time - b.time);
  });
  return late < 0 ? points.length : late;
}

/** By the definitions that `quantitiesOf` applies to a run. */
export function splineQuantities(
  { fall, fallsUntil, contact, flight }: Motion,
  { ball, release }: FallCase,
): Quantities {
  const [t0, nearWall] = [release.gap - ball.radius, 2 * ball.radius].map((gap) => fall.descentTo(gap, fallsUntil));
  const peak = flight?.peak();
  const between = (from?: number, to?: number): number | undefined =>
    from === undefined || to === undefined ? undefined : to - from;
  const quantities = {
    t0,
    tStar: between(t0, nearWall),
    vStar: nearWall === undefined ? undefined : fall.velocity(nearWall),
    tContact: between(t0, contact),
    tJump: between(contact, peak?.time),
    dJump: peak?.height,
  };
  return Object.fromEntries(Object.entries(quantities).filter(([, value]) => value !== undefined));
}

/** Within a radius of the floor, or within the distance that the ball covers between two frames. */
function nearFloor(points: readonly Point[], { first }: Turn, radius: number): boolean {
  return points[first].height < radius + points[first - 2].height - points[first - 1].height;
}

/** Without most of a long rest before the release or after the landing. */
function inMotion(points: readonly Point[]): readonly Point[] {
  const { low, high } = extremesOf(points);
  const level = (share: number): number => points[low].height + share * (points[high].height - points[low].height);
  const [leaves, arrives] = [0.95, 0.01].map((share) => firstBelow(points, level(share), high));
  const margin = arrives - leaves + 10;
  return points.slice(Math.max(0, leaves - margin), arrives + margin);
}

/** From the bottom of the first bounce to just before the next, or until the ball is down again. */
function firstFlight(points: readonly Point[], { last }: Turn, noise: number): Point[] {
  const later = points.slice(last + 1);
  const { high } = extremesOf(later);
  const landing = firstBelow(later, points[last].height, high);
  const ends = [later.length, firstTurn(later, noise)?.first ?? Infinity, landing < 0 ? Infinity : landing];
  return later.slice(0, Math.min(...ends));
}
