import { bisectLeft, bisectRight } from 'd3-array';
import type { Accuracy } from '../runs/accuracy.js';
import { mismatch, type Findings } from './findings.js';

export interface Column {
  name: string;
  unit?: string;
  values: number[];
}

/** The first column increases, and the others are functions of it. */
export type Curves = Column[];

export interface Tube {
  accuracy: Accuracy;
  /** From here on, the accuracy is that of a bounce. */
  contact: number;
  /** Whether the bounce's model was corrected between the two. Then only the gap is compared after contact. */
  corrected?: boolean;
  /** Sizes by unit, for columns that symmetry leaves nothing but rounding errors. */
  sizes?: Record<string, number>;
}

/** Near zero, a value counts as this share of the mean size of the columns in its unit. */
const FLOOR = 0.1;

/** Compares curves whatever their rows: each point of either must lie in a narrow tube around the other. */
export function compareCurves(found: Findings, place: string, then: Curves, now: Curves, tube: Tube): void {
  const [xThen, xNow] = [then[0].values, now[0].values];
  const ends = [0, -1].map((end) => [xThen.at(end)!, xNow.at(end)!, Math.max(stepsAt(xThen, end), stepsAt(xNow, end))]);
  const short = ends.find(([a, b, steps]) => !(Math.abs(a - b) <= (steps || 0) + slackAt(b, tube)));
  if (short) return void found.problems.push(`${place}: the end in ${now[0].name} ${mismatch(short[0], short[1])}.`);

  for (const { name, values } of then.slice(1)) {
    const column = now.find((other) => other.name === name);
    if (!column) {
      found.problems.push(`${place}: there is now no ${name}.`);
      continue;
    }
    const kin = now.slice(1).filter((other) => other === column || (other.unit && other.unit === column.unit));
    const floor = FLOOR * Math.max(tube.sizes?.[column.unit ?? ''] ?? 0, ...kin.map((it) => meanSize(xNow, it.values)));
    const where = (x: number): string => `${place}: ${name} at ${now[0].name} ${Number(x.toPrecision(6))}`;
    const compared = (xs: number[], ys: number[]): Line =>
      tube.corrected && name !== 'gap' ? [xs.filter((x) => x + slackAt(x, tube) < tube.contact), ys] : [xs, ys];
    const strayed = firstOutside(found, compared(xThen, values), [xNow, column.values], tube, floor, where);
    const missed = strayed
      ? undefined
      : firstOutside(undefined, compared(xNow, column.values), [xThen, values], tube, floor, where);
    if (strayed) found.problems.push(`${where(strayed.x)} ${mismatch(strayed.y, strayed.other, strayed.allowed)}.`);
    if (missed) found.problems.push(`${where(missed.x)} ${mismatch(missed.other, missed.y)}.`);
  }
}

type Line = [xs: number[], ys: number[]];

function firstOutside(
  found: Findings | undefined,
  [xs, ys]: Line,
  curve: Line,
  tube: Tube,
  floor: number,
  where: (x: number) => string,
): { x: number; y: number; other: number; allowed: number } | undefined {
  for (const [row, x] of xs.entries()) {
    if (x < curve[0][0] || x > curve[0].at(-1)!) continue;
    const [y, { value: other, error }] = [ys[row], valueAt(curve, x)];
    if (Number.isNaN(y) && Number.isNaN(other)) continue;
    const slack = slackAt(x, tube);
    const near = [
      ...[x - slack, x + slack].map((side) => valueAt(curve, side).value),
      ...curve[1].slice(bisectLeft(curve[0], x - slack), bisectRight(curve[0], x + slack)),
    ];
    const reach = near.reduce((most, value) => Math.max(most, Math.sign(y - other) * (value - other) || 0), 0);
    const scale = Math.abs(other) + floor;
    const share = x + slack < tube.contact ? tube.accuracy.curve : tube.accuracy.bounce;
    const [difference, allowed] = [Math.abs(y - other), share * scale + reach + error];
    if (!(found?.weigh(difference, allowed, scale, () => where(x)) ?? difference <= allowed))
      return { x, y, other, allowed: allowed / (Math.abs(other) || scale) };
  }
  return undefined;
}

/** How much earlier or later the same thing may happen. */
function slackAt(x: number, { accuracy, contact }: Tube): number {
  return accuracy.fall * Math.abs(x) + accuracy.bounce * Math.max(0, x - contact);
}

/** By the mean of the parabolas through the rows on either side. Their difference bounds the error, which is nil at a row. */
function valueAt([xs, ys]: Line, at: number): { value: number; error: number } {
  const x = Math.min(Math.max(at, xs[0]), xs.at(-1)!);
  const b = bisectLeft(xs, x);
  if (xs[b] === x) return { value: ys[b], error: 0 };
  const a = b - 1;
  const slope = (row: number): number => (ys[row + 1] - ys[row]) / (xs[row + 1] - xs[row]);
  const bend = (row: number): number =>
    ((slope(row + 1) - slope(row)) / (xs[row + 2] - xs[row])) * (x - xs[a]) * (x - xs[b]);
  const [left, right] = [bend(a - 1) || 0, bend(a) || 0];
  // A force jumps at release.
  const jump = a === 0 ? Math.abs(ys[1] - ys[0]) : 0;
  return { value: ys[a] + slope(a) * (x - xs[a]) + (left + right) / 2, error: Math.abs(left - right) + jump };
}

/** The length of the two steps at one end. */
function stepsAt(xs: number[], end: number): number {
  return Math.abs(xs.at(end)! - (xs.at(end === 0 ? 2 : -3) ?? NaN));
}

function meanSize(xs: number[], ys: number[]): number {
  const area = ys.reduce((sum, y, row) => sum + (Math.abs(y) * (xs[row] - xs[row - 1]) || 0), 0);
  return area / (xs.at(-1)! - xs[0]) || 0;
}
