import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { compute, convergedOf, energyDefect, expectWithin, peaksOf, rowsOf, steelInOil } from '../ale/support';

const slowly = { timeout: 1_800_000 };
const fine = { tStar: 6e-6, vStar: 1.2e-5, fStar: 1.2e-4 };

test.each(['rubber22', 'ptfe6'])('%s at fine has the converged values', slowly, async (name) => {
  expectWithin((await compute(cases[name], { resolution: 'fine' })).quantities, convergedOf(cases[name]), fine);
});

test.each([
  ['a nearly buoyant ball', { ball: { density: 1150 } }],
  ['creeping flow', { fluid: { viscosity: 0.5 } }],
  ['a narrow tank', { tank: { radius: 0.022 }, ball: { density: 1450 } }],
  ['a steel ball', { ball: { radius: 0.004, density: 7800 }, fluid: { viscosity: 0.01 }, release: { gap: 0.1 } }],
  [
    'a long fall',
    { tank: { radius: 0.03, height: 0.4 }, ball: { radius: 0.006, density: 2500 }, release: { gap: 0.3 } },
  ],
])('every resolution keeps its accuracy for %s', slowly, async (name, changes) => {
  const setup = cases.rubber22.with(changes);
  const finer = { refinement: 1.3, stepTolerance: 2e-6, travel: 0.05, newtonTolerance: 4e-8 };
  const reference = (await compute(setup, { resolution: 'fine', settings: finer })).quantities;
  const limits = {
    draft: { tStar: 4e-3, vStar: 4e-3, fStar: 2e-3 },
    standard: { tStar: 4e-5, vStar: 2e-4, fStar: 4e-4 },
    fine,
  };
  for (const [resolution, limit] of Object.entries(limits)) {
    const { quantities } = await compute(setup, { resolution });
    console.log(
      name,
      resolution,
      ...Object.keys(limit).map((key) => (quantities[key] / reference[key] - 1).toExponential(1)),
    );
    expectWithin(quantities, reference, limit);
  }
});

test.each(['rubber22', 'ptfe6'])('the bounce of %s converges, and its energy budget closes', slowly, async (name) => {
  const [coarse, refined] = [
    await compute(cases[name], { until: 'rebound' }),
    await compute(cases[name], { until: 'rebound', resolution: 'fine' }),
  ];
  console.log(name, coarse.quantities, refined.quantities, energyDefect(rowsOf(coarse)));
  expectWithin(coarse.quantities, refined.quantities, { dJump: 0.004, tJump: 0.004 });
  expect(energyDefect(rowsOf(coarse))).toBeLessThan(0.002);
});

test("Gondret's steel ball bounces as measured", slowly, async () => {
  const [first, second] = peaksOf(rowsOf(await compute(steelInOil, { until: 0.44 })));
  console.log('steel in oil', first, second);
  expectWithin({ first, second }, { first: 7.47e-3, second: 2.23e-3 }, { first: 0.1, second: 0.14 });
});

test('a soft ball bounces as high in fsi as on half-spaces', slowly, async () => {
  const soft = cases.rubber22.with({
    tank: { radius: 0.033, height: 0.055 },
    fluid: { viscosity: 0.1 },
    ball: { density: 4000, youngsModulus: 2e7, poissonRatio: 0.3, restitution: 1, roughness: 1e-4 },
    release: { gap: 0.0165 },
  });
  const [ale, fsi] = [
    await compute(soft, { until: 'rebound', settings: { ambientPressure: null } }),
    await compute(soft, { method: 'fsi' }),
  ];
  console.log('soft ball', ale.quantities.dJump, fsi.quantities.dJump);
  expectWithin(fsi.quantities, ale.quantities, { dJump: 0.04 });
});
