import { initialCentre } from '../../cases/scales.js';
import { helpFor } from '../../cases/validate.js';
import { cellCount } from '../../mesh/skeleton.js';
import { energyColumns, type Method } from '../method.js';
import { filmProfiles } from './film-profiles.js';
import { layoutOf } from './layout.js';
import { refineAle } from './refine.js';
import { aleSettings, schema, type AleSettings } from './settings.js';
import { SteadyFlow } from './steady.js';
import { UnsteadyFlow } from './unsteady.js';
import { aleWarnings } from './warnings.js';

/** Axisymmetric Navier–Stokes on a mesh that moves with a rigid ball. */
export const ale: Method<AleSettings> = {
  name: 'ale',
  label: 'ALE',
  honours: [
    'laws.viscosity',
    'laws.force',
    'laws.contact',
    'floor.youngsModulus and floor.poissonRatio',
    'tank.lid = wall',
    'tank.lid = surface',
    'fluid.surfaceTension',
  ],
  defaultUntil: 'near-wall',
  columns: { indentation: 'm', contactForce: 'N', ...energyColumns, contactLoss: 'J', elevation: 'm' },
  settings: ({ case: setup, resolution, overrides }) => aleSettings(setup, resolution, overrides),
  help: () => helpFor(schema),
  warnings: aleWarnings,
  film: filmProfiles,
  refine: refineAle,

  estimate(problem) {
    const { case: setup, settings } = problem;
    const { degree, element } = settings;
    const cells = cellCount(layoutOf(problem)(initialCentre(setup) - setup.ball.radius));
    const dof = cells * (element === 'taylor-hood' ? 2 * degree ** 2 + (degree - 1) ** 2 : 12 * degree ** 2);
    // Nested dissection fills in n log n entries.
    return { dof, bytes: 5e7 + dof * (400 + 200 * Math.log2(dof)) };
  },

  create(problem) {
    const layout = layoutOf(problem);
    const setup = problem.case;
    return setup.kind === 'stationary'
      ? new SteadyFlow(setup, problem.settings, layout)
      : new UnsteadyFlow(setup, problem, layout);
  },
};
