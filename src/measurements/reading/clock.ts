import { InputError } from '../../errors.js';
import { option } from '../options.js';

const [HOUR, DAY] = [3600, 86_400];

const DATE = String.raw`\d{1,4}[-./]\d{1,2}[-./]\d{1,4}`;

/** 14:07:58.5, a stopwatch's 1:02.5 or a video's 00:00:01:15, after any date and before any PM or zone. */
const reading = new RegExp(
  String.raw`^(?:(?<date>${DATE})(?:T|,? +))?(?:(?<hours>\d+):)?(?<minutes>\d+):(?<seconds>\d\d)` +
    String.raw`(?:[.,](?<fraction>\d+)|[:;](?<frame>\d{2,3}))?` +
    String.raw` ?(?<half>[AP]M)? ?(?:Z|UTC|(?<zone>[+-]\d\d)(?::?(?<zoneMinutes>\d\d))?)?$`,
  'i',
);

/** The blank within a date and time, which separates no cells. */
export const blankAfterDate: RegExp = new RegExp(String.raw`(?<=(?:^|\s)${DATE}) (?=\d+:\d\d)`, 'g');

export function isClock(text: string): boolean {
  return text.includes(':') && reading.test(text);
}

/** The means to read a column of clock times as seconds since the earliest. It gives NaN for other text. */
export function clockOf(texts: readonly string[], frameRate?: number): (text: string) => number {
  const all = texts.filter(isClock).map((text) => readClock(text, frameRate));
  const [first, last] = [Math.min, Math.max].map((pick) => all.map(({ whole }) => whole).reduce((a, b) => pick(a, b)));
  // Without a date, the clock may pass midnight; without hours, the full hour.
  const { period } = all[0];
  const wraps = last - first > 0.9 * period && last < period;
  const since = ({ whole, fraction }: Clock): number =>
    whole + (wraps && whole < period / 2 ? period : 0) - first + fraction;
  const earliest = all.map(since).reduce((a, b) => Math.min(a, b));
  return (text) => (isClock(text) ? Number((since(readClock(text, frameRate)) - earliest).toFixed(9)) : NaN);
}

interface Clock {
  whole: number;
  fraction: number;
  period: number;
}

function readClock(text: string, frameRate?: number): Clock {
  const { date = '', hours, minutes, seconds, fraction = '0', frame, half, ...rest } = reading.exec(text)!.groups!;
  if (frame !== undefined && !frameRate)
    throw new InputError(`The time ${text} ends in a count of frames. Set ${option('frameRate')}.`);
  // Only a date that starts with its year has one reading. Another's day shows in the passing of midnight.
  const [year, month, day] = /^\d{4}/.test(date) ? date.split(/\D/).map(Number) : [1970, 1, 1];
  const hour = half ? (Number(hours ?? 0) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const { zone = '+0', zoneMinutes = '0' } = rest;
  const offset = HOUR * Number(zone) + 60 * Number(zone[0] + zoneMinutes);
  return {
    whole: Date.UTC(year, month - 1, day) / 1000 + HOUR * hour + 60 * Number(minutes) + Number(seconds) - offset,
    fraction: frame === undefined ? Number(`0.${fraction}`) : Number(frame) / frameRate!,
    period: hours === undefined ? HOUR : DAY,
  };
}
