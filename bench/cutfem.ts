import type { FallCase } from '#src/cases/case.js';
import { rubber22 } from '#src/cases/presets.js';
import { speedScale } from '#src/cases/scales.js';
import { gradedTriangles } from '#src/mesh/graded-triangles.js';
import { cutFemSettings } from '#src/methods/cutfem/resolutions.js';
import type { CutFemSettings } from '#src/methods/cutfem/settings.js';
import type { Resolution } from '#src/methods/method.js';
import { ratioWithSpread, table } from './report.js';
import { costColumns, secondsOf, solveAllWithPeer, solveAllWithPlummet } from './side-by-side.js';

/** Thrown downward from mid-height, so that a short run crosses cells at about the pace of the whole fall. */
const setup: FallCase = { ...rubber22, release: { ...rubber22.release, gap: 0.1, velocity: [0, 0, -0.4] } };
const runs: { resolution: Resolution; steps: number }[] = [
  { resolution: 'paper-1', steps: 100 },
  { resolution: 'paper-2', steps: 60 },
];

/** In cells: the band that is assembled at each step, and the ball's travel between factorisations of the whole. */
const peerTuning = { band: 1.5, travel: 1.5, firstContraction: 0.05, nativeForms: false };

/** Our own mesh, step, penalties and tolerance. */
function peerSettings(settings: CutFemSettings, steps: number): object {
  const { r, z, cellVertices } = gradedTriangles(setup.tank, settings);
  const mesh = { r: [...r], z: [...z], cells: [...cellVertices] };
  return { ...settings, ...peerTuning, steps, mesh, speed: speedScale(setup) };
}

export function compareCutFem(rounds: number): string {
  const rows = runs.flatMap(({ resolution, steps }) => {
    const settings = cutFemSettings(setup, resolution, {});
    const byRound = Array.from({ length: rounds }, () => ({
      ours: solveAllWithPlummet(setup, [{ method: 'cutfem', resolution, until: steps * settings.timeStep }])[0],
      peer: solveAllWithPeer('cutfem.py', setup, [peerSettings(settings, steps)])[0],
    }));
    const [ours, peer] = [byRound.map((round) => round.ours), byRound.map((round) => round.peer)];
    const row = (
      program: string,
      results: typeof ours | typeof peer,
      velocity: number,
      ratio: string,
    ): Record<string, string> => ({
      mesh: `\`${resolution}\``,
      program,
      'last velocity [m/s]': velocity.toFixed(5),
      ...costColumns(results),
      'times as long': ratio,
    });
    return [
      row('Plummet', ours, ours[0].lastVelocity, ''),
      row('ngsxfem', peer, peer[0].rows.at(-1)![2], ratioWithSpread(secondsOf(peer), secondsOf(ours))),
    ];
  });
  return table(rows);
}
