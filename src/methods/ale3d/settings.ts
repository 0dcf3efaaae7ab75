import * as z from 'zod';
import type { FallCase } from '../../cases/case.js';
import { reynoldsNumber, speedScale } from '../../cases/scales.js';
import { setting } from '../../cases/setting.js';
import { checkSettings, refuse } from '../../cases/validate.js';
import { stepSettings } from '../../stepping/error-control.js';
import type { Resolution, Settings } from '../method.js';

export const schema = z.object({
  degree: setting.whole(2, 7, "Of the velocity and the geometry; the pressure's is one less"),
  refinement: setting.number(0.25, 16, 'Multiplies the cells along every line of the half-plane'),
  sectors: setting.whole(1, 32, 'Cells in a quarter turn about the axis'),
  stabilisation: setting.number(0, 10, 'The weight of div u div v, over density · speed · cell thickness / degree'),
  ...stepSettings,
  stopGap: setting.positive('m', 'The run ends at this gap, if it has not before'),
});
export type Ale3dSettings = z.infer<typeof schema>;

const adaptive = { sectors: 1, timeOrder: 3, timeStep: null, travel: 0.15 };
/** Quadratic elements and BDF2 with the paper's steps, on meshes that give Rubber22 about its numbers of unknowns. */
const paper = { degree: 2, timeOrder: 2, stepTolerance: 1e-3, travel: 0.15, newtonTolerance: 1e-6 };

const resolutions: Record<Resolution, Omit<Ale3dSettings, 'stabilisation' | 'stopGap'>> = {
  draft: { ...adaptive, degree: 3, refinement: 0.66, stepTolerance: 1e-3, newtonTolerance: 1e-5 },
  standard: { ...adaptive, degree: 4, refinement: 0.8, stepTolerance: 3e-4, newtonTolerance: 3e-6 },
  fine: { ...adaptive, degree: 5, refinement: 0.8, stepTolerance: 1e-4, travel: 0.1, newtonTolerance: 1e-6 },
  'paper-1': { ...paper, refinement: 0.75, sectors: 2, timeStep: 1 / 200 },
  'paper-2': { ...paper, refinement: 1.3, sectors: 3, timeStep: 1 / 800 },
  'paper-3': { ...paper, refinement: 2.2, sectors: 5, timeStep: 1 / 3200 },
};

export function ale3dSettings(setup: FallCase, resolution: Resolution, overrides: Settings): Ale3dSettings {
  const named = resolutions[resolution];
  const defaults = {
    ...named,
    sectors: Math.max(named.sectors, leansFar(setup) ? 2 : 1),
    stabilisation: 0.2,
    stopGap: Math.min(setup.ball.radius, setup.release.gap) / 4,
  };
  const settings = checkSettings(schema, defaults, overrides);
  refuse(conflicts(setup, settings));
  return settings;
}

function conflicts({ release }: FallCase, { degree, sectors, stopGap }: Ale3dSettings): string[] {
  const problems: string[] = [];
  if (degree === 2 && sectors === 1)
    problems.push('sectors must be at least 2 for degree 2: four parabolas make no circle.');
  if (stopGap >= release.gap) problems.push(`stopGap must be less than release.gap, ${release.gap} m, not ${stopGap}.`);
  return problems;
}

/** Whether the flow will be far from axisymmetric: near the wall, or with a wake that leans. */
function leansFar(setup: FallCase): boolean {
  const { tank, ball, release } = setup;
  const sideways =
    Math.hypot(release.velocity[0], release.velocity[1]) + ball.radius * Math.hypot(release.spin[0], release.spin[1]);
  const leans = sideways > 0.25 * speedScale(setup) && reynoldsNumber(setup, sideways) > 20;
  return leans || Math.hypot(...release.offset) > 0.25 * (tank.radius - ball.radius);
}
