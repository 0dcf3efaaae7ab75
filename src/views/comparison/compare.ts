import { compareResults, type Result } from '../../analysis/comparison.js';
import { externalQuantities, type ExternalResult } from '../../analysis/external.js';
import { parseCase } from '../../cases/schema.js';
import { InputError } from '../../errors.js';
import type { Run } from '../../runs/run.js';
import { display, type Displayable } from '../display.js';
import { markup } from '../html.js';
import type { Markdown } from '../markdown.js';
import { COMPARISON_MIME, entriesOf, type AnyEntry, type ComparisonEntry } from './entries.js';
import { sheetHtml, sheetText } from './layout.js';
import { sheetsOf } from './sheets.js';
import { verdictOf } from './verdict.js';

export interface Comparison<Entry = ComparisonEntry> extends Displayable {
  /** Each quantity of each run, with the reference values that apply to it. */
  readonly entries: readonly Entry[];
  /** The paper's case that every run's case equals physically, such as `rubber22`; otherwise null. */
  readonly benchmark: string | null;
  /** The outcome in a sentence for each run. */
  readonly verdict: Markdown;
  /** The tables as plain text. */
  toString(): string;
}

/**
 * Sets runs, or the results of other codes, beside the converged values, the paper's rows and the experiment.
 * A case that differs physically from the paper's is listed with its changes and compared with nothing.
 */
export function compare(runs: Run | readonly Run[]): Comparison;
export function compare(results: Run | ExternalResult | readonly (Run | ExternalResult)[]): Comparison<AnyEntry>;
export function compare(results: Run | ExternalResult | readonly (Run | ExternalResult)[]): Comparison<AnyEntry> {
  const list = [results].flat();
  if (list.length === 0 || !list.every((result) => result?.case && (result.quantities || result.trajectory))) {
    throw new InputError(
      'compare takes a run or a list of runs, as in compare(await solve(cases.rubber22)); ' +
        "or another code's result, as in compare({ case: cases.rubber22, trajectory: rows }).",
    );
  }
  const comparisons = compareResults(list.map(resultOf));
  const entries = comparisons.flatMap(entriesOf);
  const sheets = comparisons.flatMap(sheetsOf);
  const toString = (): string => sheets.map(sheetText).join('\n\n');
  return {
    entries,
    benchmark: comparisons.length === 1 && comparisons[0].changes.length === 0 ? comparisons[0].benchmark : null,
    verdict: verdictOf(comparisons),
    toString,
    [display]: () => ({
      // A site's scorecard is made from these, and says what Plummet reproduces.
      [COMPARISON_MIME]: { entries: entries.filter(({ origin }) => origin !== 'external') },
      'text/html': markup`${sheets.map(sheetHtml)}`.markup,
      'text/plain': toString(),
    }),
  };
}

function resultOf(given: Run | ExternalResult): Result {
  if ('method' in given && 'origin' in given) return given;
  const { label = 'Another code', dof } = given;
  const setup = parseCase(given.case);
  return {
    case: setup,
    label: String(label),
    origin: 'external',
    dof,
    quantities: externalQuantities({ ...given, case: setup }),
  };
}
