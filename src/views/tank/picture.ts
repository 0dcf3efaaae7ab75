import { drawingAsSvg } from '../drawing/svg.js';
import { Snapshot } from '../field/snapshot.js';
import type { TankView } from '../format.js';
import { lightTheme as theme } from '../theme.js';
import { flatTank, stageOf, TANK_HEIGHT, tankLabels } from './drawing.js';
import { firstOrbit, pathsOf, sliceImage } from './scene.js';
import { vortexSurface } from './vortices.js';

const WIDTH = 680;

/** The viewer as it first appears, as SVG. */
export function tankPicture(view: TankView): string {
  const { history, field, time } = view;
  const [paths, stage] = [pathsOf(view), stageOf(WIDTH)];
  const { orbit } = firstOrbit(view, paths[0]);
  const snapshot = history.frames.length > 0 ? new Snapshot(history, history.shownFrame) : undefined;
  const shown = snapshot && field !== null ? { snapshot, field } : undefined;
  const vortices = snapshot && view.vortices?.shown ? vortexSurface(snapshot.frame, view.vortices.level) : undefined;
  const plane = { axis: 1, position: paths[0].poseAt(time).centre[1] };
  const slice = shown && sliceImage(view, shown.snapshot, shown.field, plane, orbit.target, orbit.span);
  const scene = { paths, time, orbit, slice, vortices };
  const shapes = [flatTank(view, scene, stage, theme), ...tankLabels(view, scene, stage, theme, shown)];
  return drawingAsSvg({ width: WIDTH, height: TANK_HEIGHT, background: theme.background, shapes });
}
