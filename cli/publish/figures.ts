import type { Table } from 'apache-arrow';
import { makeTable, textVector } from '../../src/tables/table.js';
import { COMPARISON_MIME, type ComparisonEntry } from '../../src/views/comparison/entries.js';
import type { MimeBundle } from '../../src/views/display.js';
import { figureTables } from '../../src/views/figure-tables.js';
import { VIEW_MIME, type ChartView, type View } from '../../src/views/format.js';
import type { Cell, Notebook } from '../../kernel/runner/notebook.js';
import { ownChartTables } from './own-charts.js';

/** The data behind one figure, or a part of it. */
export interface FigureTable {
  /** The place of its output among the cell's rich outputs, from 1. */
  figure: number;
  name: string;
  table: Table;
  /** Whether it lists the points of a field. */
  ofField: boolean;
}

export function bundlesOf(cell: Cell): MimeBundle[] {
  return cell.cell_type === 'code' ? cell.outputs.flatMap((output) => ('data' in output ? [output.data] : [])) : [];
}

export function chartsOf(cell: Cell): ChartView[] {
  const views = bundlesOf(cell).map((bundle) => bundle[VIEW_MIME] as View | undefined);
  return views.filter((view) => view?.kind === 'chart');
}

export function tablesOf(cell: Cell): FigureTable[] {
  return bundlesOf(cell).flatMap((bundle, index) => {
    const ofField = showsField(bundle[VIEW_MIME] as View | undefined);
    return Object.entries(tablesIn(bundle)).map(([name, table]) => ({ figure: index + 1, name, table, ofField }));
  });
}

/** What the notebook's comparisons hold. A run that is compared several times appears once. */
export function resultsOf({ cells }: Notebook): ComparisonEntry[] {
  const entries = cells.flatMap(bundlesOf).flatMap(entriesIn);
  const identity = (
    { benchmark, label, resolution, variant, origin, quantity }: ComparisonEntry,
    index: number,
  ): string => (benchmark === null ? String(index) : [benchmark, label, resolution, variant, origin, quantity].join());
  return [...new Map(entries.map((entry, index) => [identity(entry, index), entry])).values()];
}

export function entryTable(entries: ComparisonEntry[]): Table {
  const words = ['benchmark', 'label', 'resolution', 'variant', 'origin', 'quantity', 'unit'] as const;
  const numbers = ['value', 'converged', 'paper', 'measured', 'dof'] as const;
  const columns = [
    ...words.map((key) => [key, { values: textVector(entries.map((entry) => entry[key])) }]),
    ...numbers.map((key) => [key, { values: entries.map((entry) => entry[key]) }]),
  ];
  return makeTable(Object.fromEntries(columns), 'comparison');
}

function tablesIn(bundle: MimeBundle): Record<string, Table> {
  if (VIEW_MIME in bundle) return figureTables(bundle);
  const entries = entriesIn(bundle);
  return entries.length > 0 ? { comparison: entryTable(entries) } : ownChartTables(bundle);
}

function entriesIn(bundle: MimeBundle): ComparisonEntry[] {
  return (bundle[COMPARISON_MIME] as { entries: ComparisonEntry[] } | undefined)?.entries ?? [];
}

function showsField(view: View | undefined): boolean {
  return view?.kind === 'form' ? showsField(view.result?.figure) : view?.kind === 'field';
}
