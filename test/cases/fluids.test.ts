import { InputError, cases, fluids } from 'plummet';
import { expect, test } from 'vitest';

const off = (value, reference) => Math.abs(value / reference - 1);

// The viscosity is scaled to measurements at whole tenths, so the fractions between them are the real test.
test.each([
  [0.6, 10.8, 1153.8],
  [0.8, 60.1, 1208.5],
  [1, 1412, 1261],
  [0.65, 15.2],
  [0.75, 35.5],
  [0.85, 109],
  [0.95, 523],
])('a mass fraction of %d at 20 °C has the measured values', (massFraction, viscosity, density) => {
  const liquid = fluids.glycerolWater({ massFraction, celsius: 20 });
  expect(off(1000 * liquid.viscosity, viscosity)).toBeLessThan(0.01);
  if (density) expect(off(liquid.density, density)).toBeLessThan(1e-3);
});

test.each([
  [10, 1.306, 999.7],
  [25, 0.89, 997.05],
  [80, 0.354, 971.8],
])('water at %d °C has the values of the steam tables', (celsius, viscosity, density) => {
  const fluid = fluids.water({ celsius });
  expect(off(1000 * fluid.viscosity, viscosity)).toBeLessThan(0.01);
  expect(off(cases.ptfe6.with({ fluid }).fluid.density, density)).toBeLessThan(1e-3);
});

test("what is outside the formulas' range is refused", () => {
  expect(() => fluids.water({ celsius: 293 })).toThrow(/celsius must be .* at most 100 °C/);
  expect(() => fluids.glycerolWater({ massFraction: 60, celsius: 20 })).toThrow(/massFraction must be .* at most 1/);
  for (const state of [undefined, { celsius: NaN }, { celsius: -1 }, { kelvin: 293 }])
    expect(() => fluids.water(state)).toThrow(InputError);
});
