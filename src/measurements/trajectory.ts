import { basename } from 'node:path';
import type { ExternalResult } from '../analysis/external.js';
import type { Case, FallCase } from '../cases/case.js';
import { editable } from '../cases/edit.js';
import { InputError } from '../errors.js';
import { readSource } from './files/source.js';
import { checkOptions, option } from './options.js';
import { findColumn, listOf } from './reading/choice.js';
import { columnsOf, numberColumn, type Columns } from './reading/columns.js';
import { layoutOf, type Layout } from './reading/layout.js';
import { inOrderOfTime } from './reading/order.js';
import { trackOf } from './reading/track.js';
import { timeScale } from './reading/units.js';
import type { MeasureOptions } from './types.js';

/** What heads the vertical part, and the units that may follow. */
const kinds = {
  velocity: { name: /^(v|u|w|vel|velocity)[ _]?[yz]?$/, units: { 'm/s': 1, 'cm/s': 1e-2, 'mm/s': 1e-3 } },
  force: { name: /^(f|force|drag)[ _]?[yz]?$/, units: { N: 1, mN: 1e-3, μN: 1e-6, uN: 1e-6 } },
};

type Kind = keyof typeof kinds;

export async function loadTrajectory(path: string, given: Case, choices: MeasureOptions = {}): Promise<ExternalResult> {
  const [setup, options] = [editable(given), checkOptions(choices)];
  const trajectory = await readSource(path, options, (grid) =>
    setup.kind === 'fall' ? fallOf(layoutOf(grid), setup, options) : forcesOf(layoutOf(grid), options),
  );
  return { label: options.label ?? basename(String(path)), case: setup, trajectory };
}

function fallOf(layout: Layout, setup: FallCase, options: MeasureOptions): object[] {
  const columns = columnsOf(layout, options);
  const [velocities, forces] = (['velocity', 'force'] as const).map((kind) => valuesOf(layout, columns, kind));
  return trackOf(columns, setup, options).points.map(({ line, time, height }) => ({
    time,
    gap: height,
    velocity: velocities?.get(line),
    force: forces?.get(line),
  }));
}

function forcesOf(layout: Layout, options: MeasureOptions): object[] {
  const [time, force] = [findColumn(layout, 'timeColumn', options), columnOf(layout, 'force')];
  if (time === undefined || !force) {
    throw new InputError(
      `This case needs columns headed time (or set ${option('timeColumn')}) and force. ` +
        `There are numbers in ${listOf(layout, layout.numeric)}.`,
    );
  }
  const columns = columnsOf(layout, options, { time, height: force.at });
  const seconds = timeScale(columns.time, options)?.factor ?? 1;
  return inOrderOfTime(columns).map(({ time, height }) => ({ time: seconds * time, force: force.factor * height }));
}

/** In SI units, by line. */
function valuesOf(layout: Layout, { lines, decimal }: Columns, kind: Kind): Map<number, number> | undefined {
  const column = columnOf(layout, kind);
  if (!column) return undefined;
  const used = new Set(lines);
  const rows = layout.body.filter(({ line }) => used.has(line));
  const { values } = numberColumn(layout, rows, column.at, decimal);
  return new Map(rows.map(({ line }, row) => [line, column.factor * values[row]]));
}

function columnOf(layout: Layout, kind: Kind): { at: number; factor: number } | undefined {
  const { name, units } = kinds[kind];
  const parts = layout.headings.map((heading) =>
    /^(.*?)\s*(?:[[(]\s*(.*?)\s*[\])]|\/(.*)| (\w*N|\w?m\/s))?$/.exec(heading)!,
  );
  const matches = layout.numeric.filter((at) => name.test(parts[at]?.[1].toLowerCase() ?? ''));
  // Of the parts of a vector, z is the vertical one if there is a z.
  const vertical = matches.filter((at) => /z$/i.test(parts[at][1]));
  const [at, ...others] = vertical.length > 0 ? vertical : matches;
  if (at === undefined) return undefined;
  if (others.length > 0) throw new InputError(`More than one column could be the ${kind}: ${listOf(layout, matches)}.`);
  const unit = parts[at].slice(2).find(Boolean);
  if (unit === undefined || Object.hasOwn(units, unit)) return { at, factor: units[unit as never] ?? 1 };
  throw new InputError(`The unit of ${listOf(layout, [at])} must be one of ${Object.keys(units).join(', ')}.`);
}
