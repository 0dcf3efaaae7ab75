import type { Case, FallCase } from '../../cases/case.js';
import { helpFor } from '../../cases/validate.js';
import { Unsupported } from '../../errors.js';
import { MAX_BYTES } from '../../linalg/wasm/heap.js';
import { energyColumns, type Method } from '../method.js';
import { dampedImpact, flowWarnings } from '../warnings.js';
import { gridLines } from './layout.js';
import { fsiSettings, schema, type FsiSettings } from './settings.js';
import { ElasticFall } from './simulation.js';

/** The paper's finer mesh takes 8 kB per unknown at its peak, most of it for the factors. */
const FACTOR_BYTES_PER_UNKNOWN = 6000;
const OTHER_BYTES_PER_UNKNOWN = 2000;

/** Fully Eulerian fluid–structure interaction with contact. */
export const fsi: Method<FsiSettings> = {
  name: 'fsi',
  label: 'FSI',
  elastic: true,
  honours: ['tank.lid = wall'],
  defaultUntil: 'rebound',
  columns: { contactForce: 'N', centre: 'm', volume: 'm³', ...energyColumns, energyRemainder: 'J', numericalLoss: 'J' },
  settings: ({ case: setup, resolution, overrides }) => fsiSettings(requireFall(setup), resolution, overrides),
  help: () => helpFor(schema),
  warnings: ({ case: setup, settings }, samples) => [
    ...(settings.dry ? [] : flowWarnings(setup, samples, true)),
    ...dampedImpact(samples, settings.timeOrder),
  ],

  estimate({ case: setup, settings }) {
    const { r, z } = gridLines(requireFall(setup), settings);
    const dof = 3 * (2 * r.length - 1) * (2 * z.length - 1);
    if (dof * FACTOR_BYTES_PER_UNKNOWN > MAX_BYTES) {
      throw new Unsupported(
        `The fixed mesh of fsi would have ${dof} unknowns, whose factors do not fit in WebAssembly's 4 GB. ` +
          'Choose a coarser resolution or a smaller release.gap.',
      );
    }
    return { dof, bytes: dof * (FACTOR_BYTES_PER_UNKNOWN + OTHER_BYTES_PER_UNKNOWN) };
  },

  create: ({ case: setup, settings, until }) => new ElasticFall(requireFall(setup), settings, until),
};

function requireFall(setup: Case): FallCase {
  if (setup.kind === 'fall') return setup;
  throw new Unsupported(`The method fsi solves a falling ball, not a case of kind ${setup.kind}.`);
}
