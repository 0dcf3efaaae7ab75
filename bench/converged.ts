import { quantitiesOf } from '#src/analysis/quantities.js';
import { referencesFor } from '#src/analysis/references.js';
import type { ScalarQuantity } from '#src/analysis/labels.js';
import { movingSphere, ptfe6, rubber22, stationary } from '#src/cases/presets.js';
import { table } from './report.js';
import { solveAllWithPeer } from './side-by-side.js';
import { peerSettingsFor } from './workload.js';

/** The values of data/converged.csv, against the peer at its finest. */
export function confirmConverged(): string {
  const rows = Object.entries({ stationary, 'moving-sphere': movingSphere, ptfe6, rubber22 }).flatMap(
    ([name, setup]) => {
      const isFall = setup.kind === 'fall';
      const settings = peerSettingsFor(isFall ? setup : rubber22, 1e-6) as { cells: object };
      // These two have their wakes below the ball.
      const cells = { below: 5, above: 4, side: 5, ring: 4, wall: 4, floor: 9, lid: 7 };
      const own = isFall ? settings : { ...settings, cells, timeStep: 0.02, endTime: 4.6 };
      const [result] = solveAllWithPeer(isFall ? 'ale.py' : 'held.py', setup, [own], false);
      const found = quantitiesOf(
        setup,
        result.rows.map(([time, gap, velocity, force = 0]) => ({ time, gap, velocity, force })),
      );
      const { quantities } = referencesFor(setup).find(({ origin }) => origin === 'converged')!;
      return (Object.entries(quantities) as [ScalarQuantity, number][]).map(([quantity, value]) => ({
        case: name,
        quantity,
        stored: String(value),
        NGSolve: found[quantity]!.toPrecision(8),
        difference: (found[quantity]! / value - 1).toExponential(0),
      }));
    },
  );
  return table(rows);
}
