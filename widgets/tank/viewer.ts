import { fieldNames } from '../../src/views/field/derived.js';
import { fieldLabel } from '../../src/views/field/legends.js';
import { Snapshot } from '../../src/views/field/snapshot.js';
import type { TankView } from '../../src/views/format.js';
import { clamp } from '../../src/views/ranges.js';
import { flatTank, stageOf, TANK_HEIGHT, tankLabels } from '../../src/views/tank/drawing.js';
import {
  firstOrbit,
  pathsOf,
  sliceImage,
  tankRange,
  WAKE_SPAN,
  wholeTank,
  type BallPath,
  type Orbit,
  type SliceImage,
} from '../../src/views/tank/scene.js';
import { vortexSurface, type Surface } from '../../src/views/tank/vortices.js';
import { formatNumber } from '../../src/views/text.js';
import type { Theme } from '../../src/views/theme.js';
import { paint } from '../common/canvas.js';
import { button, buttonGroup, download, element, select, toolbar } from '../common/dom.js';
import { Figure } from '../common/figure.js';
import { listen } from '../common/gestures.js';
import { Timeline } from '../common/timeline.js';
import { renderTank } from './renderer.js';

const HELP = 'Drag or use the arrow keys to turn; click, then scroll or press + and − to zoom; 0 resets.';
const RADIANS_PER_PIXEL = 0.008;

/** The tank in three dimensions, with the ball, the runs' paths, a slice of the field and the vortices. */
export class TankViewer extends Figure {
  private readonly canvas = element('canvas', { role: 'img', ariaLabel: `The tank in three dimensions. ${HELP}` });
  private readonly offset = element('input', {
    type: 'range',
    min: '-100',
    max: '100',
    value: '0',
    ariaLabel: 'Position of the slice',
  });
  private readonly position = element('span', { className: 'plummet-time' });
  private readonly paths: BallPath[];
  private readonly timeline: Timeline;
  private orbit: Orbit;
  private following: boolean;
  private field: string | null = null;
  /** Multiplies the view's level of the vortices; 0 hides them. */
  private strength: number;
  private axis = 1;
  private outlined?: { key: string; surface: Surface };
  private unpacked?: { index: number; snapshot: Snapshot };
  private sliced?: { key: string; image: SliceImage };

  constructor(private readonly view: TankView) {
    super('tank');
    this.paths = pathsOf(view);
    ({ orbit: this.orbit, following: this.following } = firstOrbit(view, this.paths[0]));
    this.strength = Number(view.vortices?.shown ?? false);
    this.timeline = new Timeline([view.clock], () => this.redraw());
    this.showField(view.field, view.time);
    this.offset.oninput = () => this.redraw();
    this.node.append(
      ...this.toolbars(),
      this.canvas,
      this.timeline.node,
      element('div', { className: 'plummet-readout' }, HELP),
    );
    listen(this.canvas, {
      drag: (right, down) => {
        const elevation = clamp(this.orbit.elevation + down * RADIANS_PER_PIXEL, -Math.PI / 2, Math.PI / 2);
        this.look({ azimuth: this.orbit.azimuth - right * RADIANS_PER_PIXEL, elevation });
      },
      zoom: (factor) =>
        this.look({ span: clamp(this.orbit.span * factor, view.ballRadius / 10, 2 * wholeTank(view).span) }),
      reset: () => this.look(wholeTank(view), false),
    });
  }

  override dispose(): void {
    this.timeline.dispose();
    super.dispose();
  }

  protected draw(width: number, theme: Theme): void {
    const { view, paths, field } = this;
    const { time } = this.timeline;
    const { centre } = paths[0].poseAt(time);
    const orbit = { ...this.orbit, target: this.following ? centre : this.orbit.target };
    const shown = field === null ? undefined : { field, snapshot: this.snapshot() };
    const slice = shown && this.slice(shown.snapshot, shown.field, centre, orbit);
    const scene = { paths, time, orbit, slice, vortices: this.vortices() };
    const stage = stageOf(width);
    const rendered = renderTank(view, scene, stage, theme);
    const shapes = [
      ...(rendered ? [] : [flatTank(view, scene, stage, theme)]),
      ...tankLabels(view, scene, stage, theme, shown),
    ];
    paint(this.canvas, { width, height: TANK_HEIGHT, background: theme.background, shapes }, (context) => {
      if (rendered) context.drawImage(rendered, stage.left, stage.top, stage.width, stage.height);
    });
    this.node.dataset.renderer = rendered ? 'webgl' : 'canvas';
  }

  private toolbars(): HTMLElement[] {
    const { view } = this;
    const [frame] = view.history.frames;
    const { azimuth, elevation, span } = wholeTank(view);
    const angles = {
      Oblique: { azimuth, elevation },
      Side: { azimuth: -Math.PI / 2, elevation: 0 },
      Below: { azimuth: -Math.PI / 2, elevation: -Math.PI / 2 },
    };
    const camera = toolbar(
      buttonGroup(
        'Direction',
        ...Object.entries(angles).map(([text, change]) => button(text, () => this.look(change))),
      ),
      buttonGroup(
        'Zoom',
        button('Tank', () => this.look({ span }, false)),
        ...(view.vortices ? [button('Wake', () => this.look({ span: WAKE_SPAN * view.ballRadius }, true))] : []),
        button('Ball', () => this.look({ span: 8 * view.ballRadius }, true)),
      ),
      button('Save PNG', () => download('tank.png', this.canvas.toDataURL())),
    );
    if (!frame) return [camera];
    const fields = [...fieldNames(frame).map((name) => [name, fieldLabel(name)] as const), [null, 'None'] as const];
    const turnSlice = (axis: number): void => {
      [this.axis, this.offset.value] = [axis, '0'];
      this.redraw();
    };
    const strengths = [
      [0, 'None'],
      [10, 'Strong'],
      [1, 'Medium'],
      [0.1, 'Faint'],
    ] as const;
    const outline = (strength: number): void => {
      this.strength = strength;
      this.showField(this.field, this.timeline.time);
    };
    const slice = toolbar(
      ...(view.vortices ? [select<number>('Vortices', [...strengths], this.strength, outline)] : []),
      select<string | null>('Slice', fields, view.field, (field) => this.showField(field, this.timeline.time)),
      select(
        'Across',
        [...'xyz'].map((name, axis) => [axis, name] as const),
        this.axis,
        turnSlice,
      ),
      this.offset,
      this.position,
    );
    return [slice, camera];
  }

  /** With a slice or vortices, time stops at the kept fields; without, at each point of the path. */
  private showField(field: string | null, time: number): void {
    this.field = field;
    this.timeline.setTimes(
      field === null && !this.strength ? [...this.paths[0].times] : this.view.history.frames.map((frame) => frame.time),
      time,
    );
    this.redraw();
  }

  private look(change: Partial<Orbit>, following = this.following): void {
    this.orbit = { ...this.orbit, ...change };
    this.following = following;
    this.redraw();
  }

  private snapshot(): Snapshot {
    const { index } = this.timeline;
    if (this.unpacked?.index !== index) this.unpacked = { index, snapshot: new Snapshot(this.view.history, index) };
    return this.unpacked.snapshot;
  }

  private vortices(): Surface | undefined {
    if (!this.view.vortices || !this.strength) return undefined;
    const key = [this.timeline.index, this.strength].join();
    if (this.outlined?.key !== key)
      this.outlined = { key, surface: vortexSurface(this.snapshot().frame, this.strength * this.view.vortices.level) };
    return this.outlined.surface;
  }

  /** The slider's middle puts the slice through the ball's centre, and its ends at the tank's walls. */
  private slice(snapshot: Snapshot, field: string, centre: number[], { target, span }: Orbit): SliceImage {
    const { axis, view } = this;
    const share = this.offset.valueAsNumber / 100.5;
    const position = centre[axis] + share ** 2 * (tankRange(view, axis)[share < 0 ? 0 : 1] - centre[axis]);
    this.offset.ariaValueText =
      this.position.textContent = `${'xyz'[axis]} = ${formatNumber(Math.round(1e5 * position) / 100)} mm`;
    const key = [snapshot.frame.time, field, axis, position, target, span].join();
    if (this.sliced?.key !== key)
      this.sliced = { key, image: sliceImage(view, snapshot, field, { axis, position }, target, span) };
    return this.sliced.image;
  }
}
