import * as z from 'zod';
import type { Case } from '../../cases/case.js';
import { reynoldsNumber, speedScale } from '../../cases/scales.js';
import { setting } from '../../cases/setting.js';
import { checkSettings } from '../../cases/validate.js';
import { InputError } from '../../errors.js';
import { stepSettings } from '../../stepping/error-control.js';
import type { Resolution, Settings, Until } from '../method.js';
import { nearerPaperCase } from '../paper-case.js';
import { checkModes, modalDefaults } from './modes/settings.js';

export const schema = z.object({
  element: setting.choice(['taylor-hood', 'equal-order'], "The second is the paper's, with local projection"),
  degree: setting.whole(2, 10, 'Of the velocity'),
  map: setting.choice(
    ['graded', 'paper'],
    "How the mesh follows the ball; the paper's ends one radius above the floor",
  ),
  refinement: setting.number(0.25, 64, 'Multiplies the cells along every mesh line'),
  smallestCell: setting.number(1e-9, Infinity, "Of the paper's map, at a refinement of 1", 'm'),
  largestCell: setting.number(1e-7, Infinity, 'Likewise', 'm'),
  modes: setting.whole(0, 32, 'Azimuthal Fourier modes; 0 for a flow that is symmetric about the axis'),
  ...stepSettings,
  precision: setting.choice(
    ['single', 'double'],
    'Of the LU factors; double is taken for runs to the floor, and when single fails',
  ),
  gradDiv: setting.number(0, 10, 'The weight of div u div v in unsteady flow, over density · speed · cell thickness'),
  film: setting.choice(
    ['elastic', 'rigid'],
    "Whether the film's pressure deforms ball and floor; rigid with laws.contact",
  ),
  filmRings: setting.whole(4, 200, "The film's rings across Hertz's contact radius"),
  ambientPressure: setting.positive('Pa', 'The suction at which the film cavitates; null for never').nullable(),
});
export type AleSettings = z.infer<typeof schema>;

// BDF4 would need fewer steps, but it feeds the waves of a long wake at Re near 1000.
const ours = {
  draft: { degree: 3, timeOrder: 3, stepTolerance: 3e-3, travel: 0.3, newtonTolerance: 1.5e-5, filmRings: 12 },
  standard: { degree: 5, timeOrder: 3, stepTolerance: 1e-4, travel: 0.15, newtonTolerance: 5e-7, filmRings: 24 },
  fine: { degree: 7, timeOrder: 3, stepTolerance: 5e-6, travel: 0.07, newtonTolerance: 1e-7, filmRings: 40 },
};

export function aleSettings(setup: Case, resolution: Resolution, overrides: Settings, until?: Until): AleSettings {
  const { name, model } = nearerPaperCase(setup);
  const { smallestCell, largestCell, timeStep } = firstRows[setup.kind === 'fall' ? name : setup.kind];
  const shared = {
    smallestCell: smallestCell * (setup.ball.radius / model.ball.radius),
    largestCell: largestCell * (setup.tank.radius / model.tank.radius),
    ambientPressure: 101325,
    modes: 0,
    film: setup.laws?.contact ? 'rigid' : 'elastic',
  };
  const defaults =
    resolution in ours
      ? graded(setup, resolution as keyof typeof ours)
      : asInPaper(Number(resolution.slice(-1)), timeStep);
  const forModes = modalDefaults(setup, resolution, overrides, until);
  const settings = checkSettings(schema, { ...shared, ...defaults, ...forModes }, overrides);
  checkModes(setup, settings);
  if (setup.laws?.contact && (settings.film === 'elastic' || 'floor' in setup))
    throw new InputError(
      'laws.contact replaces the elasticity of ball and floor: leave out floor, and leave the setting film at rigid.',
    );
  return settings;
}

function graded(setup: Case, resolution: keyof typeof ours): Partial<AleSettings> {
  const reynolds = reynoldsNumber(setup, speedScale(setup));
  return {
    ...ours[resolution],
    element: 'taylor-hood',
    map: 'graded',
    // BDF3 feeds the short waves of a free surface.
    ...(setup.tank.lid === 'surface' && { timeOrder: 2, stepTolerance: ours[resolution].stepTolerance / 2 }),
    // One steady solve can afford the cells that its long eddy needs.
    refinement: setup.kind === 'stationary' ? 1.5 : 1,
    timeStep: null,
    precision: 'single',
    // Beyond Re = 1000 the far wake is not resolved, and blows up without this.
    gradDiv: 0.07 * Math.min(1, Math.max(0, reynolds / 1000 - 1)),
  };
}

/** From row to row the paper halves the cells and quarters the step. */
function asInPaper(row: number, firstStep: number | null): Partial<AleSettings> {
  const refinement = 2 ** (row - 1);
  return {
    ...ours.standard,
    element: 'equal-order',
    degree: 2,
    map: 'paper',
    refinement,
    timeOrder: 2,
    timeStep: firstStep && firstStep / refinement ** 2,
    newtonTolerance: 1e-7,
    precision: 'single',
    gradDiv: 0,
  };
}

/** The coarsest ALE row of each of the paper's tables. */
const firstRows = {
  stationary: { smallestCell: 0.0003, largestCell: 0.0049, timeStep: null },
  moving: { smallestCell: 0.0003, largestCell: 0.0099, timeStep: 1 / 5 },
  ptfe6: { smallestCell: 0.00008, largestCell: 0.004, timeStep: 1 / 200 },
  rubber22: { smallestCell: 0.0004, largestCell: 0.004, timeStep: 1 / 200 },
};
