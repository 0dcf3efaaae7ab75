import { least } from 'd3-array';
import type { FieldFrame } from '../../../src/methods/frame.js';
import { unpackFrame } from '../../../src/views/field/history.js';
import { rasterise } from '../../../src/views/field/raster.js';
import { slice } from '../../../src/views/field/slice.js';
import type { FieldHistory, PackedFrame } from '../../../src/views/format.js';
import { brief, Findings } from './findings.js';

/** Fields are sampled this many radii to each side of the ball, so that their meshes need not agree. */
const REACH = 4;
const SAMPLES = 48;
/** Instants between which the ball's state changes by more than this share are not compared. */
const MOST_DRIFT = 0.05;
/** The flow may change so much faster than the ball's state. */
const DRIFT_GAIN = 3;

/** Compares each published instant before `until` with the nearest new one, in the root mean square around the ball. */
export function compareFields(
  place: string,
  then: FieldHistory,
  now: FieldHistory,
  allowed: number,
  until = Infinity,
): Findings {
  const found = new Findings();
  const instants = then.frames.map((frame, index) => {
    const partner = least(now.frames, ({ time }) => Math.abs(time - frame.time));
    return { frame, index, partner, drift: partner ? driftBetween(frame, partner) : Infinity };
  });
  let left = 0;
  for (const { frame, index, partner, drift } of instants) {
    if (frame.time >= until) continue;
    if (!partner || drift > MOST_DRIFT) {
      left++;
      continue;
    }
    const names = Object.keys(frame.pointData).filter((name) => name in partner.pointData);
    const wholes = [unpackFrame(then, index), unpackFrame(now, now.frames.indexOf(partner))];
    const judge = ([before, after]: Float32Array[][]): Findings =>
      compareSamples(place, partner, names, before, after, allowed + DRIFT_GAIN * drift);
    const quick = sharePoints(wholes[0], wholes[1])
      ? judge(wholes.map((it) => pointsNearBall(it, wholes[1], names)))
      : undefined;
    // Slicing takes a second, so it is spent on the instant that is shown, and on one that seems to differ.
    if (!quick && frame.dimension === 3 && index !== then.shownFrame) left++;
    else found.add(quick?.problems.length === 0 ? quick : judge(wholes.map((whole) => samplesOf(whole, names))));
    if (found.problems.length > 0) return found;
  }
  if (left > 0)
    found.unchecked.push(
      `${place}: ${left} of its ${instants.length} instants, since fields are now kept at other times or points.`,
    );
  return found;
}

function compareSamples(
  place: string,
  { time, pointData }: PackedFrame,
  names: string[],
  before: Float32Array[],
  after: Float32Array[],
  allowed: number,
): Findings {
  const found = new Findings();
  for (const [field, name] of names.entries()) {
    const { unit, step } = pointData[name];
    // A component that vanishes by symmetry is judged against the others.
    const kin = after.filter((_, other) => pointData[names[other]].unit === unit);
    const scale = Math.max(...kin.map(rootMeanSquare));
    const difference = rootMeanSquare(before[field].map((value, at) => value - after[field][at]));
    const limit = allowed * scale + step;
    const where = (): string => `${place}: the field ${name} at time ${Number(time.toPrecision(5))}`;
    if (found.weigh(difference, limit, scale || step, where)) continue;
    found.problems.push(`${where()} is ${brief(difference / scale)} off, ${brief(limit / scale)} allowed.`);
    break;
  }
  return found;
}

function sharePoints(one: FieldFrame, other: FieldFrame): boolean {
  const isNear = (value: number, at: number): boolean =>
    Math.abs(value - other.points[at]) <= MOST_DRIFT * other.ball.radius;
  return one.points.length === other.points.length && one.points.every(isNear);
}

function pointsNearBall(frame: FieldFrame, { ball, points, dimension }: FieldFrame, names: string[]): Float32Array[] {
  const isNear = Array.from({ length: points.length / dimension }, (_, point) => {
    const squared = ball.centre.reduce((sum, part, axis) => sum + (points[dimension * point + axis] - part) ** 2, 0);
    const radii = Math.sqrt(squared) / ball.radius;
    return radii < REACH && (radii >= 1 || !ball.rigid);
  });
  return names.map((name) => frame.pointData[name].values.filter((_, point) => isNear[point]));
}

function driftBetween(one: PackedFrame, other: PackedFrame): number {
  const { centre, radius } = other.ball;
  const shift = Math.hypot(...centre.map((part, axis) => part - one.ball.centre[axis]));
  const room = Math.min(radius, Math.max(centre.at(-1)! - radius, 1e-3 * radius));
  const change = (a: number, b: number, least = 0): number => Math.abs(a - b) / Math.max(Math.abs(b), least) || 0;
  // A ball at the top of its bounce is at rest, but its fluid is not.
  const meanSpeed = radius / other.time;
  return shift / room + change(one.ballVelocity, other.ballVelocity, meanSpeed) + change(one.time, other.time);
}

function samplesOf(whole: FieldFrame, names: string[]): Float32Array[] {
  const frame = whole.dimension === 3 ? slice(whole, { axis: 1, position: whole.ball.centre[1] }, names).frame : whole;
  const { centre, radius } = frame.ball;
  const [x, z] = centre.map((middle): [number, number] => [middle - REACH * radius, middle + REACH * radius]);
  const grid = { x, z, width: SAMPLES, height: SAMPLES };
  const isInside = (at: number): boolean =>
    Math.hypot((at % SAMPLES) + 0.5 - SAMPLES / 2, Math.floor(at / SAMPLES) + 0.5 - SAMPLES / 2) < SAMPLES / 2 / REACH;
  // A cut mesh has values inside a rigid ball, which mean nothing.
  return names.map((name) =>
    rasterise(frame, frame.pointData[name], grid).map((value, at) => (frame.ball.rigid && isInside(at) ? NaN : value)),
  );
}

/** Of the samples that lie in a cell. */
function rootMeanSquare(values: Float32Array): number {
  const present = values.filter((value) => !Number.isNaN(value));
  return Math.sqrt(present.reduce((sum, value) => sum + value * value, 0) / present.length) || 0;
}
