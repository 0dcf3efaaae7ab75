import { cases, fit, fitViscosity, measure, solve } from 'plummet';
import { beforeAll, expect, test, vi } from 'vitest';
import { scratchFolder } from '../kernel/fixtures.js';
import { ball, codesOf, film, gapOf, marble, objects, sample } from '../measurements/support.js';

const slowly = { timeout: 1_800_000 };
const folder = scratchFolder();
beforeAll(() => {
  vi.stubEnv('PLUMMET_CACHE', 'on');
  vi.stubEnv('PLUMMET_CACHE_DIR', process.env.PLUMMET_CACHE_DIR ?? folder);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
});

// The truth is solved on another mesh and with other steps than any run of a fit.
const solveTruly = (setup, until) => solve(setup, { until, frames: 0, settings: { degree: 6, stepTolerance: 5e-5 } });
const filmOf = (run, setup, camera) =>
  measure(objects(film(gapOf(run), { to: run.trajectory.getChild('time').at(-1), ...camera })), setup);

function expectRecovered(result, truths, most) {
  console.log(String(result));
  for (const [key, truth] of Object.entries(truths)) {
    expect(Math.abs(result.values[key] - truth), key).toBeLessThan(result.uncertainties[key]);
    expect(result.uncertainties[key], key).toBeLessThan(most * Math.abs(truth));
  }
}

test.each([
  ['a creeping fall', ball, 2.98, { rate: 30, noise: 2e-4 }],
  ['Rubber22', cases.rubber22, 0.675, { rate: 250, noise: 1e-4, from: -0.05 }],
])(
  'the uncertainties cover the truth in 90 to 99 of 100 noisy films of %s',
  slowly,
  async (name, setup, until, camera) => {
    const run = await solveTruly(setup, until);
    const guess = setup.with({ fluid: { viscosity: 0.85 * setup.fluid.viscosity } });
    const counts = { vStar: 0, viscosity: 0, misfit: 0 };
    for (let seed = 1; seed <= 100; seed++) {
      const measured = await filmOf(run, setup, { ...camera, seed: 7919 * seed });
      const fitted = await fitViscosity(measured, guess);
      counts.vStar += Math.abs(measured.quantities.vStar - run.quantities.vStar) < measured.uncertainties.vStar;
      counts.viscosity += Math.abs(fitted.viscosity - setup.fluid.viscosity) < fitted.uncertainty;
      counts.misfit += codesOf(fitted).some((code) => /misfit|entry/.test(code));
    }
    console.log(name, counts);
    for (const count of [counts.vStar, counts.viscosity]) expect(count >= 90 && count <= 99).toBe(true);
    expect(counts.misfit).toBe(0);
  },
);

test('a viscosity is recovered within 1 % from a poor guess, in a few solves', slowly, async () => {
  const run = await solveTruly(cases.rubber22.with({ fluid: { viscosity: 0.0123 } }));
  const result = await fitViscosity(
    await filmOf(run, cases.rubber22, { from: -0.15, noise: 1e-4, seed: 7 }),
    cases.rubber22,
  );
  expectRecovered(result, { 'fluid.viscosity': 0.0123 }, 0.01);
  expect(result.misfit).toBeCloseTo(1e-4, 4);
  expect(result.case.fluid.viscosity).toBe(result.viscosity);
  expect(result.solves).toBeLessThan(11);
});

test('a gentle entry shows as a misfit, and is then fitted', slowly, async () => {
  const run = await solveTruly(marble.with({ release: { velocity: [0, 0, -0.2] } }));
  const result = await fitViscosity(await filmOf(run, marble, { rate: 240, noise: 5e-5 }), marble);
  expectRecovered(result, { 'fluid.viscosity': 1, 'release.velocity': -0.2 }, 0.2);
  expect(codesOf(result)).toEqual(['entry-speed']);
});

test('a light ball and a heavy one tell the viscosity from the density', slowly, async () => {
  const balls = [ball, ball.with({ ball: { radius: 0.004, density: 2500 } })];
  const records = [];
  for (const setup of balls) records.push(await filmOf(await solveTruly(setup), setup, { rate: 30, noise: 1e-4 }));
  const guess = ball.with({ fluid: { viscosity: 1.3, density: 1000 } });
  const result = await fit(records, guess, { vary: ['fluid.viscosity', 'fluid.density'] });
  expectRecovered(result, { 'fluid.viscosity': 1, 'fluid.density': 1260 }, 0.01);
  expect(result.warnings).toEqual([]);
});

test('the restitution comes from the bounce, and not from a fall alone', slowly, async () => {
  const steel = cases.ptfe6.with({
    tank: { radius: 0.04, height: 0.15 },
    fluid: { density: 1205.69, viscosity: 0.047 },
    ball: { radius: 0.0025, density: 7800, youngsModulus: 2e11, poissonRatio: 0.3, roughness: 1e-6, restitution: 0.8 },
    release: { gap: 0.12 },
  });
  const measured = await measure('notebooks/simulated-film.xlsx', steel);
  expectRecovered(
    await fit(measured, steel, { vary: ['fluid.viscosity', 'ball.restitution'] }),
    { 'fluid.viscosity': 0.0474153, 'ball.restitution': 0.95 },
    0.05,
  );
  const blind = await fit(await measure(sample('clean.csv'), ball), ball, { vary: 'ball.restitution' });
  expect([blind.uncertainties, codesOf(blind)]).toEqual([{ 'ball.restitution': Infinity }, ['undetermined']]);
});

test('three balls give both constants of a Carreau law, and show that the fluid is not Newtonian', slowly, async () => {
  const law = 'viscosity * (1 + (lambda * shearRate)^2)^((n - 1) / 2)';
  const newtonian = ball.with({ fluid: { viscosity: 2 }, release: { gap: 0.1 } });
  const thinning = newtonian.with({ laws: { viscosity: law, constants: { lambda: 0.2, n: 0.6 } } });
  const records = [];
  for (const [radius, density, rate] of [
    [0.002, 2500, 10],
    [0.002, 7800, 60],
    [0.004, 7800, 240],
  ]) {
    const setup = thinning.with({ ball: { radius, density } });
    records.push(await filmOf(await solveTruly(setup), setup, { rate, noise: 1e-4, seed: 7919 * rate }));
  }
  const [guess, started] = [thinning.with({ laws: { constants: { lambda: 0.5, n: 0.8 } } }), process.cpuUsage()];
  const result = await fit(records, guess, { vary: ['laws.constants.lambda', 'laws.constants.n'] });
  const { user, system } = process.cpuUsage(started);
  console.log(`${(user + system) / 1e6} processor seconds`);
  expectRecovered(result, { 'laws.constants.lambda': 0.2, 'laws.constants.n': 0.6 }, 0.02);
  expect(result.warnings).toEqual([]);
  expect(codesOf(await fit(records, newtonian))).toContain('misfit');
});

const syrup = cases.ptfe6.with({ fluid: { viscosity: 0.5 }, release: { gap: 0.05 } });

test('t* and v* give the viscosity from a poor guess, and their disagreement widens the uncertainty', async () => {
  const { quantities } = await solve(syrup, { frames: 0 });
  const agreeing = await fitViscosity(quantities, syrup.with({ fluid: { viscosity: 5 } }));
  expect(Math.abs(agreeing.viscosity / 0.5 - 1)).toBeLessThan(1e-3);
  const torn = await fitViscosity({ tStar: 1.04 * quantities.tStar, vStar: quantities.vStar }, syrup);
  expect(torn.viscosity / 0.5).toBeCloseTo(1.02, 2);
  expect(torn.misfitUncertainty / 0.5).toBeCloseTo(0.04, 1);
  expect(torn.uncertainty).toBeGreaterThan(5 * agreeing.uncertainty);
});

test('one creeping fall cannot tell the viscosity from the density', async () => {
  const result = await fit(await measure(sample('noisy-creep.csv'), ball), ball.with({ fluid: { viscosity: 0.8 } }), {
    vary: ['fluid.viscosity', 'ball.density'],
    resolution: 'draft',
  });
  expect(codesOf(result)).toEqual(['indistinguishable']);
  expect(result.correlations['fluid.viscosity']['ball.density']).toBeGreaterThan(0.999);
  expect(result.uncertainties['fluid.viscosity']).toBeGreaterThan(0.3);
});

test('the height of a bounce gives the dry restitution', slowly, async () => {
  const drop = cases.ptfe6.with({ tank: { radius: 0.02, height: 0.04 }, release: { gap: 0.015 } });
  const options = { resolution: 'draft' };
  const { quantities } = await solve(drop.with({ ball: { restitution: 0.6 } }), { ...options, until: 'rebound' });
  const { values } = await fit({ dJump: quantities.dJump }, drop, { ...options, vary: 'ball.restitution' });
  expect(values['ball.restitution']).toBeCloseTo(0.6, 2);
});
