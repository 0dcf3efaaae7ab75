import { cases, differences, nearestPreset } from '../../cases/catalogue.js';
import { assignUnchecked } from '../../cases/edit.js';
import { valueAt } from '../../cases/parameters.js';
import type { FormRequest } from '../format.js';

/** A cell that solves what a form shows: the nearest preset, with each value that differs from it. */
export function codeOf({ case: setup, ...choices }: FormRequest): string {
  const preset = nearestPreset(setup);
  const differing = differences(setup, cases[preset]).map((key) => [key, valueAt(setup, key)]);
  const changes = assignUnchecked({}, Object.fromEntries(differing)) as object;
  const base = preset === 'moving-sphere' ? 'cases.movingSphere' : `cases.${preset}`;
  return [
    "import { cases, solve } from 'plummet';",
    `const chosen = ${base}${Object.keys(changes).length > 0 ? `.with(${literal(changes)})` : ''};`,
    `const chosenRun = await solve(chosen, ${literal(choices)});`,
  ].join('\n');
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'string' && /^[\w-]*$/.test(value)) return `'${value}'`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{ ${entries.map(([key, member]) => `${/^[a-z]\w*$/i.test(key) ? key : literal(key)}: ${literal(member)}`).join(', ')} }`;
}
