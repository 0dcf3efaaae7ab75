import type { FallCase } from '../../cases/case.js';
import { speedScale } from '../../cases/scales.js';
import { amount } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import type { Warning } from '../../methods/method.js';
import type { Outline } from '../curve/outline.js';
import type { MeasureOptions } from '../types.js';
import { median, sum } from '../curve/points.js';
import { option } from '../options.js';
import type { Column } from './columns.js';

/** A column's step in SI units, and how that is known. */
interface Scale {
  factor: number;
  note: string;
}

/** How many times faster or slower than expected a ball may be before unlabelled times are doubted. */
const SPEED_LATITUDE = 8;

const seconds = { s: 1, ms: 1e-3, us: 1e-6, min: 60 };
const lengths = { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, in: 0.0254 };

export const rough = (value: number, unit = ''): string => amount(Number(value.toPrecision(4)), unit);

/** An unlabelled height is in metres if that fits the tank, or else in the one unit that starts it at the release. */
export function heightScale(column: Column, outline: Outline, setup: FallCase, options: MeasureOptions): Scale {
  const { radius } = setup.ball;
  const metres = { ...lengths, diameter: 2 * radius, radius };
  const stated = options.heightUnit ?? column.heightUnit;
  if (typeof stated === 'number') return { factor: stated, note: `in steps of ${amount(stated, 'm')}` };
  if (stated === 'pixel') {
    throw new InputError(
      `The heights in ${column.name} are pixels. Set ${option('heightUnit')} to the metres in a pixel, ` +
        `negative if the axis points down, and ${option('floor')} to the reading of a ball on the floor.`,
    );
  }
  if (stated) return { factor: metres[stated], note: `in the unit ${stated}` };

  const top = outline.highest - (options.floor ?? 0);
  const travel = outline.highest - outline.lowest;
  if (travel <= setup.tank.height && top <= setup.tank.height)
    return { factor: 1, note: 'taken as metres, which fit the tank' };
  // A record that starts in mid-fall passes any level by chance, so it has to match more closely.
  const latitude = radius * (outline.startsSlowly ? 0.45 : 0.1);
  const startsAtRelease = (factor: number): boolean =>
    [0, radius].some((offset) => Math.abs(top * factor - offset - setup.release.gap) < latitude);
  const [match, ...others] = Object.entries(metres).filter(([, factor]) => startsAtRelease(factor));
  if (match && others.every(([, factor]) => Math.abs(factor / match[1] - 1) < 1e-9))
    return { factor: match[1], note: `taken in the unit ${match[0]}, which alone starts the fall at release.gap` };
  throw new InputError(
    `The unit of the heights in ${column.name} is unclear: they reach ${rough(top)}, in a tank ` +
      `${amount(setup.tank.height, 'm')} high with a release.gap of ${amount(setup.release.gap, 'm')}. ` +
      `Set ${option('heightUnit')}, or write the unit in the header, as in "gap [mm]".`,
  );
}

/** Undefined where neither the heading nor an option gives the unit. */
export function timeScale(column: Column, options: MeasureOptions): Scale | undefined {
  if (column.timeUnit === 'clock') {
    if (options.timeUnit && options.timeUnit !== 's')
      throw new InputError(`The times in ${column.name} are those of a clock: leave out ${option('timeUnit')}.`);
    const scale = { factor: 1, note: 'a clock, counted from its earliest reading' };
    return options.frameRate ? inStepWith(options.frameRate, column, scale) : scale;
  }
  const { frameRate, timeUnit = column.timeUnit } = options;
  const stated =
    timeUnit && timeUnit !== 'frame' ? { factor: seconds[timeUnit], note: `in the unit ${timeUnit}` } : undefined;
  if (!frameRate) {
    if (timeUnit !== 'frame') return stated;
    throw new InputError(`The times in ${column.name} count frames. Set ${option('frameRate')}.`);
  }
  if (timeUnit === 'frame' || countsFrames(column, frameRate, stated))
    return { factor: 1 / frameRate, note: `in frames, ${frameRate} a second` };
  return inStepWith(frameRate, column, stated ?? { factor: 1, note: 'taken as seconds' });
}

/** A tracker that was not told the frame rate may head its count of frames "sec". */
function countsFrames({ values }: Column, frameRate: number, stated?: Scale): boolean {
  if (!values.every(Number.isInteger)) return false;
  const step = stepOf(values);
  return step === 1 || (!stated && !isNearOne(step * seconds.ms * frameRate));
}

/** Times that are not counts of frames stand, if they are one frame apart. */
function inStepWith(frameRate: number, column: Column, scale: Scale): Scale {
  const step = stepOf(column.values);
  if (isNearOne(step * scale.factor * frameRate))
    return { ...scale, note: `${scale.note}, which agrees with ${frameRate} frames a second` };
  throw new InputError(
    `${option('frameRate')} is ${frameRate}, but ${column.name} does not count frames: its times are ${rough(step)} ` +
      `apart. Leave the frame rate out, or set ${option('timeColumn')} to a column of frames.`,
  );
}

const isNearOne = (ratio: number): boolean => Math.abs(ratio - 1) < 0.05;

/** The mean step between neighbours, without those across a hole. */
function stepOf(times: readonly number[]): number {
  const sorted = [...new Set(times)].sort((a, b) => a - b);
  const steps = sorted.slice(1).map((time, at) => time - sorted[at]);
  const longest = 1.6 * median(steps);
  const usual = steps.filter((step) => step <= longest);
  return sum(usual) / usual.length;
}

/**
 * Unlabelled times are seconds or are refused: nothing tells milliseconds from frames. An option that gives an unlikely
 * speed is doubted, and is refused if it also contradicts the heading.
 */
export function checkSpeed(column: Column, { speed }: Outline, setup: FallCase, options: MeasureOptions): Warning[] {
  const chosen = (['timeUnit', 'frameRate'] as const).find((name) => options[name] !== undefined);
  if (column.timeUnit && !chosen) return [];
  const expected = speedScale(setup);
  const latitude = !chosen && column.values.every(Number.isInteger) ? 1.5 : SPEED_LATITUDE;
  if (speed < expected * latitude && speed > expected / latitude) return [];
  const clash =
    `a speed of ${rough(speed, 'm/s')}, where this case falls at roughly ` +
    amount(Number(expected.toPrecision(1)), 'm/s');
  if (!chosen) {
    throw new InputError(
      `The unit of the times in ${column.name} is unclear: as seconds they give ${clash}. ` +
        `Set ${option('timeUnit')} or ${option('frameRate')}, and check the unit of the heights.`,
    );
  }
  const message = `With ${option(chosen)} set to ${options[chosen]}, ${column.name} gives ${clash}. Check both.`;
  if (overrides(options.timeUnit, column.timeUnit)) throw new InputError(message);
  return [{ code: 'unlikely-speed', message }];
}

/** An option stands, but not in silence where the file says otherwise. */
export function unitClashes(time: Column, height: Column, options: MeasureOptions): Warning[] {
  const pairs = [
    ['timeUnit', time],
    ['heightUnit', height],
  ] as const;
  return pairs
    .filter(([name, column]) => overrides(options[name], column[name]))
    .map(([name, column]) => ({
      code: `overridden-${name.replace('Unit', '-unit')}`,
      message: `${option(name)} is ${options[name]}, but ${column.name} says ${column[name]}. The option was followed.`,
    }));
}

function overrides(chosen: string | number | undefined, headed: string | undefined): boolean {
  const isUnit = headed !== undefined && !['frame', 'clock', 'pixel'].includes(headed);
  // A number may be the heading's own unit, pointing down.
  const same = chosen === headed || Math.abs(Number(chosen)) === lengths[headed as keyof typeof lengths];
  return chosen !== undefined && isUnit && !same;
}
