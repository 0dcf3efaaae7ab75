import { amount } from '../../src/cases/validate.js';
import { quantityNames, type ScalarQuantity } from '../../src/analysis/labels.js';
import type { Measurement } from '../../src/measurements/types.js';
import type { Run, RunOutline } from '../../src/runs/run.js';
import { warningLine } from '../../src/runs/warnings.js';
import { duration } from '../../src/views/summaries.js';

const units: Record<string, { unit: string }> = { ...quantityNames, finalOffset: { unit: 'm' } };

/** How the run came about goes to standard error, and its numbers to standard output. */
export function printRun(run: RunOutline, json = false): void {
  const { method, dof, steps, seconds, quantities, errors, warnings } = run;
  console.error(
    `${provenance(run)}: ${dof} unknowns, ${steps} ${steps === 1 ? 'step' : 'steps'}, ${duration(seconds)}.`,
  );
  printWarnings(warnings);
  if (json)
    return console.log(JSON.stringify({ case: run.case, method, dof, steps, seconds, quantities, errors, warnings }));
  printQuantities(quantities, errors);
  if (Object.keys(quantities).length === 0) console.log('The run ended before any quantity of interest.');
}

export function printWarnings(warnings: Run['warnings']): void {
  for (const warning of warnings) console.error(warningLine(warning));
}

/** How a record was read, without its warnings. */
export function printNotes({ notes, warnings }: Measurement, prefix = ''): void {
  const messages = warnings.map(({ message }) => message);
  for (const note of notes.filter((text) => !messages.includes(text))) console.error(prefix + note);
}

export function printQuantities(quantities: Run['quantities'], errors?: Run['errors']): void {
  for (const [key, value] of Object.entries(quantities)) {
    const numbers = [value].flat().map((number: number) => amount(number));
    const error = errors?.[key as ScalarQuantity];
    const margin = error === undefined ? '' : ` ± ${error.toExponential(1)}`;
    console.log(`${key.padEnd(12)}${numbers.join(', ')}${margin} ${units[key].unit}`);
  }
}

function provenance({ origin, status, resumedAt }: RunOutline): string {
  if (origin === 'cached') return 'Cache hit (--no-cache computes it again)';
  if (status === 'stopped') return 'Stopped early';
  return resumedAt === undefined ? 'Solved' : `Solved, resumed from a checkpoint at t = ${amount(resumedAt, 's')}`;
}
