import type { View } from 'vega';
import embed from 'vega-embed';
import { curvesOf, domainsOf, rescale, type Curve, type Domains } from '../src/views/chart/curves.js';
import { chartSpec, STILL_SIZE } from '../src/views/chart/spec.js';
import type { ChartView, Range } from '../src/views/format.js';
import { lightTheme, PRINT_SCALE, type Theme } from '../src/views/theme.js';
import { button, buttonGroup, download, element, toolbar } from './common/dom.js';
import { Figure } from './common/figure.js';
import { GESTURE_HELP, listen, type Place } from './common/gestures.js';
import { Timeline } from './common/timeline.js';

/** Room beside the plotting area, for the y axis. */
const AXIS_ROOM = 100;

/** The trajectory viewer, and every other chart. */
export class Chart extends Figure {
  private readonly stage = element('div', { role: 'group', ariaLabel: `Chart. ${GESTURE_HELP}` });
  private readonly timeline: Timeline;
  private readonly axisButtons: HTMLButtonElement[];
  private axis: number;
  private range: Range | undefined;
  private curves: Curve[] = [];
  private domains!: Domains;
  private cursor: number | null = null;
  private vega: View | undefined;

  constructor(
    private chart: ChartView,
    private readonly height = 320,
  ) {
    super('chart');
    this.axis = chart.shownY;
    this.range = chart.windows[chart.shownWindow ?? -1]?.range;
    this.axisButtons = chart.y.map(({ name }, axis) =>
      button(name[0].toUpperCase() + name.slice(1), () => this.showAxis(axis)),
    );
    const clocks = chart.series.flatMap(({ clock }) => clock ?? []);
    this.timeline = new Timeline(clocks, () => this.signal({ timeCursor: (this.cursor = this.timeline.time) }));
    this.showAxis(this.axis);
    this.node.append(this.toolbar(), this.stage, this.timeline.node);
    listen(this.stage, {
      drag: (right, down) => this.pan(right, down),
      zoom: (factor, place) => this.zoom(factor, place),
      reset: () => this.showRange(undefined),
      click: (place) => this.seek(place),
    });
  }

  /** Replaces the data, and keeps the reader's choice of axis. */
  setChart(chart: ChartView): void {
    this.chart = chart;
    this.showAxis(this.axis);
  }

  override dispose(): void {
    this.timeline.dispose();
    this.vega?.finalize();
    super.dispose();
  }

  protected async draw(width: number, theme: Theme): Promise<void> {
    // Drawn aside and then swapped in, so that the page does not jump.
    const holder = element('div');
    const view = await this.render(holder, width - AXIS_ROOM, theme);
    this.vega?.finalize();
    this.vega = view;
    this.stage.replaceChildren(holder);
    this.signal({ timeCursor: this.cursor });
  }

  private async render(holder: HTMLElement, width: number, theme: Theme): Promise<View> {
    const { chart, axis, curves, domains } = this;
    const spec = chartSpec(chart, { axis, curves, domains, width, height: Math.min(this.height, width), theme });
    const options = { actions: false, defaultStyle: false, renderer: 'svg', ast: true, mode: 'vega-lite' } as const;
    return (await embed(holder, { ...spec, $schema: undefined }, options)).view;
  }

  /** For a paper: as zoomed, but dark on white and without the time cursor, whatever the page looks like. */
  private async save(format: 'png' | 'svg'): Promise<void> {
    const view = await this.render(element('div'), STILL_SIZE.width, lightTheme);
    download(`chart.${format}`, await view.toImageURL(format, format === 'png' ? PRINT_SCALE : 1));
    view.finalize();
  }

  private toolbar(): HTMLElement {
    const windows = this.chart.windows.map(({ label, range }) => button(label, () => this.showRange(range)));
    return toolbar(
      this.axisButtons.length > 1 && buttonGroup('Quantity', ...this.axisButtons),
      buttonGroup(
        'Zoom',
        button('All', () => this.showRange(undefined), GESTURE_HELP),
        ...windows,
      ),
      buttonGroup(
        'Save',
        button('Save PNG', () => void this.save('png')),
        button('SVG', () => void this.save('svg')),
      ),
    );
  }

  private showAxis(axis: number): void {
    this.axis = axis;
    this.curves = curvesOf(this.chart, axis);
    this.axisButtons.forEach((node, index) => (node.ariaPressed = String(index === axis)));
    const timed = this.chart.series.some(({ clock }) => clock)
      ? this.curves.filter(({ style }) => style === 'line')
      : [];
    const times = timed
      .map(({ points }) => points.map(({ x }) => x))
      .reduce((longest, other) => (other.at(-1)! > (longest.at(-1) ?? -1) ? other : longest), []);
    this.timeline.setTimes(times, this.cursor ?? 0);
    this.showRange(this.range);
    this.redraw();
  }

  private showRange(range: Range | undefined): void {
    this.range = range;
    this.setDomains(domainsOf(this.chart, this.axis, this.curves, range));
  }

  private pan(right: number, down: number): void {
    if (!this.vega) return;
    const [across, up] = [-right / this.vega.width(), down / this.vega.height()];
    this.rescale([across, 1 + across], [up, 1 + up]);
  }

  private zoom(factor: number, place?: Place): void {
    const about = (share: number): Range => [share * (1 - factor), share + (1 - share) * factor];
    const [across, up] = place ? this.shares(place) : [0.5, 0.5];
    this.rescale(about(across), about(up));
  }

  private seek(place: Place): void {
    const [across] = this.shares(place);
    if (!this.timeline.node.hidden) this.timeline.seek(rescale(this.domains.x, this.chart.x, across, across)[0]);
  }

  /** A place as shares of the plotting area, from its bottom left corner. */
  private shares([x, y]: Place): Place {
    if (!this.vega) return [0.5, 0.5];
    const [left, top] = this.vega.origin();
    const padding = this.vega.padding() as { left: number; top: number };
    return [(x - left - padding.left) / this.vega.width(), 1 - (y - top - padding.top) / this.vega.height()];
  }

  private rescale(across: Range, up: Range): void {
    const { chart, domains } = this;
    this.range = rescale(domains.x, chart.x, ...across);
    this.setDomains({ x: this.range, y: rescale(domains.y, chart.y[this.axis], ...up) });
  }

  private setDomains(domains: Domains): void {
    this.domains = domains;
    this.signal({ xDomain: domains.x, yDomain: domains.y });
  }

  private signal(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) this.vega?.signal(name, value);
    void this.vega?.runAsync();
  }
}
