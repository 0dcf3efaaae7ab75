import { assignUnchecked } from '../../src/cases/edit.js';
import { isRecord } from '../../src/cases/validate.js';
import { InputError } from '../../src/errors.js';
import { readCaseSource } from '../../src/runs/case-file.js';
import type { SweepItem } from '../../src/runs/sweep/member.js';
import type { Assignments } from '../../kernel/runner/assignments.js';

const MOST_MEMBERS = 10_000;
const CHOICE = /^(method|resolution|until|settings\..+)$/;

/** Every case of every source, with `set` applied, at every point of the grid that `vary` spans. Left unchecked. */
export async function readItems(sources: string[], set: Assignments, vary: Assignments): Promise<SweepItem[]> {
  const contents = await Promise.all(sources.map(readCaseSource));
  const items = contents.flatMap((content, index) =>
    Array.isArray(content) ? content : [named(content, sources[index])],
  );
  const size = Object.entries(vary).reduce((count, [key, values]) => count * listOf(key, values).length, items.length);
  if (size > MOST_MEMBERS)
    throw new InputError(`The sweep has ${size} members, and the limit is ${MOST_MEMBERS}: split it.`);

  const grid = Object.entries(vary).reduce<Assignments[]>(
    (points, [key, values]) =>
      points.flatMap((point) => listOf(key, values).map((value) => ({ ...point, [key]: value }))),
    [set],
  );
  return items.flatMap((item) => grid.map((point) => change(item, point)));
}

function named(content: unknown, source: string): unknown {
  return isRecord(content) && !('case' in content) ? { name: source.slice(-200), ...content } : content;
}

function listOf(key: string, values: unknown): unknown[] {
  if (Array.isArray(values) && values.length > 0) return values;
  throw new InputError(`--vary ${key} needs a JSON list of values, as in 'fluid.viscosity=[0.008,0.01]'.`);
}

function change(item: unknown, point: Assignments): SweepItem {
  const wrapped = isRecord(item) && 'case' in item ? item : { case: item };
  const entries = Object.entries(point).map(([key, value]) => [CHOICE.test(key) ? key : `case.${key}`, value]);
  return assignUnchecked(wrapped, Object.fromEntries(entries)) as SweepItem;
}
