import { InputError, cases, fluids } from 'plummet';
import { expect, test } from 'vitest';

const off = (value, reference) => Math.abs(value / reference - 1);

const at20 = (massFraction) => fluids.glycerolWater({ massFraction, celsius: 20 });

test.each([
  [0.6, 10.8, 1153.8],
  [0.8, 60.1, 1208.5],
  [1, 1412, 1261],
])('a mass fraction of %d at 20 °C has the measured values', (massFraction, viscosity, density) => {
  expect(off(1000 * at20(massFraction).viscosity, viscosity)).toBeLessThan(1e-3);
  expect(off(at20(massFraction).density, density)).toBeLessThan(1e-3);
});

test("the viscosity is within 1.7 % of Segur and Oberstar's values to which it is not scaled", () => {
  const others = {
    65: 15.2,
    67: 17.7,
    75: 35.5,
    85: 109,
    91: 259,
    92: 310,
    93: 367,
    94: 437,
    96: 624,
    97: 765,
    98: 939,
    99: 1150,
  };
  for (const [percent, viscosity] of Object.entries(others))
    expect(off(1000 * at20(percent / 100).viscosity, viscosity)).toBeLessThan(0.017);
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
