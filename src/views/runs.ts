import { methodLabels } from '../analysis/labels.js';
import { cases, differences, presetNames } from '../cases/catalogue.js';
import { InputError } from '../errors.js';
import type { Run } from '../runs/run.js';
import { distinctLabels, formatNumber } from './text.js';

export function asRuns(runs: Run | readonly Run[]): Run[] {
  const list: Run[] = [runs].flat();
  if (list.length === 0) throw new InputError('There is no run to show. Pass a run, or a list of at least one.');
  if (list.some((run) => !run?.trajectory || !run.case)) {
    throw new InputError('Expected a run, as `await solve(...)` gives. Is an `await` missing?');
  }
  return list;
}

/** The labels given, or else what tells the runs apart. */
export function runLabels(runs: Run[], given?: readonly string[]): string[] {
  if (given && given.length !== runs.length) {
    throw new InputError(`There are ${given.length} labels for ${runs.length} runs. Give one label for each run.`);
  }
  return distinctLabels(given ? [...given] : describeDifferences(runs));
}

function describeDifferences(runs: Run[]): string[] {
  const solvers = runs.map((run) => `${methodLabels[run.method] ?? run.method}, ${run.resolution}`);
  const names = runs.map(
    (run) => run.case.name ?? presetNames.find((name) => differences(run.case, cases[name]).length === 0),
  );
  const setups =
    differ(names) && names.every((name) => name !== undefined) ? names : differingValues(runs.map((run) => run.case));
  const details = differ(setups) || differ(solvers) ? setups : differingValues(runs.map((run) => run.settings));
  return runs.map((run, index) => {
    const solver = differ(details) && !differ(solvers) ? '' : solvers[index];
    const label = [details[index], solver].filter(Boolean).join(', ') || solvers[index];
    const notes = [run.origin === 'recorded' && 'recorded', run.status !== 'complete' && run.status].filter(Boolean);
    return notes.length > 0 ? `${label} (${notes.join(', ')})` : label;
  });
}

function differ(values: unknown[]): boolean {
  return new Set(values).size > 1;
}

/** For each object, its values under the keys in which the objects differ; its number where those are too many. */
function differingValues(objects: object[]): string[] {
  const flat = objects.map((object) => new Map(leaves(object)));
  const keys = [...flat[0].keys()].filter((key) => differ(flat.map((values) => values.get(key))));
  if (keys.length > 2) return objects.map((_, index) => `run ${index + 1}`);
  return flat.map((values) => keys.map((key) => `${key} = ${values.get(key)}`).join(', '));
}

function leaves(value: unknown, key = ''): [string, string][] {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return [
      [
        key,
        [value]
          .flat()
          .map((item) => (typeof item === 'number' ? formatNumber(item, 4) : item))
          .join(' '),
      ],
    ];
  }
  return Object.entries(value).flatMap(([name, child]) => leaves(child, key ? `${key}.${name}` : name));
}
