import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { compute, convergedOf, energyDefect, expectWithin, peaksOf, rowsOf, steelInOil } from '../ale/support';

const slowly = { timeout: 1_800_000 };
const fine = { tStar: 5e-5, vStar: 5e-5, fStar: 3e-4 };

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
    draft: { tStar: 1e-2, vStar: 1e-2, fStar: 1e-2 },
    standard: { tStar: 2e-4, vStar: 2e-4, fStar: 1e-3 },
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
  expectWithin(coarse.quantities, refined.quantities, { dJump: 0.01, tJump: 0.01 });
  expect(energyDefect(rowsOf(coarse))).toBeLessThan(0.005);
});

test("Gondret's steel ball bounces as measured", slowly, async () => {
  const [first, second] = peaksOf(rowsOf(await compute(steelInOil, { until: 0.44 })));
  console.log('steel in oil', first, second);
  expectWithin({ first, second }, { first: 7.47e-3, second: 2.23e-3 }, { first: 0.15, second: 0.25 });
});
