// The falls of the work–precision benchmark, and the one rule that turns a tolerance into settings for all of them.
import type { FallCase } from '#src/cases/case.js';
import { ptfe6, rubber22 } from '#src/cases/presets.js';
import { reynoldsNumber, speedScale, startTimeOf } from '#src/cases/scales.js';
import { bisect } from '#src/linalg/bisect.js';
import { layoutOf } from '#src/methods/ale/layout.js';
import { aleSettings } from '#src/methods/ale/settings.js';
import { randomLcg } from 'd3-random';

const SEED = 0.18;
const DRAWN = 6;

/** One from each sixth of log Re between 1 and 1000, in tanks 2.5 to 20 radii wide, through 6 to 30 radii. */
function drawnFalls(): [string, FallCase][] {
  const random = randomLcg(SEED);
  const between = (low: number, high: number, share = random()): number => low * (high / low) ** share;
  return Array.from({ length: DRAWN }, (_, i) => {
    const { radius } = rubber22.ball;
    const reynolds = between(1, 1000, (i + random()) / DRAWN);
    const gap = radius * between(6, 30);
    const tank = { radius: radius * between(2.5, 20), height: gap + radius * (2 + between(2, 6)) };
    const ball = { ...rubber22.ball, density: rubber22.fluid.density * between(1.1, 8) };
    const fallIn = (logViscosity: number): FallCase => ({
      ...rubber22,
      tank,
      ball,
      release: { ...rubber22.release, gap },
      fluid: { ...rubber22.fluid, viscosity: Number(Math.exp(logViscosity).toPrecision(3)) },
    });
    const excess = (setup: FallCase): number => reynoldsNumber(setup, speedScale(setup)) - reynolds;
    return [`Re ${Number(reynolds.toPrecision(2))}`, fallIn(bisect((x) => excess(fallIn(x)), -10, 10))];
  });
}

export const falls: Record<string, FallCase> = {
  Rubber22: rubber22,
  PTFE6: ptfe6,
  ...Object.fromEntries(drawnFalls()),
};

export const tolerances = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/** That of the runs against which errors are taken. */
export const REFERENCE_TOLERANCE = 3e-8;

export function settingsFor(tolerance: number): Record<string, number> {
  const digits = -Math.log10(tolerance);
  const stepTolerance = Math.min(0.05, 20 * tolerance);
  return {
    degree: Math.round(digits + 1),
    refinement: 0.35 + 0.115 * digits,
    timeOrder: digits < 2.5 ? 3 : 4,
    stepTolerance,
    travel: 0.45 * 0.62 ** (digits - 2),
    newtonTolerance: stepTolerance / 60,
  };
}

/** The peer's rule is ours: the same degree, counts of cells, order and tolerances. `grading` is in radii. */
export function peerSettingsFor(setup: FallCase, tolerance: number): object {
  const settings = aleSettings(setup, 'standard', settingsFor(tolerance));
  const lines = layoutOf({ case: setup, settings, until: 'near-wall' })(setup.release.gap);
  const { below, above, side, ring, toWall: wall, toFloor: floor, toLid: lid } = lines;
  const cells = Object.entries({ below, above, side, ring, wall, floor, lid }).map(([name, line]) => [
    name,
    line.length - 1,
  ]);
  const speed = speedScale(setup);
  const reynolds = reynoldsNumber(setup, speed);
  const layer = Math.min(1, 3 / Math.sqrt(reynolds));
  const grading = {
    ring: layer,
    floor: 1.5,
    lid: 1.5 + 3 * (reynolds / 1000) ** 0.4,
    wall: 4 * layer + (0.05 * setup.tank.radius) / setup.ball.radius,
  };
  const startTime = startTimeOf(setup, speed);
  return {
    ...settings,
    cells: Object.fromEntries(cells),
    grading,
    speed,
    startTime,
    renewalCost: 15,
    nativeForms: false,
  };
}
