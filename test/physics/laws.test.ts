import { describe, expect, test } from 'vitest';
import { cases, FailedSolve, InputError, loadRun, saveRun, sweep } from 'plummet';
import { mesh, solve as solveForm, form, space } from 'plummet/fem';
import { netWeight } from '#src/cases/scales.js';
import { combine } from '#src/formulas/form.js';
import { restingMesh } from '#src/physics/flow.js';
import { FluidModel } from '#src/physics/fluid-model.js';
import { codeOf } from '#src/views/form/code.js';
import { compute, energyDefect, expectWithin, rowsOf } from '../ale/support';
import { shortDrop, simulate } from '../cutfem/support';
import { column, plummet, scratch, useEmptyCache } from '../runs/support';

useEmptyCache();

const carreau = {
  viscosity: 'viscosity * (1 + (lambda * shearRate)^2)^((n - 1) / 2)',
  constants: { lambda: 2, n: 0.4 },
};
const thinning = cases.rubber22.with({ fluid: { viscosity: 1 }, release: { gap: 0.06 }, laws: carreau });

describe('a law of viscosity', () => {
  test.each([
    [0.5, 1e-5],
    [1.5, 1e-4],
  ])('of power %f gives the exact profile of pipe flow, to %f', (n, limit) => {
    const laws = { viscosity: 'viscosity * shearRate^(n - 1)', constants: { n } };
    const { equations, parameters } = new FluidModel(
      cases.stationary.with({ fluid: { viscosity: 2, density: 1 }, laws }),
    );
    const pipe = mesh({ radius: 1, height: 1, cells: [16, 1] });
    const problem = {
      unknown: { u: space(pipe, { degree: 4, vector: true, test: 'v' }), p: space(pipe, { degree: 3, test: 'q' }) },
      form: combine(restingMesh, equations, form`-8 * v.z`),
      fixed: { u: { wall: 0 }, 'u.r': { floor: 0, lid: 0 } },
    };
    const start = solveForm({ ...problem, parameters: { ...parameters, lawShare: 0 } });
    const flow = solveForm({ ...problem, parameters, start });
    // A stress of 8 r / 2 takes a shear rate of (2 r)^(1/n).
    const exact = form`${(2 ** (1 / n) * n) / (n + 1)} * (1 - r^${(n + 1) / n})`;
    expect(Math.sqrt(flow.integral(form`(u.z - ${exact})^2`) / flow.integral(form`${exact}^2`))).toBeLessThan(limit);
  });

  test.each([
    ['ale', 3e-5],
    ['cutfem', 2e-3],
  ])('that is constant gives in %s what that viscosity gives', async (method, force) => {
    const options = { method, resolution: method === 'ale' ? 'standard' : 'draft' };
    const doubled = await compute(cases.stationary.with({ laws: { viscosity: '2 * viscosity' } }), options);
    const thicker = await compute(cases.stationary.with({ fluid: { viscosity: 0.016 } }), options);
    expectWithin(doubled.quantities, thicker.quantities, { force });
  });

  test('gives the same force in ale and in cutfem', async () => {
    const setup = cases.stationary.with({ fluid: { viscosity: 0.1 }, laws: carreau });
    const [fitted, cut] = [await compute(setup), await compute(setup, { method: 'cutfem' })];
    expectWithin(cut.quantities, fitted.quantities, { force: 1e-3 });
  });

  test('leaves a fall at standard within 2e-4 of fine', async () => {
    const [standard, fine] = [await compute(thinning), await compute(thinning, { resolution: 'fine' })];
    expectWithin(standard.quantities, fine.quantities, { tStar: 2e-4, vStar: 2e-4 });
    expect(standard.warnings).toEqual([]);
  });
});

describe('a further force', () => {
  test.each([
    ['ale', cases.rubber22, {}],
    ['cutfem', shortDrop, {}],
    ['ale3d', cases.rubber22.with({ release: { gap: 0.03 } }), { refinement: 0.4 }],
  ])('that is constant is a change of gravity in %s', (method, setup, settings) => {
    const lifted = setup.with({ laws: { force: 'lift', constants: { lift: 0.4 * netWeight(setup) } } });
    const [byLaw, byGravity] = [lifted, setup.with({ gravity: 0.6 * setup.gravity })].map(
      (each) => simulate(each, { method, until: 'near-wall', ...settings }).quantities,
    );
    expectWithin(byLaw, byGravity, { t0: 1e-5, vStar: 1e-5 });
  });

  test('does work that the energy budget counts', async () => {
    const laws = { force: '-0.002 * sin(40 * time) - 0.004 * velocity + 0.1 * gap' };
    const run = await compute(shortDrop.with({ laws }), { until: 0.05, settings: { degree: 4 } });
    expect(energyDefect(rowsOf(run))).toBeLessThan(5e-3);
  });

  test('that holds the ball up ends the run with advice', async () => {
    const hanging = cases.rubber22.with({ fluid: { viscosity: 1 }, laws: { force: '0.14 - gap' } });
    await expect(compute(hanging, { resolution: 'draft' })).rejects.toThrow(/keep the ball from the floor.*until/);
  });
});

describe("the paper's contact force, typed as a law,", () => {
  const typed = shortDrop.with({
    laws: { contact: 'strength * max(reach - gap, 0) / gap', constants: { strength: 0.38, reach: 2e-4 } },
  });
  const own = () => simulate(shortDrop).quantities;

  test("reproduces cutfem's bounce", () => {
    expectWithin(simulate(typed).quantities, own(), { tContact: 1e-9, tJump: 1e-9, dJump: 1e-9 });
  });

  test('gives nearly the same in ale', () => {
    expectWithin(simulate(typed, { method: 'ale' }).quantities, own(), { dJump: 0.05 });
  });
});

describe('a law that goes wrong', () => {
  test.each([
    [
      'ale',
      { viscosity: 'viscosity * (1 - shearRate / 50)' },
      /laws.viscosity gave -[\d.e-]+ at shearRate = [\d.]+ 1\/s, viscosity = 0.008/,
    ],
    ['cutfem', { viscosity: 'shearRate - 1' }, /laws.viscosity gave -[\d.e-]+ at shearRate/],
    [
      'ale',
      { force: '1e-4 * sqrt(0.02 - time)' },
      /laws.force gave NaN at time = 0.02\d* s, gap = 0.00\d+ m, velocity = -0.0/,
    ],
    ['cutfem', { force: '1e-4 * sqrt(0.02 - time)' }, /laws.force gave NaN at time = 0.02/],
    ['ale', { contact: '1e-6 * log(gap - 0.008)' }, /laws.contact gave NaN at gap = 0.00[78]/],
  ])('fails %s with its inputs, and keeps the run so far: %o', async (method, laws, message) => {
    const error = await compute(shortDrop.with({ laws }), { method, resolution: 'draft' }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FailedSolve);
    expect(error.message).toMatch(message);
    expect(column(error.run.trajectory, 'gap')[0]).toBe(0.009);
  });

  test('is refused on the command line before any work', async () => {
    const { code, stderr } = await plummet('solve', 'ptfe6', '--set', 'laws.force=2*tim');
    expect(code).toBe(2);
    expect(stderr).toMatch(/laws.force, at character 3: unknown name tim: did you mean time\?/);
  });
});

test.each([
  [
    'fsi',
    { laws: { viscosity: 'viscosity', force: '0' } },
    'The method fsi cannot take laws.viscosity or laws.force. Use the method ale or cutfem.',
  ],
  ['ale3d', { laws: { contact: '0' } }, 'cannot take laws.contact'],
  ['cutfem', { tank: { lid: 'surface' } }, 'cannot take tank.lid = surface. Use the method ale.'],
  ['ale', { fluid: { surfaceTension: 0.07 } }, 'fluid.surfaceTension acts on a free surface alone'],
])('%s refuses %o by name', async (method, changes, message) => {
  const refusal = compute(cases.rubber22.with(changes), { method });
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(message);
});

test('laws go through sweeps, the cache, saved runs, commands and the code of a form', async () => {
  const members = [0.4, 0.8].map((n) => thinning.with({ laws: { constants: { n } } }));
  const table = await sweep(members, { resolution: 'draft' });
  const { runs } = table;
  expect(column(table, 'laws.constants.n')).toEqual([0.4, 0.8]);
  expect(runs[0].quantities.vStar).toBeLessThan(1.5 * runs[1].quantities.vStar);

  const folder = scratch();
  await saveRun(runs[0], folder);
  const saved = await loadRun(folder);
  expect(saved.case.laws).toEqual(carreau);
  const words = saved.command.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ''));
  const again = JSON.parse((await plummet(...words.slice(1), '--json')).stdout);
  expect(again.quantities).toEqual(saved.quantities);
  expect(codeOf({ case: thinning })).toContain(`constants: { lambda: 2, n: 0.4 }, viscosity: "${carreau.viscosity}"`);
});

test('a constant that no law uses is pointed out', async () => {
  const { warnings } = await compute(thinning.with({ laws: { constants: { m: 1 } } }), {
    resolution: 'draft',
    until: 1e-3,
  });
  expect(warnings).toEqual([{ code: 'unused-constant', message: expect.stringContaining('laws.constants.m') }]);
});
