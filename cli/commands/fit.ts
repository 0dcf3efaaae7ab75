import { dirname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import type { FitOptions, Measurement } from '../../src/measurements/types.js';
import { interruptSignal } from './interrupt.js';
import { caseOf, repeated, withReadingFlags, type ReadingFlags } from './measure-options.js';
import { prepareFolder } from './solve-options.js';

interface FitFlags extends ReadingFlags, Pick<FitOptions, 'method' | 'resolution' | 'cache'> {
  case: string[];
  vary?: string[];
  plot?: string;
}

export default function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('find the values of a case that best explain measured trajectories')
    .argument('<files...>', 'one record or several, as for measure')
    .requiredOption('--case <case>', 'ptfe6, rubber22, or a JSON file; once, or once for each file', repeated)
    .option('--vary <key>', 'a numeric key of the case, fluid.viscosity by default; repeatable', repeated)
    .option('--method <name>', 'as for solve')
    .option('--resolution <name>', 'of the last solves: draft, standard (default) or fine')
    .option('--plot <file>', 'draw the data, the fit and the residuals in an SVG, PNG or PDF file')
    .option('--no-cache', 'neither read nor write cached results');
  withReadingFlags(command).action(fitCommand);
}

async function fitCommand(files: string[], flags: FitFlags): Promise<void> {
  const { case: sources, set, json, vary, plot, method, resolution, cache, ...reading } = flags;
  if (sources.length !== 1 && sources.length !== files.length)
    throw new InputError(`There are ${sources.length} cases for ${files.length} files. Give one, or one for each.`);
  if (plot !== undefined && !/\.(svg|png|pdf)$/i.test(plot))
    throw new InputError('--plot needs a file whose name ends in .svg, .png or .pdf.');
  const { fit, measure } = await import('../../src/measurements/index.js');
  const { observeSolves } = await import('../../src/runs/observe.js');
  const { printNotes, printWarnings } = await import('./print-run.js');
  const { progressBar } = await import('./progress.js');

  const records: Measurement[] = [];
  for (const [index, file] of files.entries()) {
    records.push(await measure(file, await caseOf(sources[index] ?? sources[0], set), reading));
    printNotes(records[index], files.length > 1 ? `${file}: ` : '');
  }
  if (plot !== undefined) prepareFolder(dirname(plot));
  observeSolves(({ label }) => progressBar(label, 'solves'));
  const options = { vary: vary?.flatMap((keys) => keys.split(',')), method, resolution, cache };
  const [setups, signal] = [records.map((record) => record.case), interruptSignal()];
  const result = await fit(records, setups, { ...options, signal }).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  // The interrupt has set the exit code.
  if (!result) return console.error('The fit was stopped before it had a result.');

  const { values, uncertainties, correlations, warnings, misfit, solves, cases } = result;
  printWarnings(warnings);
  const plain = { case: result.case, cases, values, uncertainties, correlations, misfit, solves, warnings };
  console.log(json ? JSON.stringify(plain) : String(result).replace(/\nWarning: .*/g, ''));
  if (plot !== undefined) await result.save(plot);
}
