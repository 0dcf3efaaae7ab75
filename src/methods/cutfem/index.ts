import { helpFor } from '../../cases/validate.js';
import { Unsupported } from '../../errors.js';
import { vertexEstimate } from '../../mesh/graded-triangles.js';
import type { Method } from '../method.js';
import { dampedImpact, flowWarnings, warnIf } from '../warnings.js';
import { cutFemSettings } from './resolutions.js';
import { schema, type CutFemSettings } from './settings.js';
import { SteadyCutFlow } from './steady.js';
import { UnsteadyCutFlow } from './unsteady.js';

/** The factors of a larger system do not fit in WebAssembly's 4 GB. */
const mostUnknowns = 1.5e6;

/** Axisymmetric Navier–Stokes on a fixed mesh, which a rigid ball cuts. */
export const cutfem: Method<CutFemSettings> = {
  name: 'cutfem',
  label: 'CutFEM',
  honours: ['laws.viscosity', 'laws.force', 'laws.contact', 'tank.lid = wall'],
  defaultUntil: 'rebound',
  columns: { contactForce: 'N', indentation: 'm' },
  settings: ({ case: setup, resolution, overrides }) => cutFemSettings(setup, resolution, overrides),
  help: () => helpFor(schema),
  warnings: ({ case: setup }, samples) => [
    ...flowWarnings(setup, samples, true),
    ...warnIf(
      !setup.laws?.contact && samples.some(({ contactForce, velocity }) => contactForce > 0 && velocity > 0),
      'assumed-contact',
      'The bounce rests on the settings contactDistance and contactStrength, which are no properties of the ball, and it loses nothing in the solid.',
    ),
    ...dampedImpact(samples, 2),
  ],

  estimate({ case: setup, settings }) {
    // Each vertex comes with three facets: four nodes for each velocity component, and one for the pressure.
    const dof = Math.round(9 * vertexEstimate(setup.tank, settings));
    if (dof > mostUnknowns) {
      throw new Unsupported(
        `The mesh would have ${(dof / 1e6).toPrecision(2)} million unknowns, and cutfem holds ${mostUnknowns / 1e6} million. ` +
          'Choose a coarser resolution or a larger innerSize.',
      );
    }
    return { dof, bytes: 1e8 + 3000 * dof };
  },

  create: ({ case: setup, settings, until }) =>
    setup.kind === 'stationary' ? new SteadyCutFlow(setup, settings) : new UnsteadyCutFlow(setup, settings, until),
};
