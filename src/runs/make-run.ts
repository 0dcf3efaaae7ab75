import type { Table } from 'apache-arrow';
import { editable } from '../cases/edit.js';
import { quote } from '../cases/validate.js';
import { InputError } from '../errors.js';
import type { FieldFrame } from '../methods/frame.js';
import { fieldTables } from '../tables/fields.js';
import { trajectoryTable } from '../tables/trajectory.js';
import type { RunData } from './recording.js';
import { summaryOf, type Run, type RunSummary } from './run.js';

export function makeRun(data: RunData, origin: Run['origin']): Run {
  return assembleRun(data, origin, trajectoryTable(data.samples, data.case, data.columns), data.frames);
}

export function assembleRun(
  summary: RunSummary,
  origin: Run['origin'],
  trajectory: Table,
  frames: readonly FieldFrame[],
): Run {
  const run: Run = {
    ...summaryOf(summary),
    case: editable(summary.case),
    origin,
    trajectory,
    frames,
    fields: (time) => fieldTables(nearestFrame(frames, time), summary.case),
  };
  // Printed or turned into JSON, a run shows its summary and not megabytes of fields.
  const brief = { value: () => ({ ...summaryOf(run), origin }) };
  return Object.defineProperties(run, { toJSON: brief, [Symbol.for('nodejs.util.inspect.custom')]: brief });
}

/** The last frame by default. */
function nearestFrame(frames: readonly FieldFrame[], time?: number): FieldFrame {
  if (frames.length === 0)
    throw new InputError('This run kept no fields: solve it again with the option frames or fieldsAt.');
  if (time === undefined) return frames.at(-1)!;
  if (!Number.isFinite(time)) throw new InputError(`The time of the fields must be a number in s, not ${quote(time)}.`);
  return frames.reduce((best, frame) => (Math.abs(frame.time - time) < Math.abs(best.time - time) ? frame : best));
}
