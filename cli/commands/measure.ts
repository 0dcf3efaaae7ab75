import type { Command } from 'commander';
import { caseOf, withReadingFlags, type ReadingFlags } from './measure-options.js';

export default function addMeasure(program: Command): void {
  const command = program
    .command('measure')
    .description('print the quantities of interest of a measured trajectory')
    .argument('<file>', 'a text table, a workbook or a MATLAB file, of at most 20 MB and 250,000 rows')
    .requiredOption('--case <case>', 'ptfe6, rubber22, or a JSON file');
  withReadingFlags(command).action(measureCommand);
}

async function measureCommand(file: string, flags: ReadingFlags & { case: string }): Promise<void> {
  const { case: source, set, json, ...options } = flags;
  const { measure } = await import('../../src/measurements/index.js');
  const { printNotes, printQuantities, printWarnings } = await import('./print-run.js');

  const measured = await measure(file, await caseOf(source, set), options);
  const { quantities, uncertainties, noise, notes, warnings, trajectory } = measured;
  printNotes(measured);
  printWarnings(warnings);
  const result = { case: measured.case, rows: trajectory.numRows, noise, notes, quantities, uncertainties, warnings };
  if (json) return console.log(JSON.stringify(result));
  printQuantities(quantities, uncertainties);
  if (Object.keys(quantities).length === 0)
    console.log('The record shows no quantity of interest. plummet fit can still use it.');
}
