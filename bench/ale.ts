import { mkdirSync, writeFileSync } from 'node:fs';
import { packagePath } from '#kernel/package.js';
import { quantitiesOf, type Quantities } from '#src/analysis/quantities.js';
import type { FallCase } from '#src/cases/case.js';
import { plot, solve } from 'plummet';
import { timeCommand } from './processes.js';
import { geometricMean, median, ratioWithSpread, rounded, table } from './report.js';
import { solveAllWithPeer, solveAllWithPlummet, type PeerResult } from './side-by-side.js';
import { falls, peerSettingsFor, REFERENCE_TOLERANCE, settingsFor, tolerances } from './workload.js';

const ERRORS = [1e-3, 1e-4, 1e-5];
const WHOLE_TOLERANCE = 1e-4;

interface Point {
  error: number;
  seconds: number;
}

/** Ours, then the peer's. */
type Curves = [Point[], Point[]];

/** The time for an error: on the line between the last run that misses it and the next, so luck earns nothing. */
function secondsFor(error: number, curve: Point[]): number {
  const last = curve.findLastIndex((point) => point.error > error);
  if (last < 0) return curve[0].seconds;
  const [from, to] = [curve[last], curve[last + 1]];
  return to
    ? from.seconds * (to.seconds / from.seconds) ** (Math.log(from.error / error) / Math.log(from.error / to.error))
    : NaN;
}

function measure(setup: FallCase, reference: Quantities, levels: [number, number]): Curves {
  const errorOf = (found: Quantities): number =>
    Math.max(...(['tStar', 'vStar'] as const).map((name) => Math.abs(found[name]! / reference[name]! - 1)));
  const [forOurs, forPeer] = levels.map((count) => tolerances.slice(0, count));
  const ours = solveAllWithPlummet(
    setup,
    forOurs.map((tolerance) => ({ settings: settingsFor(tolerance) })),
  );
  const peer = solveAllWithPeer(
    'ale.py',
    setup,
    forPeer.map((tolerance) => peerSettingsFor(setup, tolerance)),
  );
  const samplesOf = (rows: PeerResult['rows']): Parameters<typeof quantitiesOf>[1] =>
    rows.map(([time, gap, velocity]) => ({ time, gap, velocity, force: 0 }));
  return [
    ours.map(({ seconds, quantities }) => ({ seconds, error: errorOf(quantities) })),
    peer.map(({ seconds, rows }) => ({ seconds, error: errorOf(quantitiesOf(setup, samplesOf(rows))) })),
  ];
}

/** Ours and the peer's, each from the start of its process to the end. */
function wholeProcesses(setup: FallCase): [number, number] {
  const file = packagePath('.cache', 'bench', 'case.json');
  writeFileSync(file, JSON.stringify(setup));
  const settings = Object.entries(settingsFor(WHOLE_TOLERANCE)).flatMap(([key, value]) => [
    '--setting',
    `${key}=${value}`,
  ]);
  const ours = timeCommand(packagePath(), ['solve', file, '--frames', '0', ...settings], {
    PLUMMET_THREADS: '1',
  }).seconds;
  const began = performance.now();
  solveAllWithPeer('ale.py', setup, [peerSettingsFor(setup, WHOLE_TOLERANCE)], false);
  return [ours, (performance.now() - began) / 1000];
}

export async function compareAle(rounds: number, write: boolean): Promise<string> {
  const results: { name: string; curves: Curves[]; whole: number[][] }[] = [];
  for (const [name, setup] of Object.entries(falls)) {
    const { quantities } = await solve(setup, { settings: settingsFor(REFERENCE_TOLERANCE), frames: 0 });
    const first = measure(setup, quantities, [tolerances.length, tolerances.length]);
    // Errors repeat exactly, so later rounds need only the runs that the ratios rest on.
    const levels = first.map((curve) => curve.findLastIndex(({ error }) => error > ERRORS.at(-1)!) + 2) as [
      number,
      number,
    ];
    const curves = [first, ...Array.from({ length: rounds - 1 }, () => measure(setup, quantities, levels))];
    results.push({ name, curves, whole: curves.map(() => wholeProcesses(setup)) });
    console.error(
      name,
      ...first.map((curve) =>
        curve.map(({ error, seconds }) => `${error.toExponential(0)}:${rounded(seconds)}s`).join(' '),
      ),
    );
  }
  if (write) await drawCurves(results.map(({ curves }) => curves[0]));

  // By fall, column and round: the peer's time over ours.
  const ratios = results.map(({ curves, whole }) => [
    ...ERRORS.map((error) => curves.map(([ours, peer]) => secondsFor(error, peer) / secondsFor(error, ours))),
    whole.map(([ours, peer]) => peer / ours),
  ]);
  const heads = [...ERRORS.map((error) => `warm, ${error.toExponential()}`), 'whole process'];
  const row = (fall: string, columns: number[][]): Record<string, string> => ({
    fall,
    ...Object.fromEntries(
      columns.map((values, k) => [heads[k], Number.isNaN(median(values)) ? 'not reached' : ratioWithSpread(values)]),
    ),
  });
  const means = heads.map((_, k) =>
    ratios[0][k].map((__, round) => geometricMean(ratios.map((own) => own[k][round]).filter(Number.isFinite))),
  );
  return table([...results.map(({ name }, i) => row(name, ratios[i])), row('geometric mean', means)]);
}

/** At each tolerance, the geometric means over the falls. */
async function drawCurves(results: Curves[]): Promise<void> {
  const rows = ['Plummet', 'NGSolve'].flatMap((program, side) =>
    tolerances.map((_, level) => {
      const mean = (key: keyof Point): number => geometricMean(results.map((curves) => curves[side][level][key]));
      return { program, error: mean('error'), seconds: mean('seconds') };
    }),
  );
  mkdirSync(packagePath('docs', 'images'), { recursive: true });
  const labels = { xLabel: 'Time, warm [s]', yLabel: 'Error in t* and v*' };
  await plot
    .lines(rows, { x: 'seconds', y: 'error', by: 'program', log: 'xy', ...labels })
    .save(packagePath('docs', 'images', 'work-precision.svg'));
}
