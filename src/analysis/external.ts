import type { Table } from 'apache-arrow';
import type { Case } from '../cases/case.js';
import { InputError } from '../errors.js';
import type { Sample } from '../methods/method.js';
import { scalarQuantities, type ScalarQuantities } from './labels.js';
import { quantitiesOf } from './quantities.js';
import { Spline } from './spline.js';

/** What another code computed for a case: its trajectory, or its quantities, which then take precedence. */
export interface ExternalResult {
  label?: string;
  case: Case;
  /** `time`, and `gap` or `force` or both, and `velocity` if it is known: in SI units, and positive upward. */
  trajectory?: Table | readonly object[];
  quantities?: ScalarQuantities;
  dof?: number;
}

/** By the same splines and definitions as a run's. */
export function externalQuantities({ case: setup, trajectory = [], quantities }: ExternalResult): ScalarQuantities {
  const all = quantities ?? quantitiesOf(setup, samplesOf(trajectory, setup.kind));
  return Object.fromEntries(scalarQuantities.filter((key) => Number.isFinite(all[key])).map((key) => [key, all[key]]));
}

function samplesOf(trajectory: Table | readonly object[], kind: Case['kind']): Sample[] {
  const rows = Array.from(trajectory as Iterable<Record<string, unknown> | undefined>);
  const column = (name: string): number[] => rows.map((row) => Number(row?.[name] ?? NaN));
  const [times, gaps, velocities, forces] = ['time', 'gap', 'velocity', 'force'].map(column);
  const needed = { fall: ['time', 'gap'], moving: ['time', 'force'], stationary: ['force'] }[kind];
  if (rows.length < (kind === 'stationary' ? 1 : 4) || !needed.flatMap(column).every(Number.isFinite)) {
    throw new InputError(
      `Another code's result needs quantities, or a trajectory of rows that all have a number for ${needed.join(' and ')}.`,
    );
  }
  const back = kind === 'stationary' ? -1 : times.findIndex((time, row) => time <= times[row - 1]);
  if (back >= 0) throw new InputError(`The trajectory's time must increase, and does not in row ${back + 1}.`);
  const path = new Spline(times, gaps);
  const hasVelocity = velocities.every(Number.isFinite);
  const samples = times.map((time, row) => ({
    time,
    gap: gaps[row],
    velocity: hasVelocity ? velocities[row] : path.slope(time),
    force: forces[row],
  }));
  if (kind === 'fall' && !velocityFitsGap(samples))
    throw new InputError(
      'The velocity is not the rate of change of the gap. Give both in SI units, and positive upward.',
    );
  return samples;
}

/** Checked in the longest step down, where a wrong sign or unit is plain. */
function velocityFitsGap(samples: Sample[]): boolean {
  const steps = samples.slice(1).map((to, row) => {
    const from = samples[row];
    return { moved: to.gap - from.gap, expected: ((to.velocity + from.velocity) / 2) * (to.time - from.time) };
  });
  const { moved, expected } = steps.reduce((longest, step) => (step.moved < longest.moved ? step : longest));
  return moved >= 0 || Math.abs(expected / moved - 1) < 0.5;
}
