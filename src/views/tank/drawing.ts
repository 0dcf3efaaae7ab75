import { ticks } from 'd3-array';
import { bitmap, label, type Box, type Shape } from '../drawing/shapes.js';
import { BAR_ROOM, colourBar } from '../field/legends.js';
import type { Snapshot } from '../field/snapshot.js';
import type { TankView } from '../format.js';
import { formatNumber } from '../text.js';
import type { Theme } from '../theme.js';
import { rotate } from './rotation.js';
import { cameraAxes, tankLines, type Orbit, type TankScene, type Vector } from './scene.js';
import { paintSurface } from './vortices.js';

export const TANK_HEIGHT = 500;

/** Paths are named in a legend up to this number. */
const NAMED_PATHS = 16;

export function stageOf(width: number): Box {
  return { left: 0, top: 26, width: width - BAR_ROOM - 16, height: TANK_HEIGHT - 26 };
}

/** The first path runs over the slice, where a dark line would be lost. */
export function pathColour(index: number, { palette }: Theme): string {
  return palette[(index + 1) % palette.length];
}

/** Tank, slice, paths, ball and vortices without WebGL, painted from back to front. */
export function flatTank(
  view: TankView,
  { paths, time, orbit, slice, vortices }: TankScene,
  stage: Box,
  theme: Theme,
): Shape {
  const project = projector(orbit, stage);
  const outline = (lines: Vector[][]): Shape => ({
    kind: 'path',
    lines: lines.map((line) => line.flatMap(project)),
    stroke: theme.muted,
  });
  const shapes = [outline(tankLines(view))];
  if (slice) {
    const [[x, y], right, bottom] = slice.corners.map(project);
    shapes.push({
      kind: 'bitmap',
      pixels: slice.pixels,
      matrix: [right[0] - x, right[1] - y, bottom[0] - x, bottom[1] - y, x, y],
    });
  }

  paths.forEach(({ centres }, index) =>
    shapes.push({
      kind: 'path',
      lines: [centres.flatMap(project)],
      stroke: pathColour(index, theme),
      strokeWidth: 1.4,
    }),
  );
  const { centre, orientation } = paths[0].poseAt(time);
  const [x, y] = project(centre);
  const onBall = (direction: Vector): number[] =>
    project(centre.map((part, axis) => part + view.ballRadius * direction[axis]));
  shapes.push(
    { kind: 'disc', x, y, radius: (view.ballRadius * stage.height) / orbit.span, fill: '#dfe2e6', stroke: '#3c4046' },
    {
      kind: 'path',
      lines: seams(orientation, orbit).map((seam) => seam.flatMap(onBall)),
      stroke: '#3c4046',
      strokeWidth: 0.8,
    },
  );
  if (vortices) {
    const image = { left: 0, top: 0, width: Math.ceil(2 * stage.width), height: 2 * stage.height };
    shapes.push(bitmap(paintSurface(vortices, projector(orbit, image), cameraAxes(orbit)[2], image), stage));
  }
  return { kind: 'clipped', box: stage, shapes };
}

/** The visible parts of three great circles that turn with the ball. */
function seams(orientation: number[], orbit: Orbit): Vector[][] {
  const toViewer = cameraAxes(orbit)[2];
  const at = (axis: number, step: number): Vector =>
    rotate(orientation, [Math.cos((step * Math.PI) / 32), Math.sin((step * Math.PI) / 32)].toSpliced(axis, 0, 0));
  return [0, 1, 2]
    .flatMap((axis) => Array.from({ length: 64 }, (_, step) => [at(axis, step), at(axis, step + 1)]))
    .filter((ends) => ends.every((end) => dot(end, toViewer) > 0));
}

/** Title, time, heights, legend and colour bar. */
export function tankLabels(
  view: TankView,
  scene: TankScene,
  stage: Box,
  theme: Theme,
  shown?: { snapshot: Snapshot; field: string },
): Shape[] {
  const right = stage.left + stage.width;
  const bar = { left: right + 16, top: stage.top + 40, width: 14, height: stage.height - 80 };
  const named = scene.paths.length > 1 ? scene.paths.slice(0, NAMED_PATHS) : [];
  return [
    label(view.title ?? '', 8, 18, theme.text, { size: 14, bold: true }),
    label(`t = ${formatNumber(scene.time, 5)} s`, right, 18, theme.text, { size: 13, anchor: 'end' }),
    { kind: 'clipped', box: stage, shapes: scaleMarks(view, scene.orbit, stage, theme) },
    ...named.flatMap((path, index): Shape[] => {
      const y = stage.top + 20 + 17 * index;
      return [
        { kind: 'path', lines: [[8, y - 4, 24, y - 4]], stroke: pathColour(index, theme), strokeWidth: 2 },
        label(path.label, 30, y, theme.text),
      ];
    }),
    ...(shown ? colourBar(shown.snapshot, shown.field, bar, theme) : []),
  ];
}

/** Heights up the tank's left edge, and the directions of the axes in a corner. */
function scaleMarks({ tank }: TankView, orbit: Orbit, stage: Box, { text, muted }: Theme): Shape[] {
  const project = projector(orbit, stage);
  const [right, up] = cameraAxes(orbit);
  const heights = Math.abs(orbit.elevation) < 1.1 ? ticks(0, tank.height, 4) : [];
  const marks = heights.map((z) => ({ z, at: project([-tank.radius * right[0], -tank.radius * right[1], z]) }));
  const arrow = (axis: number, length: number): [number, number] => [
    stage.left + 48 + length * right[axis],
    stage.top + stage.height - 48 - length * up[axis],
  ];
  return [
    { kind: 'path', lines: marks.map(({ at: [x, y] }) => [x - 5, y, x, y]), stroke: muted },
    ...marks.map(({ z, at: [x, y] }) => label(`${formatNumber(1000 * z)} mm`, x - 8, y + 4, text, { anchor: 'end' })),
    { kind: 'path', lines: [0, 1, 2].map((axis) => [...arrow(axis, 0), ...arrow(axis, 28)]), stroke: muted },
    ...[...'xyz'].map((name, axis) =>
      label(name, arrow(axis, 38)[0], arrow(axis, 38)[1] + 4, muted, { anchor: 'middle' }),
    ),
  ];
}

function projector(orbit: Orbit, stage: Box): (point: Vector) => number[] {
  const [right, up] = cameraAxes(orbit);
  const perMetre = stage.height / orbit.span;
  return (point) => {
    const offset = point.map((part, axis) => part - orbit.target[axis]);
    return [
      stage.left + stage.width / 2 + perMetre * dot(offset, right),
      stage.top + stage.height / 2 - perMetre * dot(offset, up),
    ];
  };
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
