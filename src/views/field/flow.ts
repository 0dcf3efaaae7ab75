import { InputError } from '../../errors.js';
import type { CellBlock } from '../../methods/frame.js';
import type { Run } from '../../runs/run.js';
import { cellCount } from '../../tables/shapes.js';
import type { Solution } from '../../toolkit/solution.js';
import type { FieldHistory, FieldView } from '../format.js';
import type { FlowOptions } from '../options.js';
import { interpolate, nearestIndex } from '../ranges.js';
import { numbers } from '../rows.js';
import { clockOf } from '../text.js';
import { fieldNames } from './derived.js';
import { markNamesOf } from './drawing.js';
import { HISTORY_BUDGET, packHistory, unpackFrame } from './history.js';

export function flowView(run: Run | Solution, options: FlowOptions): FieldView {
  const { field = 'speed' } = options;
  return fieldView(
    run,
    { streamlines: !options.mesh, ...options },
    typeof field === 'string' ? [field, field] : field,
    HISTORY_BUDGET,
  );
}

/** Bare cells and their marks, unless the options ask for a field. */
export function meshView(run: Run | Solution, options: FlowOptions): FieldView {
  const { field = null } = options;
  const sides = field === null || typeof field === 'string' ? ([field, field] as const) : field;
  const view = fieldView(run, { mesh: true, ...options }, sides, HISTORY_BUDGET / 3);
  return { ...view, shown: { ...view.shown, marks: [...(options.marks ?? tellingMarks(view.history))] } };
}

/** A mark on most cells, such as `active`, would only hide the others. */
function tellingMarks(history: FieldHistory): string[] {
  const { blocks } = unpackFrame(history, history.shownFrame);
  const count = (cells: (block: CellBlock) => number): number => blocks.reduce((sum, block) => sum + cells(block), 0);
  return markNamesOf(history).filter(
    (name) => count(({ marks }) => marks[name]?.filter(Boolean).length ?? 0) < count(cellCount) / 2,
  );
}

export function historyOf(run: Run, time: number | undefined, budget: number): FieldHistory {
  if (time !== undefined && !Number.isFinite(time))
    throw new InputError(`time must be a number of seconds, not ${time}.`);
  const [times, velocities] = [numbers(run.trajectory, 'time'), numbers(run.trajectory, 'velocity')];
  const shown =
    time === undefined
      ? run.frames.length - 1
      : nearestIndex(
          run.frames.map((frame) => frame.time),
          time,
        );
  return packHistory(run.frames, shown, (at) => interpolate(times, velocities, at) ?? 0, budget);
}

export function checkChoice(kind: string, name: string, choices: string[]): void {
  if (choices.includes(name)) return;
  throw new InputError(`There is no ${kind} "${name}" here. The choices are: ${choices.join(', ') || 'none'}.`);
}

function fieldView(
  run: Run | Solution,
  options: FlowOptions,
  [left, right]: readonly (string | null)[],
  budget: number,
): FieldView {
  const { frames } = run;
  if (frames.length === 0) throw new InputError('This run kept no fields. Solve it again with `fieldsAt: [time]`.');
  const { title, mesh = false, marks = [], streamlines, zoom = frames[0].ball.radius > 0 ? 'ball' : 'tank' } = options;
  checkChoice('zoom', zoom, ['ball', 'tank', 'contact']);
  for (const name of [left, right]) if (name !== null) checkChoice('field', name, fieldNames(frames[0]));
  const history = 'case' in run ? historyOf(run, options.time, budget) : packHistory(frames, 0, () => 0, budget);
  for (const name of marks) checkChoice('mark', name, markNamesOf(history));
  return {
    kind: 'field',
    title,
    ...('case' in run ? settingOf(run.case) : { clock: '', tank: run.tank, wake: 0, steady: true }),
    history,
    shown: {
      left,
      right,
      mesh,
      marks: [...marks],
      streamlines: streamlines === 'ball' ? 'ball' : streamlines ? 'tank' : 'none',
    },
    zoom,
  };
}

function settingOf(setup: Run['case']): Pick<FieldView, 'clock' | 'tank' | 'wake' | 'steady'> {
  const wake = setup.kind === 'stationary' ? -Math.sign(setup.inflowSpeed) : Number(setup.kind === 'fall');
  return { clock: clockOf(setup), tank: setup.tank, wake, steady: setup.kind === 'stationary' };
}
