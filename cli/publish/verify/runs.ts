import { quantitiesOf } from '../../../src/analysis/quantities.js';
import { accuracyOf, allowedFor, contactTime, EFFORT_ALLOWED, type Accuracy } from '../runs/accuracy.js';
import { samplesIn, type ArchivedRun } from '../runs/archive.js';
import { widened } from '../runs/corrections.js';
import type { Solved } from '../runs/relays.js';
import { compareCurves, type Curves, type Tube } from './curves.js';
import { Findings, mismatch } from './findings.js';
import { compareTexts } from './texts.js';

export interface Strictness {
  /** The least relative allowance for any number. */
  tolerance: number;
  /** Whether this very build published the site. Another may word and arrange its outputs differently. */
  sameBuild: boolean;
}

const COMMON_UNITS: Record<string, string> = { gap: 'm', velocity: 'm/s', force: 'N' };

/** A warning gives its figures to two or three digits. */
const WARNING_TOLERANCE = 0.1;

/** Compares each published run with the same run solved here, within the accuracy of its resolution. */
export function compareRuns(
  file: string,
  published: ArchivedRun[],
  solved: Solved[],
  strictness: Strictness,
): Findings {
  const found = new Findings();
  for (const [index, then] of published.entries()) {
    const now = solved.find(({ repeats }) => repeats === index);
    const place = `${file}, run ${index + 1}`;
    if (!now) found.unchecked.push(`${place} was not asked for this time: ${then.command}`);
    else compareRun(found, `${place} (${now.label})`, then, now, strictness);
  }
  return found;
}

export function tubeOf({ run, case: { ball }, correction }: Solved, tolerance: number): Tube {
  const speed = (run.trajectory.velocity ?? []).reduce((most: number, value) => Math.max(most, Math.abs(value!)), 0);
  const accuracy = atLeast(accuracyOf(run.resolution), tolerance);
  return {
    accuracy: correction ? widened(accuracy) : accuracy,
    contact: correction?.landing ?? contactTime(run.quantities),
    corrected: correction !== undefined,
    sizes: { 'rad/s': speed / ball.radius },
  };
}

export function atLeast(accuracy: Accuracy, tolerance: number): Accuracy {
  const entries = Object.entries(accuracy).map(([key, value]) => [key, Math.max(value, tolerance)]);
  return Object.fromEntries(entries) as Accuracy;
}

function compareRun(found: Findings, place: string, then: ArchivedRun, solved: Solved, strictness: Strictness): void {
  const { run: now, case: setup, units } = solved;
  if (then.status !== 'stopped' && then.status !== now.status)
    return void found.problems.push(`${place}: it ${mismatch(then.status, now.status)}. ${now.error ?? ''}`.trim());
  if (then.status !== 'complete')
    return void found.unchecked.push(`${place} had ${then.status}, and is taken as it is.`);

  const tube = tubeOf(solved, strictness.tolerance);
  const compare = (name: string, a = NaN, b = NaN, share: number, scale = Math.abs(b)): void => {
    if (found.weigh(Math.abs(a - b), share * scale, scale, () => `${place}: ${name}`)) return;
    const [before, after] = [a, b].map((value) => (Number.isNaN(value) ? 'not reached' : value));
    found.problems.push(`${place}: ${name} ${mismatch(before, after, share)}.`);
  };
  const known = found.problems.length;
  for (const name of Object.keys({ ...then.quantities, ...(strictness.sameBuild && now.quantities) })) {
    const [a, b] = [then, now].map(({ quantities }) => [quantities[name]].flat());
    // A position is judged against the ball.
    const scale = b.length > 1 ? setup.ball.radius : undefined;
    b.forEach((value, axis) => compare(name, a[axis], value, allowedFor(name, tube.accuracy), scale));
  }
  compare('dof', then.dof, now.dof, Math.max(EFFORT_ALLOWED, strictness.tolerance));
  compare('steps', then.steps, now.steps, Math.max(EFFORT_ALLOWED, strictness.tolerance, 2 / now.steps));

  const curvesOf = ({ trajectory: { time = [], ...others } }: ArchivedRun): Curves =>
    Object.entries({ time, ...others }).map(([name, values]) => ({
      name,
      unit: COMMON_UNITS[name] ?? units[name],
      values: values.map((value) => value ?? NaN),
    }));
  // One line says enough of a run that differs.
  if (found.problems.length === known) compareCurves(found, place, curvesOf(then), curvesOf(now), tube);
  if (found.problems.length === known && strictness.sameBuild) checkQuantities(found, place, then, solved);

  const [before, after] = [then, now].map(({ warnings }) => warnings.map(({ message }) => message).join(' '));
  const wording = compareTexts(`${place}, warnings`, before, after, [], {
    tolerance: WARNING_TOLERANCE,
    sameBuild: false,
  });
  found.unchecked.push(...wording.problems, ...wording.unchecked);
}

/** However little a resolution promises, a run's quantities are exactly those of its trajectory. */
function checkQuantities(found: Findings, place: string, run: ArchivedRun, { case: setup }: Solved): void {
  for (const [name, derived] of Object.entries(quantitiesOf(setup, samplesIn(run)))) {
    const stated = [run.quantities[name]].flat();
    const isSame = (value: number, axis: number): boolean => Math.abs(value - stated[axis]) <= 1e-8 * Math.abs(value);
    if (derived !== undefined && ![derived].flat().every(isSame))
      found.problems.push(`${place}: ${name} was published as ${stated}, but its own trajectory gives ${derived}.`);
  }
}
