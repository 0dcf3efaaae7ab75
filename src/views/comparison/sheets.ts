import type { BenchmarkName } from '../../analysis/benchmark.js';
import { relativeDifference, type CaseComparison, type ComparedResult } from '../../analysis/comparison.js';
import { quantityNames, scalarQuantities, type Reference, type ScalarQuantity } from '../../analysis/references.js';
import { signedDifference, significant } from '../numbers.js';
import { methodLabel, resultMethod } from './entries.js';

/** A table of finished text, ready to be laid out. */
export interface Sheet {
  caption: string;
  /** Headings of the leading columns, which hold words. */
  labels: string[];
  /** Headings of the columns of numbers. */
  columns: string[];
  /** Rows, in groups with a rule between them. */
  groups: SheetRow[][];
  notes: string[];
}

export interface SheetRow {
  cells: string[];
  /** Set for a row of reference values, which recedes behind the runs. */
  quiet?: boolean;
}

export const benchmarkTitles: Record<BenchmarkName, string> = {
  stationary: 'Stationary test',
  'moving-sphere': 'Moving-sphere test',
  ptfe6: 'PTFE6',
  rubber22: 'Rubber22',
};

const ABSENT = '–';

/** The table of values and, for one of the paper's cases, the table of relative differences. */
export function sheetsOf(comparison: CaseComparison): Sheet[] {
  const quantities = scalarQuantities.filter((key) =>
    comparison.results.some(({ result }) => result.quantities[key] !== undefined),
  );
  const values = valueSheet(comparison, quantities);
  const differences = differenceSheet(comparison, quantities);
  return differences.groups.length > 0 ? [values, differences] : [values];
}

function valueSheet(comparison: CaseComparison, quantities: ScalarQuantity[]): Sheet {
  const { results } = comparison;
  const shared = results[0].references.filter(
    (reference) => reference.origin !== 'paper' && quantities.some((key) => key in reference.quantities),
  );
  const groups = [...new Set(results.map(resultMethod))].map((method) => {
    const own = results.filter((compared) => resultMethod(compared) === method);
    const printed = own[0].references.filter(
      (reference) => reference.method && reference.method === own[0].result.method,
    );
    return [...own.map((run) => runRow(run, quantities)), ...printed.map((row) => referenceRow(row, quantities))];
  });
  // Another code is set beside every method of the paper.
  const others = (results.find(({ result }) => result.origin === 'external')?.references ?? []).filter(
    ({ method }) => method && !results.some(({ result }) => result.method === method),
  );
  return {
    caption: captionOf(comparison),
    labels: ['Method', 'Resolution', 'Source'],
    columns: ['Unknowns', ...quantities.map((key) => `${quantityNames[key].symbol} [${quantityNames[key].unit}]`)],
    groups: [...groups, ...[others, shared].map((rows) => rows.map((row) => referenceRow(row, quantities)))]
      .filter((rows) => rows.length > 0)
      .map(withoutRepeats),
    notes: comparison.changes.length > 0 ? [changeNote(comparison)] : referenceNotes(shared, quantities),
  };
}

function differenceSheet({ results }: CaseComparison, quantities: ScalarQuantity[]): Sheet {
  const compared = quantities.filter((key) =>
    results.some(({ against }) => Object.values(against).some((values) => key in values)),
  );
  return {
    caption: 'Relative differences, run ÷ reference − 1',
    labels: ['Method', 'Resolution', 'Against'],
    columns: compared.map((key) => quantityNames[key].symbol),
    groups: results.map((run) => differenceRows(run, compared)).filter((rows) => rows.length > 0),
    notes: [],
  };
}

function differenceRows(run: ComparedResult, quantities: ScalarQuantity[]): SheetRow[] {
  const names = {
    converged: 'converged',
    paper: run.paperRow ? `paper, row ${run.paperRow.row}` : 'paper, best',
    measured: 'measured',
  };
  return (['converged', 'paper', 'measured'] as const)
    .map((origin) => ({
      name: names[origin],
      differences: quantities.map((key) => {
        const [value, reference] = [run.result.quantities[key], run.against[origin][key]];
        if (value === undefined || reference === undefined) return ABSENT;
        return signedDifference(relativeDifference(value, reference));
      }),
    }))
    .filter(({ differences }) => differences.some((cell) => cell !== ABSENT))
    .map(({ name, differences }, index) => ({
      cells: [...(index === 0 ? [resultMethod(run), resolutionLabel(run)] : ['', '']), name, ...differences],
    }));
}

function runRow(run: ComparedResult, quantities: ScalarQuantity[]): SheetRow {
  const { origin, status = 'complete', dof } = run.result;
  const source = [origin === 'cached' ? 'computed, cached' : origin, ...(status === 'complete' ? [] : [status])];
  const values = quantities.map((key) => valueText(key, run.result.quantities[key]));
  return { cells: [resultMethod(run), resolutionLabel(run), source.join(', '), countText(dof), ...values] };
}

function referenceRow(reference: Reference, quantities: ScalarQuantity[]): SheetRow {
  const { origin, method, youngsModulus, row, dof } = reference;
  const name = method ? methodLabel(method, youngsModulus) : origin === 'measured' ? 'Experiment' : 'Independent';
  const resolution = row === undefined ? '' : row === 'extrapolated' ? row : `row ${row}`;
  const values = quantities.map((key) => valueText(key, reference.quantities[key], true));
  return { cells: [name, resolution, origin, countText(dof), ...values], quiet: origin === 'paper' };
}

function resolutionLabel({ result, variant }: ComparedResult): string {
  return variant ? `${result.resolution} (${variant})` : (result.resolution ?? '');
}

/** A reference is never padded with zeros that its source does not have. */
function valueText(key: ScalarQuantity, value: number | undefined, quoted: boolean = false): string {
  if (value === undefined) return ABSENT;
  const digits = key === 'force' ? 8 : key === 'forceMax' ? 7 : 6;
  const known = Math.abs(value)
    .toExponential()
    .replace(/\.|e.*/g, '').length;
  return significant(value, quoted ? Math.min(known, digits + 1) : digits);
}

function countText(count: number | undefined): string {
  return count === undefined ? '' : count.toLocaleString('en-US');
}

function withoutRepeats(rows: SheetRow[]): SheetRow[] {
  return rows.map((row, index) =>
    row.cells[0] === rows[index - 1]?.cells[0] ? { ...row, cells: ['', ...row.cells.slice(1)] } : row,
  );
}

function captionOf({ benchmark, changes, results }: CaseComparison): string {
  if (changes.length === 0) return benchmarkTitles[benchmark];
  const { name } = results[0].result.case;
  return name === undefined || name === benchmark ? 'A changed case' : `${name}: not a case of the paper`;
}

function changeNote({ benchmark, changes }: CaseComparison): string {
  const list = changes.map(
    ({ key, value, paper }) => `${key} is ${JSON.stringify(value)} (paper: ${JSON.stringify(paper)})`,
  );
  return `This case differs from the paper's ${benchmarkTitles[benchmark]}, so no reference value applies: ${list.join('; ')}.`;
}

function referenceNotes(references: Reference[], quantities: ScalarQuantity[]): string[] {
  const rebounds = quantities.includes('tContact');
  return references.flatMap(({ origin, note }) => {
    if (origin === 'converged')
      return ['Converged values come from an independent solver; their last digit is uncertain.'];
    return note !== undefined && rebounds ? [note] : [];
  });
}
