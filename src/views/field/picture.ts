import { drawingAsSvg } from '../drawing/svg.js';
import type { FieldView } from '../format.js';
import { lightTheme } from '../theme.js';
import { cameraFor } from './camera.js';
import { fieldDrawing, fieldLayout } from './drawing.js';
import { Snapshot } from './snapshot.js';

/** The viewer as it first appears, as SVG. Its fields have `pixelRatio` pixels for each unit. */
export function fieldPicture(view: FieldView, pixelRatio: number): string {
  const { history, shown, zoom } = view;
  const layout = fieldLayout(view, 780);
  const camera = cameraFor(view, history.shownFrame, zoom, layout.detail.width / layout.detail.height);
  const snapshot = new Snapshot(history, history.shownFrame);
  return drawingAsSvg(fieldDrawing(view, { snapshot, camera, choices: shown, layout, theme: lightTheme, pixelRatio }));
}
