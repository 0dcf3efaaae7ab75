import type { FallCase } from '../../cases/case.js';
import { amount } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import type { Warning } from '../../methods/method.js';
import { roundingOf, spikesOf } from '../curve/noise.js';
import { outlineOf, type Outline } from '../curve/outline.js';
import { option } from '../options.js';
import type { MeasureOptions } from '../types.js';
import type { Columns } from './columns.js';
import { frozenRows, heldRows, markedRows, type Reading } from './lost.js';
import { inOrderOfTime } from './order.js';
import { meaningOf, meetsFloor } from './origin.js';
import { checkSpeed, heightScale, rough, timeScale, unitClashes } from './units.js';

/** The gap over time in SI units, and how it was read. */
interface Track {
  points: Reading[];
  noise: number;
  notes: string[];
  warnings: Warning[];
}

/** Fewer rows than this do not show their noise. */
const FEW_ROWS = 10;

export function trackOf(columns: Columns, setup: FallCase, options: MeasureOptions): Track {
  const { time, height } = columns;
  const omissions = leftOut(columns.incomplete, 'without a time or a height');
  const without = (readings: Reading[], dropped: Reading[], reason: string): Reading[] => {
    const lines = new Set(dropped.map(({ line }) => line));
    omissions.push(...leftOut([...lines], reason));
    return readings.filter(({ line }) => !lines.has(line));
  };

  let readings = inOrderOfTime(columns);
  const marked = markedRows(readings);
  readings = without(readings, marked, `where ${marked[0]?.height} marks a lost ball`);
  readings = without(readings, heldRows(readings), 'where the tracker held the last height');
  const spikes = [...spikesOf(readings)].map((index) => readings[index]);
  readings = without(readings, spikes, 'far off the track');
  const upward = typeof options.heightUnit === 'number' ? Math.sign(options.heightUnit) : 1;
  readings = readings.map((reading) => ({ ...reading, height: upward * reading.height }));

  const raw = outlineOf(readings);
  checkFalls(raw, height.name);
  const length = heightScale(height, raw, setup, options);
  const clock = timeScale(time, options);
  const [seconds, metres] = [clock?.factor ?? 1, Math.abs(length.factor)];
  readings = readings.map(({ line, time, height }) => ({ line, time: time * seconds, height: height * metres }));
  const frozen = frozenRows(readings, highestRest(columns, length.factor, setup, options));
  readings = without(readings, frozen, 'at the end, where the tracker held the last height');

  const outline = outlineOf(readings);
  const rounding = Math.min(roundingOf(time.values) * seconds * outline.speed, roundingOf(height.values) * metres);
  const noise = Math.max(outline.noise, readings.length < FEW_ROWS ? rounding : 0);
  checkContinuous(readings, noise, setup);
  const unlikely = checkSpeed(time, outline, setup, options);
  const origin = originOf(columns, outline, length.factor, setup, options);
  checkSize(outline, origin.offset, setup, height.name);
  return {
    points: readings.map((reading) => ({ ...reading, height: reading.height - origin.offset })),
    noise,
    notes: [
      ...columns.notes,
      `Time is ${time.name}, ${clock?.note ?? 'taken as seconds, which give a likely speed'}.`,
      `Height is ${height.name}, ${length.note}; it is ${origin.note}.`,
      ...omissions,
    ],
    warnings: [...unitClashes(time, height, options), ...unlikely, ...doubts(outline, origin.offset, setup)],
  };
}

/** The most, in metres, that the height column may read for a ball on the floor. */
function highestRest({ height }: Columns, factor: number, { ball }: FallCase, options: MeasureOptions): number {
  const { floor, heightIs = height.role } = options;
  return 0.3 * ball.radius + (floor !== undefined ? floor * factor : heightIs === 'gap' ? 0 : ball.radius);
}

function checkFalls({ speed, highest, lowest, noise }: Outline, name: string): void {
  if (speed > 0 && highest - lowest > 10 * noise) return;
  throw new InputError(
    `The values in ${name} do not show a fall. Choose another with ${option('heightColumn')}, or if the axis points ` +
      `down, set ${option('heightUnit')} to minus the metres in one step and ${option('floor')} to the floor's reading.`,
  );
}

/** No ball outruns a fall through the whole tank in a vacuum. */
function checkContinuous(readings: Reading[], noise: number, { gravity, tank, release }: FallCase): void {
  const limit = Math.hypot(Math.sqrt(2 * gravity * tank.height), release.velocity[2]);
  for (let index = 1; index < readings.length; index++) {
    const [from, to] = [readings[index - 1], readings[index]];
    const [jump, interval] = [Math.abs(to.height - from.height), to.time - from.time];
    if (jump <= 1.5 * limit * interval + 10 * noise + 1e-3 * tank.height) continue;
    throw new InputError(
      `From line ${from.line} to line ${to.line} the ball jumps by ${rough(jump, 'm')} in ${rough(interval, 's')}, ` +
        'faster than it can fall. Check the units, and empty any cells where the tracker lost the ball.',
    );
  }
}

function originOf(
  { height }: Columns,
  outline: Outline,
  factor: number,
  setup: FallCase,
  { floor, heightIs }: MeasureOptions,
): { offset: number; note: string } {
  if (floor !== undefined) return { offset: floor * factor, note: `measured from the reading ${floor}` };
  const { meaning, note } = heightIs
    ? { meaning: heightIs, note: `the ${heightIs}` }
    : meaningOf(height, outline, setup);
  return { offset: meaning === 'centre' ? setup.ball.radius : 0, note };
}

function checkSize({ highest, lowest }: Outline, offset: number, { tank, ball }: FallCase, name: string): void {
  const refusal = (fault: string): InputError =>
    new InputError(`The heights in ${name} ${fault}. Check the case, or set ${option('heightUnit')}.`);
  if (highest - offset > tank.height)
    throw refusal(`reach ${rough(highest - offset, 'm')}, above tank.height, ${amount(tank.height, 'm')}`);
  if (highest - lowest < ball.radius / 5)
    throw refusal(`span only ${rough(highest - lowest, 'm')}, a small part of ball.radius`);
}

function leftOut(lines: number[], reason: string): string[] {
  if (lines.length === 0) return [];
  if (lines.length === 1) return [`Left out line ${lines[0]}, ${reason}.`];
  return [`Left out ${lines.length} lines ${reason}, the first being line ${lines[0]}.`];
}

function doubts(outline: Outline, offset: number, { ball, release }: FallCase): Warning[] {
  const start = outline.highest - offset;
  const warnings: Warning[] = [];
  const excess = outline.startsSlowly ? Math.abs(start - release.gap) : start - release.gap;
  if (excess > 0.1 * ball.radius + 4 * outline.noise) {
    const message =
      `The record starts at a gap of ${rough(start, 'm')}, but release.gap, from which t₀ is reckoned, ` +
      `is ${amount(release.gap, 'm')}. Check the case, and whether the heights are the gap or the centre's.`;
    warnings.push({ code: 'release-gap', message });
  }
  if (!meetsFloor(outline, offset, ball.radius)) {
    const message = `The lowest gap is ${rough(outline.lowest - offset, 'm')}, not zero. Check the heights' origin.`;
    warnings.push({ code: 'origin', message });
  }
  return warnings;
}
