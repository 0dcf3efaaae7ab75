import { InputError } from '../errors.js';
import { STORED_ROWS, thin } from './chart/thin.js';
import type { ChartView, Series } from './format.js';
import { packColumns } from './packing.js';

/** The rows of one record that a fit used. A residual is the measured gap less the fitted one. */
export interface FittedRecord {
  label: string;
  times: number[];
  gaps: number[];
  residuals: number[];
}

/** The magnified residuals take up at most this share of the gap's range. */
const BAND = 0.12;

/** The data and the fit, with the residuals magnified along the floor. The second axis has the residuals alone. */
export function fitChart(records: FittedRecord[], title: string): ChartView {
  if (records.length === 0) throw new InputError('A fit to t* and v* has no rows to draw.');
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [gaps, residuals] = [records.flatMap(({ gaps }) => gaps), records.flatMap(({ residuals }) => residuals)];
  const gain = roundDown((BAND * largest(gaps)) / largest(residuals));
  const series = (label: string, style: Series['style'], ...columns: number[][]): Series => {
    const data = packColumns(
      thin(
        columns.map((values) => Float64Array.from(values)),
        STORED_ROWS,
      ),
    );
    return { label, style, data, marks: [] };
  };
  const since = ({ times }: FittedRecord): number[] => times.map((time) => time - times[0]);
  const fitted = ({ gaps, residuals }: FittedRecord): number[] => gaps.map((gap, row) => gap - residuals[row]);
  const named = ({ label }: FittedRecord, what: string): string => (records.length > 1 ? `${label}, ${what}` : what);
  return {
    kind: 'chart',
    title,
    x: { name: 'time', label: 'Time since the first fitted row', unit: 's' },
    y: [
      { name: 'gap', label: 'Gap', unit: 'm' },
      { name: 'residual', label: 'Residual', unit: 'm' },
    ],
    shownY: 0,
    series: [
      ...records.flatMap((record) => [
        series(record.label, 'measured', since(record), record.gaps, record.residuals),
        series(
          named(record, 'fit'),
          'line',
          since(record),
          fitted(record),
          record.gaps.map(() => 0),
        ),
      ]),
      series(
        `residuals × ${gain}`,
        'measured',
        records.flatMap(since),
        residuals.map((residual) => gain * residual),
        residuals.map(() => NaN),
      ),
    ],
    windows: [],
    legend: true,
  };
}

/** To 1, 2 or 5 times a power of ten, from 1 to 10,000. */
function roundDown(gain: number): number {
  const choices = [1, 10, 100, 1000].flatMap((power) => [power, 2 * power, 5 * power]);
  return [...choices, 10_000].findLast((choice) => choice <= gain) ?? 1;
}
