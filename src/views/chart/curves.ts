import { scaleLinear, scaleLog } from 'd3-scale';
import type { Axis, ChartView, Range, Series } from '../format.js';
import { unpackColumns } from '../packing.js';
import { extent } from '../ranges.js';
import { distinctLabels } from '../text.js';
import { pickRows, thin } from './thin.js';

export interface Point {
  x: number;
  y: number;
  label?: string;
}

/** A series as it is drawn against one y axis. */
export interface Curve extends Pick<Series, 'label' | 'style'> {
  points: Point[];
  marks: Point[];
}

export interface Domains {
  x: Range;
  y: Range;
}

/** The series that have something to show on a y axis, cut to a range of x and thinned to `rows` where asked. */
export function curvesOf(
  chart: ChartView,
  axis: number,
  { range, rows = Infinity }: { range?: Range; rows?: number } = {},
): Curve[] {
  const drawable = ({ x, y }: Point): boolean => fits(x, chart.x) && fits(y, chart.y[axis]);
  const labels = distinctLabels(chart.series.map(({ label }) => label));
  const curves = chart.series.map(({ style, data, marks }, index) => {
    const columns = data === undefined ? undefined : unpackColumns(data);
    const [xs, ys] = columns ? thin(within([columns[0], columns[axis + 1]], range), rows) : [[], []];
    return {
      label: labels[index],
      style,
      points: Array.from(xs, (x, row) => ({ x, y: ys[row] })).filter(drawable),
      marks: marks
        .map(({ label, x, y }) => ({ label, x, y: y[axis] ?? NaN }))
        .filter((mark) => drawable(mark) && inRange(mark, range)),
    };
  });
  return curves.filter(({ points, marks }) => points.length + marks.length > 0);
}

function inRange({ x }: Point, range: Range | undefined): boolean {
  return !range || (x >= range[0] && x <= range[1]);
}

function fits(value: number, axis: Axis): boolean {
  return Number.isFinite(value) && (!axis.log || value > 0);
}

/** The rows in a range, and one more at each end so that lines run off the edge. */
function within(columns: Float64Array[], range: Range | undefined): Float64Array[] {
  if (!range) return columns;
  const [xs] = columns;
  return pickRows(
    columns,
    [...xs.keys()].filter((row) => !(xs[row + 1] < range[0] || xs[row - 1] > range[1])),
  );
}

/** Axis limits that hold all that lies in a range of x; by default, everything. */
export function domainsOf(chart: ChartView, axis: number, curves: Curve[], range?: Range): Domains {
  const all = curves.flatMap(({ points, marks }) => [...points, ...marks]);
  const shown = all.filter((point) => inRange(point, range));
  const x = range ?? padded(extent(shown.map(({ x }) => x)), chart.x, 0.03);
  const y = padded(extent(shown.map(({ y }) => y)), chart.y[axis], 0.08);
  if (!chart.equalAxes) return { x, y };
  const half = Math.max(x[1] - x[0], y[1] - y[0]) / 2;
  const about = ([least, most]: Range): Range => [(least + most) / 2 - half, (least + most) / 2 + half];
  return { x: about(x), y: about(y) };
}

function padded([least, most]: Range, axis: Axis, share: number): Range {
  if (least > most) return [1, 10];
  if (least === most)
    return axis.log ? [least / 2, most * 2] : [least - (Math.abs(least) || 1), most + (Math.abs(most) || 1)];
  return rescale([least, most], axis, -share, 1 + share);
}

/** The part of a range between two fractions of it, evenly on the axis's scale. */
export function rescale(range: Range, axis: Axis, from: number, to: number): Range {
  const scale = axis.log ? scaleLog(range, [0, 1]) : scaleLinear(range, [0, 1]);
  return [scale.invert(from), scale.invert(to)];
}
