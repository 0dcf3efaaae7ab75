import type { Case } from '../cases/case.js';
import { cases, differences, nearestPreset } from '../cases/catalogue.js';
import { valueAt } from '../cases/parameters.js';
import type { Choices } from './run.js';

/** The command line that repeats a solve anywhere: a preset and changes to it, never a path. */
export function commandOf(
  setup: Case,
  { method, resolution, until, frames, fieldsAt = [], settings = {} }: Choices,
): string {
  const preset = nearestPreset(setup);
  const changes = differences(setup, cases[preset]).map((key) => [key, valueAt<unknown>(setup, key)]);
  const assignment = ([key, value]: unknown[]): string => `${key}=${JSON.stringify(value)}`;
  const flags = [
    ...Object.entries({ method, resolution, until, frames }).filter(([, value]) => value !== undefined),
    ...fieldsAt.map((time) => ['fields-at', time]),
    ...changes.map((change) => ['set', assignment(change)]),
    ...Object.entries(settings).map((setting) => ['setting', assignment(setting)]),
  ];
  return ['plummet solve', preset, ...flags.map(([flag, value]) => `--${flag} ${shellWord(String(value))}`)].join(' ');
}

export function shellWord(text: string): string {
  return /^[\w.=+/-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
