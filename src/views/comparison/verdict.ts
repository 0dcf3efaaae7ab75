import type { CaseComparison, ComparedResult } from '../../analysis/comparison.js';
import { quantityNames } from '../../analysis/references.js';
import { Markdown, md } from '../markdown.js';
import { differenceSize } from '../numbers.js';
import { entriesOf, farthest, resultMethod } from './entries.js';
import { withSubscript } from './layout.js';

const referenceNames = { converged: 'the converged values', paper: 'the paper', measured: 'the experiment' };

export function verdictOf(comparisons: CaseComparison[]): Markdown {
  const sentences = comparisons.flatMap((comparison) =>
    comparison.results.map((run) => sentence(comparison, run).text),
  );
  return new Markdown(sentences.length === 1 ? sentences[0] : sentences.map((text) => `- ${text}`).join('\n'));
}

function sentence(comparison: CaseComparison, run: ComparedResult): Markdown {
  const level = run.result.resolution ? ` at ${run.result.resolution} resolution` : '';
  const subject = `${resultMethod(run)}${level}${run.variant && ` (${run.variant})`}`;
  const changed = comparison.changes.map(({ key }) => key).join(', ');
  if (changed) return md`${subject} is compared with nothing, since its case differs from the paper's in ${changed}.`;

  const entries = entriesOf({ ...comparison, results: [run] });
  const clauses = (['converged', 'paper', 'measured'] as const).flatMap((reference) => {
    const worst = farthest(entries, reference);
    if (!worst) return [];
    const symbol = withSubscript(quantityNames[worst.quantity].symbol).markup.replace('*', '\\*');
    return [
      `from ${referenceNames[reference]} by ${differenceSize(worst.difference)}${entries.length > 1 ? ` (in ${symbol})` : ''}`,
    ];
  });
  if (clauses.length === 0) return md`${subject} reached no quantity that has a reference value.`;
  return md`${subject} differs${entries.length > 1 ? ' at most' : ''} ${new Markdown(new Intl.ListFormat('en-GB').format(clauses))}.`;
}
