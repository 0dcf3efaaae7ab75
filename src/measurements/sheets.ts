import type { Quantities } from '../analysis/quantities.js';
import type { Warning } from '../methods/method.js';
import { warningLine } from '../runs/warnings.js';
import { sheetHtml, sheetText } from '../views/comparison/layout.js';
import type { Sheet } from '../views/comparison/sheets.js';
import { display, type Displayable } from '../views/display.js';
import { significant, withUncertainty } from '../views/numbers.js';
import { quantityRows } from '../views/summaries.js';
import { warningsHtml } from '../views/warnings.js';
import type { Measurement } from './types.js';

type Shown = Displayable & { toString(): string };

export function shownAs(sheet: Sheet, warnings: readonly Warning[] = []): Shown {
  const toString = (): string => [sheetText(sheet), ...warnings.map(warningLine)].join('\n');
  const html = (): string => sheetHtml(sheet).markup + warningsHtml(warnings).markup;
  return { toString, [display]: () => ({ 'text/html': html(), 'text/plain': toString() }) };
}

export function measurementSheet(measurement: Omit<Measurement, keyof Shown>): Sheet {
  const { label, quantities, uncertainties, trajectory, noise, notes } = measurement;
  const rows = quantityRows(quantities, uncertainties);
  return {
    caption: `${label}: ${trajectory.numRows} rows, with noise of ${significant(1000 * noise, 2)} mm`,
    labels: [],
    columns: rows.map(({ quantity, unit }) => `${quantity} [${unit}]`),
    groups: [[{ cells: rows.map((row) => withUncertainty(row.value, row['estimated error']!)) }]],
    notes: [...notes],
  };
}

/** Why a measurement lacks the quantities that it lacks. */
export function missingQuantities({ t0, vStar, dJump }: Quantities, bounces: boolean): string[] {
  return [
    t0 === undefined && 'The record does not pass one radius below release.gap, so it has no t₀, nor times after t₀.',
    vStar === undefined && 'The record does not pass a gap of one diameter, so it has no t* or v*.',
    !bounces && 'No bounce stands out from the noise.',
    bounces && dJump === undefined && 'Too few rows follow the contact to show the peak of the bounce.',
  ].filter((note) => note !== false);
}
