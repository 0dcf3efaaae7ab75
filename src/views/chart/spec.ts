import type { TopLevelSpec } from 'vega-lite';
import type { Axis, ChartView, Range } from '../format.js';
import { withUnit } from '../text.js';
import { FONT, type Theme } from '../theme.js';
import type { Curve, Domains, Point } from './curves.js';

export const VEGA_LITE_MIME = 'application/vnd.vegalite.v5+json';

/** The plotting area of a chart in a file or a stored picture. */
export const STILL_SIZE = { width: 600, height: 320 };

export interface ChartLayout {
  axis: number;
  curves: Curve[];
  domains: Domains;
  /** Of the plotting area. */
  width: number;
  height: number;
  theme: Theme;
}

/** Beside a mark, clear of the curve of a ball that falls and bounces. */
const LABEL_PLACES: Record<string, object> = {
  contact: { align: 'right', dx: -12, dy: 2 },
  peak: { align: 'center', dx: 0, dy: -13 },
  other: { align: 'left', dx: 8, dy: -12 },
};

const LINE_SYMBOL = 'M-1.4,-0.1H1.4V0.1H-1.4Z';
const POINT_SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross'];
const REFERENCE_SHAPES = ['square', 'diamond', 'triangle-up', 'triangle-down', 'cross'];

/**
 * Uses only what Vega-Lite 5 has, which is what JupyterLab brings. The parameters `xDomain`, `yDomain` and `timeCursor`
 * let a widget zoom and move the time cursor without compiling again.
 */
export function chartSpec(chart: ChartView, layout: ChartLayout): TopLevelSpec {
  const { axis, curves, domains, theme } = layout;
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v5.json',
    ...(chart.title ? { title: chart.title } : {}),
    width: chart.equalAxes ? layout.height : layout.width,
    height: layout.height,
    background: theme.background,
    params: [
      { name: 'xDomain', value: domains.x },
      { name: 'yDomain', value: domains.y },
      { name: 'timeCursor', value: null },
    ],
    encoding: { x: position('x', chart.x, domains.x) },
    layer: [
      {
        encoding: { y: position('y', chart.y[axis], domains.y) },
        layer: seriesLayers(chart, layout),
      },
      {
        data: { values: [{}] },
        transform: [{ calculate: 'timeCursor', as: 'x' }, { filter: 'isValid(timeCursor)' }],
        mark: { type: 'rule', color: theme.muted, strokeDash: [4, 3], clip: true },
      },
    ],
    config: styleOf(theme, curves.length),
  } as TopLevelSpec;
}

function position(field: 'x' | 'y', axis: Axis, [least, most]: Range): object {
  const size = Math.max(Math.abs(least), Math.abs(most));
  const exponents = size < 1e-3 || size >= 1e6 || (axis.log && least < 1e-3);
  const labels = exponents ? { labelExpr: "datum.value ? format(datum.value, '.4~e') : '0'" } : {};
  const decades = axis.log ? Math.log10(most / least) : 0;
  // Just under one tick for each decade: more brings the nine between, and fewer skips decades.
  const tickCount = decades > 2 ? Math.min(0.999 * decades, 8) : 7;
  return {
    field,
    type: 'quantitative',
    scale: { ...(axis.log ? { type: 'log' } : { zero: false }), domain: { expr: `${field}Domain` }, nice: false },
    axis: { title: withUnit(axis.label, axis.unit), tickCount, ...labels },
  };
}

function seriesLayers(chart: ChartView, { axis, curves, theme }: ChartLayout): object[] {
  const domain = curves.map(({ label }) => label);
  const legend = chart.legend
    ? { title: null, ...(curves.every(({ style }) => style === 'line') && { symbolType: 'stroke' }) }
    : null;
  const bySeries = (range: string[]): object => ({
    field: 'series',
    type: 'nominal',
    scale: { domain, range },
    legend,
  });
  const color = bySeries(coloursOf(curves, theme));
  const shape = bySeries(shapesOf(curves));
  const tooltip = [
    { field: 'series', type: 'nominal' },
    { field: 'x', type: 'quantitative', title: withUnit(chart.x.label, chart.x.unit), format: '.6~g' },
    { field: 'y', type: 'quantitative', title: withUnit(chart.y[axis].label, chart.y[axis].unit), format: '.6~g' },
  ];
  const markTooltip = [...tooltip, { field: 'label', type: 'nominal', title: 'point' }];
  const rows = (part: 'points' | 'marks', ...styles: Curve['style'][]): object[] =>
    curves
      .filter(({ style }) => styles.includes(style))
      .flatMap((curve) => curve[part].map((point) => row(point, curve)));
  const layer = (values: object[], mark: object, encoding: object): object[] =>
    values.length === 0 ? [] : [{ data: { values }, mark: { clip: true, ...mark }, encoding }];
  const dot = { type: 'point', filled: true, opacity: 1 };

  return [
    ...layer(rows('points', 'measured'), { ...dot, size: 14, opacity: 0.75 }, { color, shape, tooltip }),
    ...layer(
      rows('points', 'line', 'line and points'),
      { type: 'line', strokeWidth: curves.length > 8 ? 1.1 : 1.8, strokeJoin: 'round', order: false },
      { color },
    ),
    ...layer(rows('points', 'points', 'line and points'), { ...dot, size: 48 }, { color, shape, tooltip }),
    ...layer(rows('marks', 'reference'), { ...dot, size: 100 }, { color, shape, tooltip: markTooltip }),
    ...layer(rows('marks', 'line'), { ...dot, size: curves.length > 8 ? 14 : 34 }, { color, tooltip: markTooltip }),

    ...layer(
      namedMarks(curves).map((mark) => ({ ...mark, ...(LABEL_PLACES[mark.label ?? ''] ?? LABEL_PLACES.other) })),
      {
        type: 'text',
        align: { expr: 'datum.align' },
        dx: { expr: 'datum.dx' },
        dy: { expr: 'datum.dy' },
        color: theme.text,
      },
      { text: { field: 'label', type: 'nominal' } },
    ),
  ];
}

function row({ x, y, label }: Point, curve: Curve): object {
  return { series: curve.label, x: Number(x.toPrecision(8)), y: Number(y.toPrecision(8)), ...(label && { label }) };
}

/** Each kind of mark is named once, at the first curve that has it. */
function namedMarks(curves: Curve[]): Point[] {
  const marks = curves.flatMap(({ marks }) => marks);
  return marks.filter((mark, index) => marks.findIndex(({ label }) => label === mark.label) === index);
}

/** The last series that is not computed here, the experiment as a rule, is drawn in the colour of text. */
function coloursOf(curves: Curve[], { palette, text }: Theme): string[] {
  const last = curves.findLastIndex(({ style }) => style === 'reference' || style === 'measured');
  return curves.map((_, index) => (index === last ? text : palette[index % palette.length]));
}

function shapesOf(curves: Curve[]): string[] {
  let [points, references] = [0, 0];
  return curves.map(({ style }) => {
    if (style === 'line') return LINE_SYMBOL;
    if (style === 'reference') return REFERENCE_SHAPES[references++ % REFERENCE_SHAPES.length];
    return POINT_SHAPES[points++ % POINT_SHAPES.length];
  });
}

function styleOf({ text, muted, grid }: Theme, series: number): object {
  const label = { labelColor: text, labelFontSize: 12 };
  return {
    font: FONT,
    view: { stroke: muted, strokeWidth: 0.8 },
    title: { color: text, fontSize: 14, fontWeight: 600, anchor: 'start', frame: 'group', offset: 8 },
    text: { fontSize: 12 },
    axis: {
      ...label,
      labelFlush: false,
      labelOverlap: true,
      labelSeparation: 6,
      titleColor: text,
      titleFontSize: 13,
      titleFontWeight: 'normal',
      titlePadding: 8,
      gridColor: grid,
      tickColor: muted,
      domain: false,
    },
    axisY: { minExtent: 44 },
    legend: {
      ...label,
      orient: 'bottom',
      columns: series > 4 ? 3 : 4,
      columnPadding: 18,
      labelLimit: 260,
      offset: 10,
      symbolSize: 90,
      symbolStrokeWidth: 1.6,
      symbolOpacity: 1,
    },
  };
}
