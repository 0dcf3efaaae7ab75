import type { MeasureOptions } from '../types.js';

type TimeUnit = NonNullable<MeasureOptions['timeUnit']> | 'frame';
type HeightUnit = Extract<MeasureOptions['heightUnit'], string> | 'pixel';

type Role = 'time' | 'frame' | 'gap' | 'centre' | 'height' | 'other';

/** What a column's heading says about it. */
export interface Heading {
  /** `height` leaves open whether it is the gap or the centre's; `other` is known to be none of these. */
  role?: Role | 'track';
  /** No heading says `clock`: the cells do. */
  timeUnit?: TimeUnit | 'clock';
  heightUnit?: HeightUnit;
}

const timeUnits: Record<TimeUnit, RegExp> = {
  s: /^(s|secs?|seconds?|sek)$/,
  ms: /^(ms|msecs?|millis|milliseconds?)$/,
  us: /^([uμ]s|[uμ]secs?|microseconds?)$/,
  min: /^(min|minutes?)$/,
  frame: /^(frames?|slice)$/,
};

const heightUnits: Record<HeightUnit, RegExp> = {
  m: /^(m|met(er|re)s?)$/,
  cm: /^(cm|centimet(er|re)s?)$/,
  mm: /^(mm|millimet(er|re)s?)$/,
  um: /^([uμ]m|microns?|micromet(er|re)s?)$/,
  in: /^(in|inch|inches)$/,
  diameter: /^diameters?$/,
  radius: /^(radius|radii)$/,
  pixel: /^(px|pix|pixels?)$/,
};

/** The first role that a word of the heading matches is the column's. */
const roles: Record<Role, RegExp> = {
  other: /^(x|cent(er|re)x|[va][xyz]|v|u|dt|vel|velocity|speed|acc|accel|acceleration|force|err|error|std|sd|sigma)$/,
  time: /^(t|time|times|timestamp|seconds|zeit|temps|tiempo|tempo)$/,
  frame: timeUnits.frame,
  gap: /^(gap|clearance|spalt)$/,
  centre: /^(cent(er|re|roid)|[yz]c)$/,
  height: /^([hyz]|cent(er|re)[yz]|height|pos|position|dist|distance|elevation|höhe|abstand|hauteur|altura)$/,
};

/** A whole heading, since "particle height" names no track. */
const track = /^(track|trajectory|particle|object|ball|run|trial)( ?(id|n|no|nr|number|index))?$/;

/** Reads the likes of `Time (ms)`, `t/s`, `gap_mm`, `centerY` and `h/D`. */
export function readHeading(text: string): Heading {
  const spaced = text
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    // Only as a divisor is d the diameter: on its own it is any distance.
    .replace(/\/ ?([dr])(?!\p{L})/u, (_, letter) => (letter === 'd' ? '/diameter' : '/radius'));
  // Trackers call a coordinate centerY whatever its origin: Hagemeier's is zero when the ball lies on the floor.
  const words = spaced.replace(/(cent(?:er|re))[ _.-]([yz])(?!\p{L})/u, '$1$2').match(/\p{L}+/gu) ?? [];
  const isRate = /(?<!\p{L})(m|cm|mm|px) ?\/ ?(s|ms|frame)/u.test(spaced);
  const unitWords = words.filter((word, index) => word !== 'in' || index === words.length - 1).slice(-2);
  return {
    role: isRate ? 'other' : track.test(words.join(' ')) ? 'track' : firstMatch(roles, words),
    timeUnit: firstMatch(timeUnits, unitWords.slice(-1)) ?? firstMatch(timeUnits, unitWords),
    heightUnit: firstMatch(heightUnits, unitWords.slice(-1)) ?? firstMatch(heightUnits, unitWords),
  };
}

function firstMatch<Key extends string>(patterns: Record<Key, RegExp>, words: string[]): Key | undefined {
  return (Object.keys(patterns) as Key[]).find((key) => words.some((word) => patterns[key].test(word)));
}
