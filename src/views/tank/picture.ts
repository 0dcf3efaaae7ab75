import { drawingAsSvg } from '../drawing/svg.js';
import { Snapshot } from '../field/snapshot.js';
import type { TankView } from '../format.js';
import { lightTheme as theme } from '../theme.js';
import { flatTank, stageOf, TANK_HEIGHT, tankLabels } from './drawing.js';
import { pathsOf, sliceImage, wholeTank } from './scene.js';

const WIDTH = 680;

/** The viewer as it first appears, as SVG. */
export function tankPicture(view: TankView): string {
  const { history, field, time } = view;
  const [paths, orbit, stage] = [pathsOf(view), wholeTank(view), stageOf(WIDTH)];
  const shown = field === null ? undefined : { snapshot: new Snapshot(history, history.shownFrame), field };
  const plane = { axis: 1, position: paths[0].poseAt(time).centre[1] };
  const slice = shown && sliceImage(view, shown.snapshot, shown.field, plane, orbit.target, orbit.span);
  const scene = { paths, time, orbit, slice };
  const shapes = [flatTank(view, scene, stage, theme), ...tankLabels(view, scene, stage, theme, shown)];
  return drawingAsSvg({ width: WIDTH, height: TANK_HEIGHT, background: theme.background, shapes });
}
