import { accessSync, constants, mkdirSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { explainWriteError } from '../../src/runs/atomic.js';
import type { SolveOptions } from '../../src/runs/run.js';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';

export interface SolveFlags extends Pick<
  SolveOptions,
  'method' | 'resolution' | 'until' | 'frames' | 'fieldsAt' | 'tolerance'
> {
  set: Assignments;
  setting: Assignments;
  cache: boolean;
  out?: string;
  json?: boolean;
}

/** Anything but a number is passed on as it is, for the library to accept or refuse. */
export function numberOrWord(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The flags that `solve` and `sweep` share. */
export function withSolveFlags(command: Command): Command {
  const append = (text: string, earlier: unknown[] = []): unknown[] => [...earlier, numberOrWord(text)];
  return command
    .option('--method <name>', 'one of those that `plummet methods` lists, by default the first')
    .option('--resolution <name>', 'draft, standard (default), fine, paper-1, paper-2 or paper-3')
    .option('--until <end>', 'near-wall, rebound, rest, or a time in seconds', numberOrWord)
    .addOption(assignmentsOption('change the case, as in fluid.viscosity=0.01; repeatable'))
    .addOption(assignmentsOption('override one setting behind the resolution; repeatable', '--setting <key=value>'))
    .option('--frames <count>', 'about how many evenly spread fields to keep', numberOrWord)
    .option('--fields-at <seconds>', 'also keep the fields at this time; repeatable', append)
    .option('--no-cache', 'neither read nor write cached results and checkpoints')
    .option('--json', 'print the result as JSON');
}

export function optionsOf({ method, resolution, until, frames, fieldsAt, setting, cache }: SolveFlags): SolveOptions {
  return { method, resolution, until, frames, fieldsAt, settings: setting as SolveOptions['settings'], cache };
}

/** Finds out now, and not after hours of solving, that results cannot be written. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${explainWriteError(error)}.`);
  }
}
