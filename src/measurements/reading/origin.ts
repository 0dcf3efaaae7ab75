import type { FallCase } from '../../cases/case.js';
import { InputError } from '../../errors.js';
import type { Outline } from '../curve/outline.js';
import type { MeasureOptions } from '../types.js';
import { option } from '../options.js';
import type { Column } from './columns.js';
import { rough } from './units.js';

type Meaning = NonNullable<MeasureOptions['heightIs']>;

const FEW_MARKS = 12;

const meanings = ['gap', 'centre'] as const;
const words: Record<Meaning, string> = { gap: 'the gap', centre: "the centre's height" };

/** Whether heights, outlined in metres, are the gap or the centre's. The data and the heading must not disagree. */
export function meaningOf(column: Column, outline: Outline, setup: FallCase): { meaning: Meaning; note: string } {
  const { radius } = setup.ball;
  const offset = (meaning: Meaning): number => (meaning === 'centre' ? radius : 0);
  const range = `run from ${rough(outline.highest, 'm')} down to ${rough(outline.lowest, 'm')}`;
  const remedy = `Set ${option('heightIs')} to gap or centre, or ${option('floor')} to the reading of a ball on the floor.`;

  const possible = meanings.filter((meaning) => meetsFloor(outline, offset(meaning), radius));
  if (possible.length === 0) {
    throw new InputError(
      `The heights in ${column.name} ${range}, so they do not seem to be measured from the floor. ` +
        `Check the column and its unit, or set ${option('floor')} to the reading of a ball on the floor.`,
    );
  }
  const released = meanings.filter((meaning) => startsAtRelease(outline, offset(meaning), setup));
  const [byFloor, byRelease] = [possible, released].map((left) => (left.length === 1 ? left[0] : undefined));
  const named = column.role === 'gap' || column.role === 'centre' ? column.role : undefined;
  const clues = Object.entries({
    'the heading': named,
    'the lowest value': byFloor,
    // In mid-fall the first value may match by chance.
    'the value at the release': outline.startsSlowly || !(named ?? byFloor) ? byRelease : undefined,
  }).filter((clue): clue is [string, Meaning] => clue[1] !== undefined);

  // Far from the floor, a radius more or less hardly changes the ball's speed.
  if (clues.length === 0 && column.values.length <= FEW_MARKS && outline.lowest > 5 * radius)
    return { meaning: 'centre', note: `taken as ${words.centre}, as is usual for a few marks` };
  if (clues.length === 0) {
    throw new InputError(
      `The heights in ${column.name} may be the gap or the centre's height: they ${range}, ` +
        `and show neither the release at release.gap nor a landing. ${remedy}`,
    );
  }
  const [clue, meaning] = clues[0];
  const rival = clues.find(([, other]) => other !== meaning);
  if (!rival) return { meaning, note: `${words[meaning]}, by ${clue}` };
  throw new InputError(
    `The heights in ${column.name} ${range}: ${clue} suggests ${words[meaning]}, but in this case ${rival[0]} ` +
      `suggests ${words[rival[1]]}. ${remedy}`,
  );
}

function startsAtRelease(
  { highest, noise, startsSlowly }: Outline,
  offset: number,
  { ball, release }: FallCase,
): boolean {
  return Math.abs(highest - offset - release.gap) < (startsSlowly ? 0.2 : 0.05) * ball.radius + 3 * noise;
}

/** The ball stays above the floor, but for a dent, and where it bounces or settles it is near the floor. */
export function meetsFloor({ lowest, undershoot, clearance }: Outline, offset: number, radius: number): boolean {
  const gap = lowest - offset;
  return gap > -0.3 * radius - undershoot && gap < 0.5 * radius + clearance;
}
