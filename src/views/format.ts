/**
 * What a notebook stores for each output. A view is plain data, never code or a Vega spec, so that a notebook of
 * unknown origin is safe to show. Saved notebooks must keep rendering: within one version, add optional keys only.
 */
import type { Quantities } from '../analysis/quantities.js';
import type { Case } from '../cases/case.js';
import type { CellBlock, FieldFrame, Region } from '../methods/frame.js';
import type { Resolution, Settings, Until } from '../methods/method.js';
import type { MethodName } from '../methods/registry.js';

export const VIEW_MIME = 'application/vnd.plummet.view.v1+json';

/** The comm targets through which widgets reach the kernel. */
export const SOLVE_TARGET = 'plummet.solve.v1';
export const STOP_TARGET = 'plummet.stop.v1';

export type FigureView = ChartView | FieldView | TankView | TableView | FormView;
export type View = FigureView | ProgressView;

/** An Arrow table as text: see packing.ts. */
export type Packed = string;

export type Range = [number, number];

export interface ChartView {
  kind: 'chart';
  title?: string;
  x: Axis;
  /** The reader can switch between these. */
  y: Axis[];
  shownY: number;
  series: Series[];
  /** Named ranges of x that the reader can zoom to. */
  windows: { label: string; range: Range }[];
  shownWindow?: number;
  equalAxes?: boolean;
  legend: boolean;
}

export interface Axis {
  /** The column's name in exported data. */
  name: string;
  label: string;
  unit?: string;
  log?: boolean;
}

export interface Series {
  label: string;
  style: 'line' | 'points' | 'line and points' | 'measured' | 'reference';
  /** Columns: x, then one for each y axis. */
  data?: Packed;
  marks: Mark[];
  /** Views with the same clock share a time cursor. */
  clock?: string;
}

export interface Mark {
  label: string;
  x: number;
  /** One for each y axis. */
  y: (number | null)[];
}

export interface FieldView {
  kind: 'field';
  title?: string;
  clock: string;
  tank: Case['tank'];
  history: FieldHistory;
  shown: FieldChoices;
  zoom: 'ball' | 'tank' | 'contact';
  /** 1 where the wake lies above the ball, −1 where below, 0 where it changes sides. */
  wake: number;
  steady: boolean;
}

export interface FieldChoices {
  /** The field on each side of the axis; null leaves the side blank. */
  left: string | null;
  right: string | null;
  mesh: boolean;
  marks: string[];
  /** The observer whose streamlines are drawn. */
  streamlines: 'none' | 'tank' | 'ball';
}

export interface FieldHistory {
  /** Single integer columns, stored once however many frames use them. */
  columns: Packed[];
  frames: PackedFrame[];
  shownFrame: number;
}

/** Values are `step` times the running sum of `columns[column]`. */
export interface PackedColumn {
  column: number;
  step: number;
}

export interface PackedFrame extends Pick<FieldFrame, 'time' | 'dimension' | 'ball'> {
  ballVelocity: number;
  coordinates: PackedColumn[];
  pointData: Record<string, PackedColumn & { unit: string; region?: Region }>;
  blocks: (Pick<CellBlock, 'region' | 'shape' | 'degree'> & {
    connectivity: PackedColumn;
    marks: Record<string, PackedColumn>;
  })[];
}

export interface TankView {
  kind: 'tank';
  title?: string;
  clock: string;
  tank: Case['tank'];
  ballRadius: number;
  /** Columns: time, the centre's x, y, z, and the orientation as a unit quaternion x, y, z, w. */
  paths: { label: string; data: Packed }[];
  /** Of the first run. */
  history: FieldHistory;
  field: string | null;
  /** The level of Q [1/s²] that outlines the vortices, where the fields are three-dimensional. */
  vortices?: { level: number; shown: boolean };
  time: number;
}

export interface TableView {
  kind: 'table';
  title?: string;
  data: Packed;
  /** Rows of the whole table, of which `data` may hold only the first. */
  rows: number;
}

export interface FormView {
  kind: 'form';
  title?: string;
  request: FormRequest;
  /** The keys shown first; the others are folded away. */
  keys: string[];
  result?: FormResult;
}

export interface FormRequest {
  case: Case;
  method: MethodName;
  resolution: Resolution;
  until?: Until;
  settings?: Settings;
}

export interface FormResult {
  figure?: ChartView | FieldView;
  quantities: Quantities;
  /** How the solve ended. */
  note: string;
}

/** What a kernel or a worker sends back while it solves a form's request. */
export type FormReply = { fraction: number; note: string } | { result: FormResult } | { error: string };

export interface ProgressView {
  kind: 'progress';
  /** Names the solve when the reader stops it. */
  id: string;
  label: string;
  state: 'running' | 'complete' | 'stopped' | 'failed';
  fraction: number;
  /** Time left while running, then the outcome. */
  note: string;
  /** [time, value] so far. */
  curve: Range[];
  curveLabel: string;
}
