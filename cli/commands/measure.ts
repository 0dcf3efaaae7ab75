import type { Command } from 'commander';
import type { MeasureOptions } from '../../src/measurements/index.js';
import { assignmentsOption, type Assignments } from '../../kernel/runner/assignments.js';
import { numberOrWord } from './solve-options.js';

interface MeasureFlags extends MeasureOptions {
  case: string;
  set: Assignments;
  json?: boolean;
}

export default function addMeasure(program: Command): void {
  program
    .command('measure')
    .description('print the quantities of interest of a measured trajectory')
    .argument('<file>', 'a CSV, TSV or whitespace table of time and height, of at most 20 MB and 250,000 lines')
    .requiredOption('--case <case>', 'ptfe6, rubber22, or a JSON file')
    .addOption(assignmentsOption('change the case, as in release.gap=0.12; repeatable'))
    .option('--time-column <column>', 'a heading, or a position counted from 1', numberOrWord)
    .option('--height-column <column>', 'a heading, or a position counted from 1', numberOrWord)
    .option('--time-unit <unit>', 's, ms, us or min')
    .option('--frame-rate <rate>', 'frames per second, where the time column counts frames', numberOrWord)
    .option('--height-unit <unit>', 'm, cm, mm, um, in, diameter, radius, or the metres in a pixel', numberOrWord)
    .option('--height-is <meaning>', 'gap or centre')
    .option('--floor <reading>', 'what the height column reads when the ball lies on the floor', numberOrWord)
    .option('--decimal <mark>', 'point or comma')
    .option('--json', 'print the result as JSON')
    .action(measureCommand);
}

async function measureCommand(file: string, { case: source, set, json, ...options }: MeasureFlags): Promise<void> {
  const { readCaseSource } = await import('../../src/runs/case-file.js');
  const { assign } = await import('../../src/cases/edit.js');
  const { measure } = await import('../../src/measurements/index.js');
  const { printQuantities } = await import('./print-run.js');

  const measured = await measure(file, assign(await readCaseSource(source), set), options);
  const { quantities, noise, notes, trajectory } = measured;
  for (const note of notes) console.error(note);
  if (json) console.log(JSON.stringify({ case: measured.case, rows: trajectory.numRows, noise, notes, quantities }));
  else printQuantities(quantities);
}
