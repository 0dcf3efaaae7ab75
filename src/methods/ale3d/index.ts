import type { Case, FallCase } from '../../cases/case.js';
import { freeRelease, isLopsided } from '../../cases/features.js';
import { amount, helpFor } from '../../cases/validate.js';
import { InputError, Unsupported } from '../../errors.js';
import { MAX_BYTES } from '../../linalg/wasm/heap.js';
import { cellCount } from '../../mesh/skeleton.js';
import { sidewaysColumns, type Method, type Until } from '../method.js';
import { flowWarnings } from '../warnings.js';
import { FreeFall, type HelperJob } from './free-fall.js';
import { flowWorkspace } from './jacobian.js';
import { layoutOf } from './layout.js';
import { FlowResidual } from './residual.js';
import { ale3dSettings, schema, type Ale3dSettings } from './settings.js';

/** Navier–Stokes in three dimensions, on a mesh that moves with a ball that is free to drift and spin. */
export const ale3d: Method<Ale3dSettings> = {
  name: 'ale3d',
  label: 'ALE 3D',
  dimension: 3,
  honours: [...freeRelease, 'laws.force', 'tank.lid = wall'],
  defaultUntil: 'near-wall',
  columns: sidewaysColumns,
  settings: ({ case: setup, resolution, until, overrides }) =>
    ale3dSettings(checkedFall(setup, until), resolution, overrides),
  help: () => helpFor(schema),
  // Nothing disturbs a symmetric release, so its wake stays straight.
  warnings: ({ case: setup }, samples) => flowWarnings(setup, samples, !isLopsided(setup)),

  estimate({ case: setup, settings, until }) {
    const fall = checkedFall(setup, until);
    const { degree, sectors } = settings;
    const skeleton = layoutOf(fall, settings)(fall.release.gap);
    const onAxis = 2 * (skeleton.ring.length - 1) + skeleton.toFloor.length + skeleton.toLid.length - 2;
    const cells = 4 * sectors * cellCount(skeleton) + sectors ** 2 * onAxis;
    const dof = Math.round(1.1 * cells * (3 * degree ** 3 + (degree - 1) ** 3));
    // Dense blocks for the velocity and the pressure, and vectors; the Krylov vectors and factors lie outside.
    const shared = cells * (10 * (degree + 1) ** 6 + 20 * degree ** 6) + 500 * dof;
    if (shared > MAX_BYTES) {
      throw new InputError(
        `The run is too large: about ${amount(dof)} unknowns of degree ${degree} need ${(shared / 2 ** 30).toFixed(1)} GB ` +
          'for multigrid, but WebAssembly ends at 4 GB. Lower refinement, sectors or degree.',
      );
    }
    return { dof, bytes: 1e8 + shared + 1500 * dof };
  },

  create: (problem, helpers) => new FreeFall(checkedFall(problem.case, problem.until), problem, helpers),

  assist(job) {
    const { memory, residual } = job as HelperJob;
    const { team } = flowWorkspace(memory);
    new FlowResidual(team, residual);
    team.serve();
  },
};

function checkedFall(setup: Case, until: Until): FallCase {
  if (setup.kind !== 'fall')
    throw new Unsupported(`The method ale3d solves a free fall, and a ${setup.kind} case is axisymmetric.`);
  if (until !== 'rebound' && until !== 'rest') return setup;
  throw new Unsupported(
    `The method ale3d has no contact, so it cannot run until ${until}. Give near-wall or a time in seconds; ` +
      'it then ends just above the floor at the latest.',
  );
}
