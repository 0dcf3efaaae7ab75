// What trackers write where they have lost the ball: a mark such as 0, −1 or 999, or the last height again.
import { noiseOf } from '../curve/noise.js';
import { extremesOf, median, type Point } from '../curve/points.js';

export interface Reading extends Point {
  line: number;
}

/** How many rows on either side give the ball's speed. */
const NEIGHBOURS = 4;

export function isMark(value: number): boolean {
  return /^(0|-1|-?(9{2,}(\.9+)?|32767|32768|65535))$/.test(String(value));
}

/**
 * The rows that hold a mark. Any of the usual ones is suspect, and so is a highest or lowest value that repeats, which
 * is what a calibration makes of a mark. They are true heights unless the ball jumps to them or from them.
 */
export function markedRows(readings: readonly Reading[]): Reading[] {
  const extremes = Object.values(extremesOf(readings)).map((index) => readings[index].height);
  const repeated = extremes.filter((value) => readings.filter(({ height }) => height === value).length > 1);
  const isSuspect = ({ height }: Reading): boolean => isMark(height) || repeated.includes(height);
  const sound = readings.filter((reading) => !isSuspect(reading));
  if (sound.length < 3 || sound.length === readings.length) return [];
  const noise = noiseOf(sound);
  const { low, high } = extremesOf(sound);
  const range = sound[high].height - sound[low].height;

  let passed = 0;
  return standstills(readings).flatMap((run) => {
    if (!isSuspect(run[0])) return ((passed += run.length), []);
    const sides = [sound.slice(Math.max(0, passed - NEIGHBOURS), passed), sound.slice(passed, passed + NEIGHBOURS)];
    const speeds = sides.flatMap((side) => side.slice(1).map((point, at) => speedBetween(side[at], point)));
    // A ball that enters at speed is fastest in its first row, and one that is slow moves in whole pixels.
    const reach = (run.length === 1 && run[0] === readings[0] ? 4 : 1.6) * Math.max(...speeds);
    const slack = 6 * noise + (speeds.includes(0) ? range / 100 : 0);
    const jumps = (edge: Point, next?: Point): boolean =>
      next !== undefined && Math.abs(edge.height - next.height) > reach * Math.abs(edge.time - next.time) + slack;
    return jumps(run[0], sides[0].at(-1)) || jumps(run.at(-1)!, sides[1][0]) ? run : [];
  });
}

/** The rows that repeat a height in mid-flight, after which the ball catches up in one leap. */
export function heldRows(readings: readonly Reading[]): Reading[] {
  const runs = standstills(readings);
  if (runs.length === readings.length || runs.length < 5) return [];
  const noise = noiseOf(runs.map(([first]) => first));
  const step = (at: number): number => Math.abs(runs[at + 1][0].height - runs[at][0].height);
  return runs.flatMap((run, at) => {
    if (run.length === 1 || at === 0 || at === runs.length - 1) return [];
    const near = [-3, -2, -1, 1, 2, 3].map((by) => at + by).filter((other) => other >= 0 && other < runs.length - 1);
    return step(at) > 1.5 * median(near.map(step)) + 4 * noise ? run.slice(1) : [];
  });
}

/** The last rows, if in them the ball stops dead above the highest reading at which it could lie on the floor. */
export function frozenRows(readings: readonly Reading[], highestRest: number): Reading[] {
  const runs = standstills(readings);
  const run = runs.at(-1)!;
  if (run.length === 1 || runs.length < 3 || run[0].height <= highestRest) return [];
  const [earlier] = runs[Math.max(0, runs.length - 1 - NEIGHBOURS)];
  const missed = speedBetween(earlier, run[0]) * (run.at(-1)!.time - run[0].time);
  // At the top of a bounce the ball does linger on one pixel.
  const rises = earlier.height < run[0].height;
  return missed > (rises ? 40 : 8) * noiseOf(readings.slice(0, 1 - run.length)) ? run.slice(1) : [];
}

/** The rows in runs of one height. */
function standstills(readings: readonly Reading[]): Reading[][] {
  const runs: Reading[][] = [];
  for (const reading of readings) {
    if (reading.height === runs.at(-1)?.[0].height) runs.at(-1)!.push(reading);
    else runs.push([reading]);
  }
  return runs;
}

function speedBetween(a: Point, b: Point): number {
  return Math.abs((b.height - a.height) / (b.time - a.time));
}
