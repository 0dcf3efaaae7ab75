import { describe, expect, it } from 'vitest';
import { cases } from 'plummet';
import { relativeError, simulate } from '../cutfem/support.js';

const HOUR = 3_600_000;

describe.each(['standard', 'paper-3'])('cutfem at %s', { timeout: HOUR }, (resolution) => {
  it.each([
    ['ptfe6', { tStar: 0.539059, vStar: -0.313938, tContact: 0.549543 }],
    ['rubber22', { tStar: 0.455367, vStar: -0.303567, tContact: 0.52601 }],
  ])("drops %s to within 2 % of the converged values and of the paper's contact", (preset, references) => {
    const { quantities } = simulate(cases[preset], { resolution });
    for (const [key, value] of Object.entries(references))
      expect(relativeError(quantities[key], value), key).toBeLessThan(0.02);
  });

  it("finds the moving sphere's peak force to 0.02 %", () => {
    const { quantities } = simulate(cases.movingSphere, { resolution, until: 5 });
    expect(relativeError(quantities.forceMax, 1.017149e-4)).toBeLessThan(2e-4);
  });
});
