import * as z from 'zod';
import { firstBounce } from '../../analysis/bounce.js';
import { Spline } from '../../analysis/spline.js';
import type { FallCase } from '../../cases/case.js';
import { validate } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import type { Run } from '../../runs/run.js';
import { samplesOf } from '../../tables/trajectory.js';
import { isTable } from '../../views/options.js';
import { numbers } from '../../views/rows.js';
import { unexplainedSpeed } from '../curve/entry.js';
import { motionOf } from '../curve/motion.js';
import { batches, inner, type Point } from '../curve/points.js';
import type { Measured, Measurement } from '../types.js';

const MOST_ROWS = 5000;

/** What a fit aims at in one record. */
export interface Target {
  label: string;
  /** The measured rows, one for each residual; none for quantities. */
  rows: Point[];
  /** How many residuals there are. */
  count: number;
  /** Model less measurement: in metres for rows, and relative for quantities. */
  residuals(run: Run): number[];
  /** How many numbers besides the keys are fitted to the residuals. */
  shifts: number;
  /** The standard deviation of a residual, as far as the record itself shows it. */
  noise: number;
  /** What a residual is measured against: the length of the fall, or 1. */
  size: number;
  /** The ball's first speed, where the case's release does not explain it. */
  entrySpeed?: number;
  /** Whether the rows begin near enough to the release to show how it was. */
  showsRelease: boolean;
  showsBounce: boolean;
}

export function isMeasurement(measured: Measured): measured is Measurement {
  return isTable((measured as Measurement | undefined)?.trajectory);
}

export function targetOf(measured: Measured, setup: FallCase, withBounce: boolean): Target {
  if (isMeasurement(measured)) return recordTarget(measured, setup, withBounce);
  const isHeight = Object(measured).dJump !== undefined && (withBounce || !('tStar' in measured));
  return isHeight ? heightTarget(measured) : fallTarget(measured, setup);
}

const withoutRows = { rows: [], shifts: 0, noise: 0, size: 1, showsRelease: false };

function heightTarget(measured: unknown): Target {
  const { dJump } = validate(z.object({ dJump: z.number().positive().meta({ unit: 'm' }) }), measured);
  const residuals = ({ quantities }: Run): number[] => [(quantities.dJump ?? 0) / dJump - 1];
  return { ...withoutRows, label: 'dJump', count: 1, residuals, showsBounce: true };
}

const fallSchema = z.object({
  tStar: z.number().positive().meta({ unit: 's' }),
  vStar: z.number().negative().meta({ unit: 'm/s' }),
});

function fallTarget(measured: unknown, { ball, release }: FallCase): Target {
  const { tStar, vStar } = validate(fallSchema, measured);
  if (release.gap <= 3 * ball.radius)
    throw new InputError('A fit to t* and v* needs a release.gap of more than three times ball.radius.');
  return {
    ...withoutRows,
    label: 't* and v*',
    count: 2,
    residuals: ({ quantities }) => [Math.log(quantities.tStar! / tStar), Math.log(quantities.vStar! / vStar)],
    showsBounce: false,
  };
}

interface Row extends Point {
  velocity: number;
}

function recordTarget({ label, noise, trajectory }: Measurement, setup: FallCase, withBounce: boolean): Target {
  const [times, gaps, velocities] = ['time', 'gap', 'velocity'].map((name) => numbers(trajectory, name));
  const all = Array.from(times, (time, row) => ({ time, height: gaps[row], velocity: velocities[row] }));
  const { rows: rising = [], contact = 0 } = withBounce ? firstRise(all, noise, setup) : {};
  const [fall, rise] = [freeFall(all, setup), rising].map((rows) =>
    rows.length < 2 ? [] : batches(rows, MOST_ROWS).map(([row]) => row),
  );
  if (fall.length + rise.length === 0) {
    throw new InputError(
      'A fit needs 2 rows between half a radius below release.gap and one diameter above the floor, ' +
        `and ${label} has fewer.`,
    );
  }
  const rows = [...fall, ...rise];
  const heights = rows.map(({ height }) => height);
  return {
    label,
    rows,
    count: rows.length,
    residuals: (run) => [...fallResiduals(run, fall), ...riseResiduals(run, rise, contact)],
    shifts: [fall, rise].filter(({ length }) => length > 0).length,
    noise,
    size: Math.max(...heights) - Math.min(...heights),
    entrySpeed: unexplainedSpeed(all, noise, setup),
    showsRelease: fall.length > 0 && fall[0].height > setup.release.gap - 4 * setup.ball.radius,
    showsBounce: rise.length > 0,
  };
}

/** The rows clear of the release, which is never clean, and of the floor, whose effect depends on more than the fluid. */
function freeFall(rows: Row[], { ball, release }: FallCase): Row[] {
  const arrival = rows.findIndex(({ height }) => height < 2 * ball.radius);
  const before = rows.slice(0, arrival < 0 ? rows.length : arrival);
  const first = before.findLastIndex(({ height }) => height > release.gap - ball.radius / 2) + 1;
  return before.slice(first).filter(({ velocity }) => Number.isFinite(velocity));
}

/** The rows from the first contact to the peak after it, and the time of that contact. */
function firstRise(points: Point[], noise: number, setup: FallCase): { rows: Row[]; contact: number } {
  const { contact = 0, flight } = motionOf(points, noise, setup);
  const end = flight?.peak()?.time ?? flight?.end ?? 0;
  const rising = flight ? points.filter(({ time }) => time >= flight.start && time <= end) : [];
  return { rows: rising.map((point) => ({ ...point, velocity: flight!.velocity(point.time) })), contact };
}

/** A row's residual is the run's delay in reaching that gap, times the speed there: a distance. */
function fallResiduals({ trajectory }: Run, rows: Row[]): number[] {
  const [times, gaps] = ['time', 'gap'].map((name) => [...numbers(trajectory, name)]);
  const path = new Spline(times, gaps);
  const lags = rows.map(({ time, height, velocity }) => {
    // A trial may start below the row, or end above it.
    const end = height >= gaps[0] ? 0 : times.length - 1;
    const reached = path.firstDescentTo(height) ?? times[end] + (height - gaps[end]) / velocity;
    return (reached - (time - rows[0].time)) * -velocity;
  });
  return withoutDelay(lags, rows);
}

/** A row's residual is the difference in the gap at the same time after the contact. */
function riseResiduals(run: Run, rows: Row[], contact: number): number[] {
  if (rows.length === 0) return [];
  const samples = samplesOf(run.trajectory);
  const flight = samples.slice(firstBounce(run.case as FallCase, samples).turn ?? -1);
  const [times, gaps] = [flight.map(({ time }) => time - flight[0].time), flight.map(({ gap }) => gap)];
  const path = new Spline(times, gaps);
  const gapAt = (since: number): number =>
    flight.length < 2 ? gaps[0] : path.value(Math.min(Math.max(since, 0), times.at(-1)!));
  return withoutDelay(
    rows.map(({ time, height }) => gapAt(time - contact) - height),
    rows,
  );
}

/** Takes out the mean delay, since neither the moment of release nor that of contact is known well. */
function withoutDelay(residuals: number[], rows: Row[]): number[] {
  const velocities = rows.map(({ velocity }) => velocity);
  const delay = inner(residuals, velocities) / inner(velocities, velocities);
  return residuals.map((residual, at) => residual - delay * velocities[at]);
}
