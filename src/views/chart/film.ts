import { firstBounce } from '../../analysis/bounce.js';
import { InputError } from '../../errors.js';
import type { FilmProfile } from '../../methods/method.js';
import { methods } from '../../methods/registry.js';
import type { Run } from '../../runs/run.js';
import { samplesOf } from '../../tables/trajectory.js';
import { checkChoice } from '../field/flow.js';
import type { ChartView } from '../format.js';
import type { FilmOptions } from '../options.js';
import { nearestIndex } from '../ranges.js';
import { formatNumber } from '../text.js';
import { rowChart } from './rows.js';

const quantities: Record<
  NonNullable<FilmOptions['quantity']>,
  [label: string, of: (at: FilmProfile, ring: number) => number]
> = {
  thickness: ['Thickness of the film [µm]', (at, ring) => 1e6 * at.thickness[ring]],
  pressure: ['Pressure of fluid and asperities [MPa]', (at, ring) => (at.fluid[ring] + at.asperities[ring]) / 1e6],
  fluidPressure: ['Pressure of the fluid [MPa]', (at, ring) => at.fluid[ring] / 1e6],
};

export function filmChart(run: Run, { title, quantity = 'thickness', times }: FilmOptions): ChartView {
  checkChoice('quantity', quantity, Object.keys(quantities));
  const samples = samplesOf(run.trajectory);
  const profiles = [...(methods[run.method]?.film?.(run, samples) ?? [])];
  if (run.case.kind !== 'fall' || profiles.length === 0)
    throw new InputError("This run has no film. Solve a fall by the default method, with until: 'rebound'.");
  const { turn = samples.length - 1 } = firstBounce(run.case, samples);
  const { time: deepest, indentation, gap } = samples[turn];
  // Hertz's contact lasts about three times the indentation over the speed.
  const speed =
    samples.slice(0, turn).findLast(({ gap: earlier }) => earlier > gap + 2 * indentation)?.velocity ?? -Infinity;
  const instants = times ?? [-2, -1.2, -0.6, 0, 0.8, 1.6].map((share) => deepest + (share * indentation) / -speed);
  const all = profiles.map(({ time }) => time);
  const shown = new Set(instants.map((time) => profiles[nearestIndex(all, time)]));
  const reach = 2 * Math.sqrt(run.case.ball.radius * (Math.abs(indentation) + gap / 2));
  const [yLabel, valueOf] = quantities[quantity];
  const rows = [...shown].flatMap((profile) => {
    const instant = `${formatNumber(1e6 * (profile.time - deepest), 2)} µs`;
    return [...profile.r].flatMap((r, ring) =>
      r > reach ? [] : [{ r: 1e3 * r, value: valueOf(profile, ring), instant }],
    );
  });
  return rowChart(rows, 'line', {
    title,
    x: 'r',
    y: 'value',
    by: 'instant',
    xLabel: 'Distance from the axis [mm]',
    yLabel,
  });
}
