import type { Command } from 'commander';
import type { Case } from '../../src/cases/case.js';
import type { MeasureOptions } from '../../src/measurements/types.js';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';
import { numberOrWord } from './solve-options.js';

export interface ReadingFlags extends MeasureOptions {
  set: Assignments;
  json?: boolean;
}

/** The flags that `measure`, `fit` and `compare` share. */
export function withReadingFlags(command: Command): Command {
  return command
    .addOption(assignmentsOption('change the case, as in release.gap=0.12; repeatable'))
    .option('--sheet <name>', 'of a workbook: a name, or a position counted from 1', numberOrWord)
    .option('--variable <name>', 'of a MATLAB file: a matrix, a structure, or vectors as in t,y')
    .option('--track <id>', 'the track to read, where the table has several')
    .option('--time-column <column>', 'a heading, or a position counted from 1', numberOrWord)
    .option('--height-column <column>', 'a heading, or a position counted from 1', numberOrWord)
    .option('--from <time>', 'the first time to read, as the time column writes it', numberOrWord)
    .option('--to <time>', 'the last time to read', numberOrWord)
    .option('--time-unit <unit>', 's, ms, us or min')
    .option('--frame-rate <rate>', 'frames per second, where the time column counts frames or is absent', numberOrWord)
    .option('--height-unit <unit>', 'm, cm, mm, um, in, diameter, radius, or the metres in a pixel', numberOrWord)
    .option('--height-is <meaning>', 'gap or centre')
    .option('--floor <reading>', 'what the height column reads when the ball lies on the floor', numberOrWord)
    .option('--decimal <mark>', 'point or comma')
    .option('--json', 'print the result as JSON');
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export async function caseOf(source: string, set: Assignments): Promise<Case> {
  const { readCaseSource } = await import('../../src/runs/case-file.js');
  const { assign } = await import('../../src/cases/edit.js');
  return assign(await readCaseSource(source), set);
}
