import type { Level, Resolution, Settings } from '../method.js';
import type { AleSettings } from './settings.js';

const nextResolution: Partial<Record<Resolution, Resolution>> = {
  draft: 'standard',
  standard: 'fine',
  'paper-1': 'paper-2',
  'paper-2': 'paper-3',
};

/** A level that is finer in both space and time: the next by name, unless the user's own settings would hold it back. */
export function refineAle({ resolution, overrides }: Level, settings: AleSettings): Level {
  const named = nextResolution[resolution];
  if (named && Object.keys(overrides).every((key) => key === 'ambientPressure' || key === 'film'))
    return { resolution: named, overrides };
  const { element, degree, refinement, timeStep, stepTolerance, travel, newtonTolerance } = settings;
  const space: Settings =
    element === 'taylor-hood' && degree <= 7 ? { degree: degree + 2 } : { refinement: 2 * refinement };
  const time: Settings =
    timeStep === null
      ? { stepTolerance: Math.max(stepTolerance / 16, 1e-10), travel: Math.max(travel / 2, 1e-3) }
      : { timeStep: timeStep / 4 };
  return {
    resolution,
    overrides: {
      ...overrides,
      ...space,
      ...time,
      ...(settings.modes > 0 && { modes: Math.min(32, Math.ceil(1.5 * settings.modes)) }),
      filmRings: Math.min(200, Math.ceil(1.5 * settings.filmRings)),
      newtonTolerance: Math.max(newtonTolerance / 16, 1e-11),
    },
  };
}
