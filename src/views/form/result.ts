import type { Run } from '../../runs/run.js';
import { trajectoryChart } from '../chart/trajectory.js';
import { flowView } from '../field/flow.js';
import type { FormResult } from '../format.js';
import { outcomeOf } from '../summaries.js';
import { gistOf } from '../warnings.js';

export function formResult(run: Run): FormResult {
  const note = [outcomeOf(run), run.warnings.map(gistOf).join(' ')].filter(Boolean).join('. Warning: ');
  return { figure: figureOf(run), quantities: run.quantities, note };
}

/** Without a clock: a form's case changes, so it shares no time cursor. */
function figureOf(run: Run): FormResult['figure'] {
  if (run.case.kind === 'stationary') return run.frames.length > 0 ? flowView(run, {}) : undefined;
  const chart = trajectoryChart([run], run.case.kind === 'fall' ? 'gap' : 'force', {});
  return { ...chart, series: chart.series.map((series) => ({ ...series, clock: undefined })) };
}
