import { basename } from 'node:path';
import type { Table } from 'apache-arrow';
import type { Case, FallCase } from '../cases/case.js';
import type { Warning } from '../methods/method.js';
import { makeTable } from '../tables/table.js';
import type { Rows } from '../views/options.js';
import { unexplainedSpeed } from './curve/entry.js';
import { motionOf, type Motion } from './curve/motion.js';
import { firstBelow } from './curve/outline.js';
import type { Point } from './curve/points.js';
import { measuredQuantities } from './curve/quantities.js';
import { readSource } from './files/source.js';
import { checkFall, checkOptions } from './options.js';
import { columnsOf } from './reading/columns.js';
import type { Grid } from './reading/grid.js';
import { layoutOf } from './reading/layout.js';
import { trackOf } from './reading/track.js';
import { rough } from './reading/units.js';
import { measurementSheet, missingQuantities, shownAs } from './sheets.js';
import type { Measurement, MeasureOptions } from './types.js';

export async function measure(source: string | Rows, given: Case, choices: MeasureOptions = {}): Promise<Measurement> {
  const [setup, options] = [checkFall(given), checkOptions(choices)];
  const label = options.label ?? (typeof source === 'string' ? basename(source) : 'Measured');
  return readSource(source, options, (grid) => analyse(grid, label, setup, options));
}

function analyse(grid: Grid, label: string, setup: FallCase, options: MeasureOptions): Measurement {
  const { points, noise, ...track } = trackOf(columnsOf(layoutOf(grid), options), setup, options);
  const motion = motionOf(points, noise, setup);
  const { quantities, uncertainties } = measuredQuantities(motion, setup);
  const notes = [...track.notes, ...missingQuantities(quantities, motion.contact !== undefined)];
  const warnings = [...track.warnings, ...entryWarnings(points, noise, setup), ...sparseness(points, setup)];
  const trajectory = tableOf(points, motion, setup);
  const measurement = { label, case: setup, quantities, uncertainties, trajectory, noise, notes, warnings };
  return {
    ...measurement,
    notes: [...notes, ...warnings.map(({ message }) => message)],
    ...shownAs(measurementSheet(measurement), warnings),
  };
}

function entryWarnings(points: Point[], noise: number, setup: FallCase): Warning[] {
  const speed = unexplainedSpeed(points, noise, setup);
  if (speed === undefined) return [];
  const release = setup.release.velocity[2] === 0 ? 'at rest' : 'at release.velocity';
  const message =
    `The ball does not start ${release}: it moves at about ${rough(Number(speed.toPrecision(2)), 'm/s')} in the first ` +
    'rows. Set release.velocity, or let a fit find it.';
  return [{ code: 'entry-speed', message }];
}

function sparseness(points: Point[], { ball }: FallCase): Warning[] {
  const passing = firstBelow(points, 2 * ball.radius);
  if (passing < 1 || points[passing - 1].height - points[passing].height < ball.radius) return [];
  const message = 'Near the floor the ball moves more than a radius between rows, so v* and any bounce are rough.';
  return [{ code: 'sparse', message }];
}

function tableOf(points: Point[], { fall, flight }: Motion, setup: FallCase): Table {
  const velocityAt = (time: number): number | null =>
    [fall, flight].find((arc) => arc && time >= arc.start && time <= arc.end)?.velocity(time) ?? null;
  const columns = {
    time: { unit: 's', values: points.map(({ time }) => time) },
    gap: { unit: 'm', values: points.map(({ height }) => height) },
    velocity: { unit: 'm/s', values: points.map(({ time }) => velocityAt(time)) },
  };
  return makeTable(columns, 'measurement', { case: setup });
}
