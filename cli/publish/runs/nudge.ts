// Moves a run by as much as its accuracy leaves open. A notebook that is given such runs shows how far that moves each
// of its own numbers, be it a quantity, a difference of two, or an observed order.
import type { FieldFrame } from '../../../src/methods/frame.js';
import type { Sample } from '../../../src/methods/method.js';
import { sha256 } from '../../../src/runs/cache/entry.js';
import type { RunData } from '../../../src/runs/recording.js';
import { accuracyOf, allowedFor, contactTime, EFFORT_ALLOWED } from './accuracy.js';
import { correctedQuantities, widened, type Correction } from './corrections.js';

export type Direction = 1 | -1;

/** A run moves by up to this share of what is allowed. */
export const NUDGE_SHARE = 0.5;

/** What a corrected model leaves open is moved by this factor, which frees every number that follows from it. */
const UNBOUNDED = 100;
const MOTION = ['time', 'gap', 'velocity'];

export function nudged(data: RunData, direction: Direction, correction?: Correction): RunData {
  const accuracy = correction ? widened(accuracyOf(data.resolution)) : accuracyOf(data.resolution);
  const factor = factorsFor(data, direction);
  const quantityFactor = (name: string): number => {
    const allowed = correction && correctedQuantities[name];
    return allowed ? 1 + direction * NUDGE_SHARE * allowed : factor(name, allowedFor(name, accuracy));
  };
  const effort = (name: string): number =>
    correction ? UNBOUNDED ** Number(direction > 0) : factor(name, EFFORT_ALLOWED);
  const quantities = Object.entries(data.quantities).map(([name, value]: [string, number | number[]]) => [
    name,
    Array.isArray(value)
      ? value.map((part) => part + (factor(name, accuracy.curve) - 1) * data.case.ball.radius)
      : value * quantityFactor(name),
  ]);
  const contact = correction?.landing ?? contactTime(data.quantities);
  const columns = Object.keys(data.samples[0] ?? {}).map((name) => {
    const shares = name === 'time' ? [accuracy.fall, accuracy.fall] : [accuracy.curve, accuracy.bounce];
    const [before, after] = shares.map((share) => factor(name, share));
    return { name, factors: [before, correction && !MOTION.includes(name) ? UNBOUNDED : after] };
  });
  const scaled = (sample: Sample): Sample =>
    Object.fromEntries(
      columns.map(({ name, factors }) => [name, sample[name] * factors[sample.time < contact ? 0 : 1]]),
    ) as Sample;
  return {
    ...data,
    dof: Math.round(data.dof * effort('dof')),
    steps: Math.round(data.steps * effort('steps')) + Number(direction > 0),
    quantities: Object.fromEntries(quantities),
    samples: betweenSteps(data.samples, direction).map(scaled),
    frames: nudgedFrames(data, direction),
  };
}

export function nudgedFrames(data: RunData, direction: Direction): FieldFrame[] {
  const factor = factorsFor(data, direction);
  return data.frames.map((frame) => {
    const fields = Object.entries(frame.pointData).map(([name, field]) => {
      const scale = factor(name, accuracyOf(data.resolution).field);
      return [name, { ...field, values: field.values.map((value) => value * scale) }];
    });
    const time = frame.time * factor('time', accuracyOf(data.resolution).fall);
    return { ...frame, time, pointData: Object.fromEntries(fields) };
  });
}

/** They differ from run to run, so that no difference cancels, but not between the nearly equal runs of a fit. */
function factorsFor({ command }: RunData, direction: Direction): (name: string, allowed: number) => number {
  const seed = command.replace(/\d+\.\d+/g, (number) => Number(number).toPrecision(2));
  const draw = (...keys: unknown[]): number => parseInt(sha256([seed, ...keys].join()).slice(0, 6), 16) / 2 ** 24;
  return (name, allowed) =>
    1 + direction * Math.sign(draw(name) - 0.5) * (0.5 + 0.5 * draw(name, direction)) * NUDGE_SHARE * allowed;
}

/** The rows half a step earlier or later, since another machine may take other steps. */
function betweenSteps(samples: Sample[], direction: Direction): Sample[] {
  return samples.map((sample, row) => {
    if (row === 0) return sample;
    const [toward, share] = samples[row + direction] ? [samples[row + direction], 0.5] : [samples[row - 1], -0.5];
    const moved = Object.entries(sample).map(([name, value]) => [name, value + share * (toward[name] - value)]);
    return Object.fromEntries(moved) as Sample;
  });
}
