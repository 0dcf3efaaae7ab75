import { InputError } from '../../errors.js';
import { noiseOf } from '../curve/noise.js';
import { meanOf } from '../curve/points.js';
import { option } from '../options.js';
import type { Columns } from './columns.js';
import { isMark, type Reading } from './lost.js';

/** Rows may come in any order. Those with one time, as rounding leaves them, are averaged. */
export function inOrderOfTime({ time, height, lines }: Columns): Reading[] {
  const all = lines.map((line, row) => ({ line, time: time.values[row], height: height.values[row] }));
  // Some trackers write their mark for "lost" in place of the time too.
  const rows = all.filter((row, at) => !(row.time === row.height && isMark(row.time) && row.time <= all[at - 1]?.time));
  if (rows.every((row, index) => index === 0 || row.time <= rows[index - 1].time)) rows.reverse();
  const back = rows.findIndex((row, index) => index > 0 && row.time < rows[index - 1].time);
  const refusal = (fault: string, earlier: Reading, later: Reading): InputError =>
    new InputError(
      `The time in ${time.name} ${fault}, from ${earlier.time} on line ${earlier.line} to ${later.time} on line ` +
        `${later.line}. Keep one fall of one ball, with enough digits, or set ${option('timeColumn')}.`,
    );

  const span = rows.reduce((most, row) => Math.max(most, Math.abs(row.height - rows[0].height)), 0);
  const groups: Reading[][] = [];
  for (const row of rows.toSorted((a, b) => a.time - b.time)) {
    const [earlier] = groups.at(-1) ?? [];
    if (!earlier || row.time > earlier.time) groups.push([row]);
    else if (Math.abs(row.height - earlier.height) <= span / 100) groups.at(-1)!.push(row);
    else if (back < 0) throw refusal('stands still while the height changes', earlier, row);
    else throw refusal('goes back', rows[back - 1], rows[back]);
  }
  const sorted = groups.map((group) => ({ ...group[0], height: meanOf(group).height }));
  if (back > 0 && (sorted.length < 0.6 * rows.length || zigzags(sorted, rows)))
    throw refusal('goes back', rows[back - 1], rows[back]);
  return sorted;
}

/** Sorting smooths the rows of one fall, and roughens those of two that follow each other. */
function zigzags(sorted: Reading[], rows: Reading[]): boolean {
  const stretches: Reading[][] = [];
  for (const row of rows) {
    if (row.time > (stretches.at(-1)?.at(-1)?.time ?? Infinity)) stretches.at(-1)!.push(row);
    else stretches.push([row]);
  }
  const longest = stretches.reduce((best, stretch) => (stretch.length > best.length ? stretch : best));
  const span = Math.abs(longest[0].height - longest.at(-1)!.height);
  return longest.length >= 20 && noiseOf(sorted) > 4 * noiseOf(longest) + 1e-4 * span;
}
