import type { FallCase } from '../../cases/case.js';
import { netWeight, virtualMass } from '../../cases/scales.js';
import { firstBelow } from './outline.js';
import { extremesOf, type Point } from './points.js';

/** A stopwatch's few rows are too rough to show that the ball slows. */
const FEWEST_ROWS = 12;

/**
 * The ball's first speed, if the case's release cannot explain it: the ball is faster than it could have become with no
 * drag at all, or it slows down far from the floor.
 */
export function unexplainedSpeed(points: readonly Point[], noise: number, setup: FallCase): number | undefined {
  const { ball, release } = setup;
  const { low, high } = extremesOf(points);
  const [top, drop] = [points[high].height, points[high].height - points[low].height];
  if (top > release.gap + ball.radius + 4 * noise) return undefined;
  const after = (share: number): number => firstBelow(points, top - share * drop, high);
  const speed = (from: number, to: number, doubt: number): number =>
    (points[from].height - points[to].height + doubt * noise) / (points[to].time - points[from].time);

  const start = points.slice(0, after(1 / 3)).findLastIndex(({ height }) => height >= top - 3 * noise);
  const [middle, late] = [after(1 / 3), after(2 / 3)];
  const cruising =
    points.length >= FEWEST_ROWS && late > middle && points[late].height > 0
      ? speed(middle, late, 4) * (1 + ball.radius / points[late].height)
      : Infinity;
  const entry = Math.abs(release.velocity[2]);
  for (let end = start + 1; start >= 0 && end <= middle; end += end - start) {
    const fallen = Math.max(release.gap, top) - points[end].height;
    const dragless = Math.sqrt(entry ** 2 + (2 * fallen * netWeight(setup)) / virtualMass(setup));
    if (speed(start, end, -5) > 1.1 * Math.min(dragless, Math.max(cruising, entry))) return speed(start, end, 0);
  }
  return undefined;
}
