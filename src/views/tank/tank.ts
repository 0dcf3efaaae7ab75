import type { Table } from 'apache-arrow';
import { InputError } from '../../errors.js';
import type { Run } from '../../runs/run.js';
import { pickRows } from '../chart/thin.js';
import { fieldNames } from '../field/derived.js';
import { checkChoice, historyOf } from '../field/flow.js';
import { HISTORY_BUDGET } from '../field/history.js';
import type { TankView } from '../format.js';
import type { TankOptions } from '../options.js';
import { packColumns } from '../packing.js';
import { numbers } from '../rows.js';
import { runLabels } from '../runs.js';
import { clockOf } from '../text.js';
import { turned, type Quaternion } from './rotation.js';

const PATH_POINTS = 400;
const VORTEX_LEVEL = 0.05;

export function tankView(runs: Run[], options: TankOptions): TankView {
  const { title, time, labels } = options;
  if (runs.some(({ trajectory }) => trajectory.numRows === 0))
    throw new InputError(
      'A run ended before its first step, and has no path to show. Solve it again, or leave it out.',
    );
  const [first] = runs;
  const isSolid = first.frames[0]?.dimension === 3;
  // A slice would hide half of the vortices, so one that is asked for comes alone.
  const { vortices = isSolid && options.field === undefined, field = vortices ? false : 'speed' } = options;
  if (vortices !== false && !(isSolid && Number(vortices) > 0 && Number(vortices) < Infinity))
    throw new InputError(
      isSolid
        ? `vortices must be true, false or a level above 0, such as ${VORTEX_LEVEL}, not ${vortices}.`
        : 'Vortices need a first run that kept three-dimensional fields. Solve a disturbed fall with frames above 0.',
    );
  const level = (typeof vortices === 'number' ? vortices : VORTEX_LEVEL) * shearScale(first) ** 2;
  const sliced = field !== false && first.frames.length > 0;
  if (sliced) checkChoice('field', field, fieldNames(first.frames[0]));
  const history =
    sliced || vortices ? historyOf(first, time, HISTORY_BUDGET) : { columns: [], frames: [], shownFrame: 0 };
  return {
    kind: 'tank',
    title,
    clock: clockOf(first.case),
    tank: first.case.tank,
    ballRadius: first.case.ball.radius,
    paths: runLabels(runs, labels).map((label, index) => ({ label, data: packColumns(pathOf(runs[index])) })),
    history,
    field: sliced ? field : null,
    ...(isSolid && history.frames.length > 0 && { vortices: { level, shown: Boolean(vortices) } }),
    time: history.frames[history.shownFrame]?.time ?? time ?? numbers(first.trajectory, 'time').at(-1) ?? 0,
  };
}

/** The ball's top speed over its diameter. */
function shearScale({ trajectory, case: { ball } }: Run): number {
  const [x, y, z] = ['velocityX', 'velocityY', 'velocity'].map((name) => numbersOrZeros(trajectory, name));
  return z.reduce((most, rise, row) => Math.max(most, Math.hypot(x[row], y[row], rise)), 0) / (2 * ball.radius);
}

function pathOf({ trajectory, case: { ball } }: Run): Float64Array[] {
  const times = numbers(trajectory, 'time');
  const spin = ['spinX', 'spinY', 'spinZ'].map((name) => numbersOrZeros(trajectory, name));
  const orientations: Quaternion[] = [[0, 0, 0, 1]];
  for (let row = 1; row < times.length; row++) {
    const angles = spin.map((rate) => ((rate[row - 1] + rate[row]) / 2) * (times[row] - times[row - 1]));
    orientations.push(turned(orientations[row - 1], angles));
  }
  const columns = [
    times,
    numbersOrZeros(trajectory, 'x'),
    numbersOrZeros(trajectory, 'y'),
    numbers(trajectory, 'gap').map((gap) => gap + ball.radius),
    ...[0, 1, 2, 3].map((part) => times.map((_, row) => orientations[row][part])),
  ];
  const stride = Math.ceil(times.length / PATH_POINTS);
  return pickRows(
    columns,
    [...times.keys()].filter((row) => row % stride === 0 || row === times.length - 1),
  );
}

/** An axisymmetric run has no sideways columns. */
function numbersOrZeros(trajectory: Table, name: string): Float64Array {
  return trajectory.getChild(name) ? numbers(trajectory, name) : new Float64Array(trajectory.numRows);
}
