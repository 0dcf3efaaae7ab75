import * as z from 'zod';
import type { FallCase } from '../../cases/case.js';
import { netWeight, reynoldsNumber, speedScale } from '../../cases/scales.js';
import { setting } from '../../cases/setting.js';
import { checkSettings } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { THINNEST_CUT } from '../../mesh/patch-fit.js';
import { hertzDepth } from '../../physics/contact.js';
import { stepSettings } from '../../stepping/error-control.js';
import type { Resolution, Settings } from '../method.js';
import { nearerPaperCase } from '../paper-case.js';

export const schema = z.object({
  contactWidth: setting.positive('m', 'The width of a patch, which is two cells across, where the ball lands'),
  contactHeight: setting.positive('m', 'Its height there'),
  pathWidth: setting.positive('m', "Its width along the ball's path"),
  pathHeight: setting.positive('m', 'Its height there'),
  largestPatch: setting.positive('m', 'Its size far from the ball'),
  growth: setting.number(0.01, 1, 'The share by which a patch may exceed its neighbour'),
  timeOrder: setting.whole(1, 2, "1 is the paper's dG(0), or backward Euler; 2 is BDF2"),
  timeStep: setting.positive('s', 'The step far from the floor; it is halved on the way down'),
  contactStep: setting.positive('s', 'The shortest step'),
  travel: stepSettings.travel,
  relaxation: setting.positive('m', 'The height above the floor at which contact acts'),
  solidElement: setting.choice(['mixed', 'displacement'], "The second is the paper's, and locks for rubber"),
  nitschePenalty: setting.number(10, 1e7, 'On the interface'),
  solidStabilisation: setting.number(0, 100, "The weight of the smoothing of the solid's velocity"),
  axisStabilisation: setting.number(0, 1e5, 'The weight that holds ∂u_z/∂r near zero on the axis'),
  newtonTolerance: stepSettings.newtonTolerance,
  contactIterations: setting.whole(1, 100, 'The most tries at the set of points in contact'),
  dry: setting.flag('Leaves the fluid out'),
});
export type FsiSettings = z.infer<typeof schema>;

const shared = {
  solidElement: 'mixed',
  nitschePenalty: 1e5,
  solidStabilisation: 1,
  axisStabilisation: 100,
  newtonTolerance: 2e-5,
  contactIterations: 20,
  dry: false,
};

/** The thinnest film that the mesh can hold, as a share of the lowest patch, with a margin. */
export const THINNEST_FILM = 2 * THINNEST_CUT;

export function fsiSettings(setup: FallCase, resolution: Resolution, overrides: Settings): FsiSettings {
  if (resolution === 'paper-3') {
    throw new InputError('The paper has two rows for fsi and no third: choose the resolution paper-1 or paper-2.');
  }
  const defaults =
    resolution === 'paper-1' || resolution === 'paper-2'
      ? rowOfPaper(setup, resolution === 'paper-1' ? 1 : 2)
      : sizedForCase(setup, { draft: 0.45, standard: 1, fine: 1.5 }[resolution], overrides.dry === true);
  return checkSettings(schema, { ...shared, ...defaults }, overrides);
}

/** The speed that sizes meshes, steps and tolerances. */
export function impactSpeedScale(setup: FallCase, dry: boolean): number {
  const { gap, velocity } = setup.release;
  return dry ? Math.sqrt(velocity[2] ** 2 + 2 * setup.gravity * gap) : speedScale(setup);
}

/** Resolves the boundary layer along the path, and Hertz's contact in space and time. */
function sizedForCase(setup: FallCase, fineness: number, dry: boolean): Partial<FsiSettings> {
  const { ball, tank, release } = setup;
  const { radius } = ball;
  const speed = impactSpeedScale(setup, dry);
  const indentation = hertzDepth(setup, speed, netWeight(setup));
  const hertzDuration = (2.94 * indentation) / speed;
  // Patches across the radius: the boundary layer and the shear layer behind it thin as the Reynolds number rises.
  const across = dry ? 6 : Math.min(17, Math.max(6, reynoldsNumber(setup, speed) / 55));

  const pathWidth = Math.min(radius / 2, Math.min(radius / across, (tank.radius - radius) / 3) / fineness);
  const contactWidth = Math.min(pathWidth, Math.max(Math.sqrt(radius * indentation) / 3, radius / 100) / fineness);
  const contactHeight = Math.min(contactWidth, radius / 50 / fineness);
  const timeStep = Math.min(radius / 8, Math.max(release.gap, indentation) / 20) / speed / fineness;
  return {
    contactWidth,
    contactHeight,
    pathWidth,
    pathHeight: Math.min(radius / 2, radius / 4 / fineness, Math.max(2 * pathWidth, release.gap / 240 / fineness)),
    largestPatch: Math.max(tank.radius / 6 / fineness, 2 * pathWidth),
    growth: 0.25 / fineness,
    timeOrder: 2,
    timeStep,
    contactStep: Math.min(timeStep, hertzDuration / (40 * fineness)),
    travel: 0.15 / fineness,
    relaxation: Math.max(Math.min(ball.roughness, release.gap / 2), THINNEST_FILM * contactHeight),
  };
}

/**
 * The paper gives the smallest and largest cell by one length each, taken here as its longer edge. It does not give
 * the mesh between, so `path` is the height of cell that meets its count of unknowns.
 */
const paperBalls = {
  ptfe6: { smallest: 0.00032, path: 0.00037, largest: 0.00562, steps: [1000, 128000], relaxed: 1 / 4 },
  rubber22: { smallest: 0.001, path: 0.00033, largest: 0.004, steps: [500, 2000], relaxed: 1 / 8 },
};

/** Another ball takes the row of the one nearer in size, scaled to its radius and its tank. */
function rowOfPaper(setup: FallCase, refinement: number): Partial<FsiSettings> {
  const { ball, tank, fluid } = setup;
  const { name, model } = nearerPaperCase(setup);
  const row = paperBalls[name];
  const scale = ball.radius / model.ball.radius / refinement;
  const [width, height] = [row.smallest * scale, row.path * scale];
  const floorHeight = Math.min(width, height);
  return {
    contactWidth: 2 * width,
    contactHeight: 2 * floorHeight,
    pathWidth: 2 * width,
    pathHeight: 2 * height,
    largestPatch: (2 * row.largest * tank.radius) / model.tank.radius / refinement,
    growth: 0.2 / refinement,
    solidElement: 'displacement',
    timeOrder: 1,
    timeStep: 1 / row.steps[0],
    contactStep: 1 / row.steps[1],
    travel: 0.25,
    relaxation: row.relaxed * floorHeight,
    // The printed weight, 10³ ρ h in SI numbers, has the place of this pure number.
    axisStabilisation: Math.min(1e5, 1e3 * fluid.density * width),
  };
}
