import { expect } from 'vitest';
import { cases, solve } from 'plummet';
import { referencesFor } from '#src/analysis/references.js';

export const compute = (setup, options = {}) => solve(setup, { cache: false, frames: 0, ...options });

export const rowsOf = (run) => run.trajectory.toArray().map((row) => row.toJSON());

export const convergedOf = (setup) => referencesFor(setup).find(({ origin }) => origin === 'converged').quantities;

/** Each named quantity lies within its relative limit of the reference. */
export function expectWithin(quantities, reference, limits) {
  for (const [name, limit] of Object.entries(limits)) {
    expect(Math.abs(quantities[name] / reference[name] - 1), name).toBeLessThan(limit);
  }
}

/** Gondret, Lance and Petit's steel ball at St = 152, on glass; doi 10.1063/1.1427920. */
export const steelInOil = cases.rubber22.with({
  fluid: { density: 935, viscosity: 0.01 },
  ball: { radius: 0.0015, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3, restitution: 0.97, roughness: 1.5e-7 },
  release: { gap: 0.15 },
  floor: { youngsModulus: 7e10, poissonRatio: 0.22 },
});

/** The largest departure of the total energy from its initial value, as a share of the ball's largest kinetic energy. */
export function energyDefect(rows) {
  const total = (row) =>
    row.kineticEnergy + row.fluidEnergy + row.potentialEnergy + row.elasticEnergy + row.viscousLoss + row.contactLoss;
  const defect = Math.max(...rows.map((row) => Math.abs(total(row) - total(rows[0]))));
  return defect / Math.max(...rows.map((row) => row.kineticEnergy));
}

export const peaksOf = (rows) =>
  rows.filter((row, i) => row.gap > rows[i - 1]?.gap && row.gap > rows[i + 1]?.gap).map((row) => row.gap);
