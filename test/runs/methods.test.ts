import { describe, expect, it } from 'vitest';
import { checkAnyCase, expectSameRun, methodNames, solveBothWays } from './every-method.js';
import { useEmptyCache } from './support.js';

useEmptyCache();

// A resumed solve starts from a fresh Jacobian. Tight iterations leave only a state that was not saved to differ.
const tiny = {
  ale: '--until 0.1 --setting newtonTolerance=1e-9',
  ale3d:
    '--until 0.03 --set release.offset=[0.001,0] --setting refinement=0.4 --setting timeStep=0.003 --setting newtonTolerance=1e-8',
  cutfem: '--until 0.1 --set release.gap=0.03 --set tank.height=0.06',
  fsi: '--until 0.1 --set release.gap=0.03 --set tank.height=0.06 --setting newtonTolerance=1e-9 --setting pathWidth=0.004',
};

describe.each(methodNames)('%s', (method) => {
  it('resumes after SIGKILL to the uninterrupted result', async () => {
    const flags = `rubber22 --method ${method} --resolution draft ${tiny[method] ?? '--until 0.02'}`;
    expectSameRun(...(await solveBothWays(flags.split(' '), 2)), method in tiny ? 1e-6 : 1e-2);
  });

  it('ends any valid case in finite numbers or a clear refusal', () => {
    const { solved, failed } = checkAnyCase(method, { cases: 12, steps: 2, bytes: 2.5e8 });
    expect(solved).toBeGreaterThan(2);
    expect(failed).toBe(0);
  });
});
