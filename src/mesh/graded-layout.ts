import type { Tank } from '../cases/case.js';
import type { Layout, Skeleton } from './skeleton.js';
import { countedFractions, divide, foldings, gradedFractions, type Grading } from './spacing.js';

/** What a mesh has to resolve. */
export interface FlowFeatures {
  tank: Tank;
  radius: number;
  /** The lowest and highest gap that the ball will have. */
  gaps: [number, number];
  reynolds: number;
  wake: { above: boolean; below: boolean };
  /** Whether the wake will overtake the ball and spread over the floor. */
  impact: boolean;
  /** From 0 to 1: how far the eddy behind the ball grows toward its steady length. */
  eddyGrowth?: number;
  /** Whether the cells are to be spent on the near wake, and grow fast in the rest of a tall tank. */
  long?: boolean;
}

/**
 * A layout that deforms smoothly with the ball's height, down to a film of any thinness: the box closes in on the
 * ball as a wall does, and cells gather at the pole. One mesh thus serves a whole fall and its bounces.
 * The counts are empirical: degree 5 then gives a fall to about 1e-4 up to Re = 1000.
 * `refinement` multiplies the number of cells along every line.
 */
export function gradedLayout(features: FlowFeatures, refinement: number): Layout {
  const { tank, radius, gaps, reynolds, wake, impact, eddyGrowth = 0, long = false } = features;
  const cells = (count: number): number => Math.max(1, Math.ceil(count * refinement - 1e-9));
  const headroom = (gap: number): number => tank.height - gap - 2 * radius;
  const halfWidth = radius + margin(tank.radius - radius, radius);
  const boundaryLayer = radius * Math.min(1, 3 / Math.sqrt(reynolds));
  /** 0 in creeping flow, 1 at Re = 1000. */
  const inertia = Math.min(1.5, (reynolds / 1000) ** 0.4);

  const nearBall = (inWake: boolean): number => radius * (inWake ? 1.5 + 3 * inertia : 1.5);
  const ring: Grading = { start: boundaryLayer, end: Infinity };
  const atWall = 4 * boundaryLayer + 0.05 * tank.radius;
  // Shed vortices pass just outside the box, and the wall of a wide tank feels little.
  const toWall: Grading = long
    ? { start: radius, end: atWall + tank.radius ** 2 / (80 * radius) }
    : { start: radius * (impact ? 2 : 1.5), end: atWall };
  const toFloor: Grading = { start: nearBall(wake.below), end: impact || gaps[0] < 4 * radius ? 6 * radius : Infinity };
  // A lid that holds the fluid back has a boundary layer, and a free surface has waves.
  const atLid = (tank.lid ?? 'slip') === 'slip' ? Infinity : Math.min(tank.radius / 4, headroom(gaps[1]) + radius);
  const toLid: Grading = { start: nearBall(wake.above), end: atLid };

  // The first term keeps some fifteen diameters of wake resolved, whatever lies beyond.
  const alongWake = (length: number) => (distance: number) =>
    -15 * inertia * Math.expm1(-distance / (20 * radius)) +
    1.2 * (Math.log1p(distance / toLid.start) - Math.log1p(-distance / (length + atLid)));
  // A floor that is far ahead of the ball needs no cells of its own yet.
  const ahead = (length: number): Grading =>
    long && !wake.below ? { ...toFloor, end: toFloor.end * (1 + (length / (30 * radius)) ** 2) } : toFloor;

  const perFolding = (inWake: boolean): number => 1 + (inWake ? 3 * inertia : 0);
  const acrossPole = (clearance: number): number =>
    Math.max(1.3 * Math.asinh(halfWidth / filmWidth(clearance, radius)), 1);
  const narrowness = Math.sqrt(radius / (halfWidth - radius));
  // Extra cells for a grown eddy, the vortex ring of an impact, and the jet between the ball and a close wall.
  const eddy = eddyGrowth * inertia ** 2;
  const vortex = impact ? inertia : 0;
  const jet = Math.max(0, radius / tank.radius - 0.2) * inertia;
  const tallest = headroom(gaps[0]);
  const count = {
    below: cells(acrossPole(gaps[0]) + (wake.below ? 4 * inertia : 0) + vortex),
    above: cells(acrossPole(headroom(gaps[1])) + (wake.above ? 1.5 * inertia + 3 * jet + 2.5 * eddy : 0)),
    side: cells((2 + 2 * inertia + 2 * vortex + 8 * jet + 2 * eddy) * narrowness),
    ring: cells(0.8 + 1.2 * foldings(halfWidth - radius, ring) + 2 * vortex + 5 * jet),
    toWall: cells((long ? 1.2 : 0.9) * foldings(tank.radius - halfWidth, toWall) + 2 * vortex + 8 * jet),
    toFloor: cells(perFolding(wake.below) * foldings(gaps[1], ahead(gaps[1]))),
    toLid: cells(long ? alongWake(tallest)(tallest) : perFolding(wake.above) * foldings(tallest, toLid)),
  };

  const fixed = {
    ring: gradedFractions(count.ring, halfWidth - radius, ring),
    toWall: gradedFractions(count.toWall, tank.radius - halfWidth, toWall),
    // About equal angles, seen from the centre.
    side: divide(count.side, (share) => (1 + Math.tan(((2 * share - 1) * Math.PI) / 4)) / 2),
  };
  return (gap): Skeleton => {
    const below = boxEnd(count.below, gap, radius, halfWidth);
    const above = boxEnd(count.above, headroom(gap), radius, halfWidth);
    const [underBox, overBox] = [below[count.below][1], above[count.above][1]];
    return {
      ...fixed,
      tank,
      ball: { radius, centre: gap + radius },
      below,
      above: above.map(([r, depth]) => [r, tank.height - depth]),
      toFloor: gradedFractions(count.toFloor, underBox, ahead(underBox)),
      toLid: long
        ? countedFractions(count.toLid, overBox, alongWake(overBox))
        : gradedFractions(count.toLid, overBox, toLid),
    };
  };
}

/** From the ball to the box: half of a small clearance, and one radius of a large one. */
function margin(clearance: number, radius: number): number {
  return radius * Math.tanh(clearance / (2 * radius));
}

/** The distance from the axis within which the film between a pole and a wall doubles its thickness. */
function filmWidth(clearance: number, radius: number): number {
  return Math.sqrt(2 * radius * margin(clearance, radius));
}

/** The end of the box that faces a wall, as (r, distance from that wall). It curls away from a wall that is near. */
function boxEnd(cells: number, clearance: number, radius: number, halfWidth: number): [number, number][] {
  const onAxis = clearance - margin(clearance, radius);
  const curl = 0.35 * (radius - margin(clearance, radius));
  const width = filmWidth(clearance, radius) / halfWidth;
  const fractions = divide(cells, (share) => width * Math.sinh(share * Math.asinh(1 / width)));
  return fractions.map((fraction) => [fraction * halfWidth, onAxis + curl * fraction ** 2]);
}
