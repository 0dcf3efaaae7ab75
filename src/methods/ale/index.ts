import { freeRelease } from '../../cases/features.js';
import { initialCentre } from '../../cases/scales.js';
import { helpFor } from '../../cases/validate.js';
import { cellCount } from '../../mesh/skeleton.js';
import { energyColumns, sidewaysColumns, type Method } from '../method.js';
import { filmProfiles } from './film-profiles.js';
import { layoutOf } from './layout.js';
import { ModalFall } from './modes/free-fall.js';
import { refineAle } from './refine.js';
import { aleSettings, schema, type AleSettings } from './settings.js';
import { SteadyFlow } from './steady.js';
import { assistFlow, UnsteadyFlow, type HelperJob } from './unsteady.js';
import { aleWarnings } from './warnings.js';

/** Navier–Stokes on a half-plane's mesh that moves with a rigid ball: axisymmetric, or in azimuthal Fourier modes. */
export const ale: Method<AleSettings> = {
  name: 'ale',
  label: 'ALE',
  honours: [
    ...freeRelease,
    'ball.centreOfMass',
    'laws.viscosity',
    'laws.force',
    'laws.contact',
    'floor.youngsModulus and floor.poissonRatio',
    'tank.lid = wall',
    'tank.lid = surface',
    'fluid.surfaceTension',
  ],
  defaultUntil: 'near-wall',
  columns: {
    ...sidewaysColumns,
    indentation: 'm',
    contactForce: 'N',
    ...energyColumns,
    contactLoss: 'J',
    elevation: 'm',
  },
  settings: ({ case: setup, resolution, overrides, until }) => aleSettings(setup, resolution, overrides, until),
  help: () => helpFor(schema),
  warnings: aleWarnings,
  film: filmProfiles,
  refine: refineAle,

  estimate(problem) {
    const { case: setup, settings } = problem;
    const { degree, element, modes } = settings;
    const cells = cellCount(layoutOf(problem)(initialCentre(setup) - setup.ball.radius));
    const dof = cells * (element === 'taylor-hood' ? 2 * degree ** 2 + (degree - 1) ** 2 : 12 * degree ** 2);
    // Nested dissection fills in n log n entries.
    const factors = dof * 200 * Math.log2(dof);
    if (modes === 0) return { dof, bytes: 5e7 + 400 * dof + factors };
    // With u_θ the half-plane has a third more unknowns, and a mode's two terms share their factors.
    const all = (dof + cells * degree ** 2) * (2 * modes + 1);
    return { dof: all, bytes: 5e7 + 400 * all + (modes + 2) * factors };
  },

  create(problem, helpers) {
    const layout = layoutOf(problem);
    const setup = problem.case;
    if (setup.kind === 'fall' && problem.settings.modes > 0) return new ModalFall(setup, problem, layout);
    return setup.kind === 'stationary'
      ? new SteadyFlow(setup, problem.settings, layout)
      : new UnsteadyFlow(setup, problem, layout, helpers);
  },

  assist: (job) => assistFlow(job as HelperJob),
  mostHelpers: 1,
};
