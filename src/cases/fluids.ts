import * as z from 'zod';
import type { Fluid } from './case.js';
import { validate } from './validate.js';

type Liquid = Pick<Fluid, 'density' | 'viscosity'>;

export interface Fluids {
  /** Water at normal pressure, from 0 to 100 °C. */
  water(state: { celsius: number }): Liquid;
  /** Glycerol in water, from 0 to 100 °C. `massFraction` is the glycerol's, from 0 to 1. */
  glycerolWater(state: { massFraction: number; celsius: number }): Liquid;
}

const temperature = z.strictObject({ celsius: z.number().min(0).max(100).meta({ unit: '°C' }) });
const mixture = temperature.extend({ massFraction: z.number().min(0).max(1) });

/** The density and the viscosity of common liquids, as in `cases.ptfe6.with({ fluid: fluids.water({ celsius: 22 }) })`. */
export const fluids: Fluids = Object.freeze({
  water: (state) => solution(0, validate(temperature, state).celsius),
  glycerolWater(state) {
    const { massFraction, celsius } = validate(mixture, state);
    return solution(massFraction, celsius);
  },
} satisfies Fluids);

function solution(massFraction: number, celsius: number): Liquid {
  const viscosity = chengViscosity(massFraction, celsius) * measuredOverCheng(massFraction);
  // Six digits are more than the formulas know, and are the same in every engine.
  const rounded = (value: number): number => Number(value.toPrecision(6));
  return { density: rounded(density(massFraction, celsius)), viscosity: rounded(viscosity) };
}

/** Volk and Kähler, Exp. Fluids 59, 75 (2018): the volumes add, less a contraction of about 1 %. */
function density(w: number, t: number): number {
  const water = 1000 * (1 - Math.abs((t - 3.98) / 615) ** 1.71);
  const glycerol = 1273.3 - 0.6121 * t;
  const contraction = (1.78e-6 * t ** 2 - 1.82e-4 * t + 1.41e-2) * Math.sin(Math.PI * w ** 1.31) ** 0.81;
  return (1 + contraction) / (w / glycerol + (1 - w) / water);
}

/** Cheng, Ind. Eng. Chem. Res. 47, 3285 (2008): a weighted geometric mean of the two viscosities. */
function chengViscosity(w: number, t: number): number {
  const water = 1.79e-3 * Math.exp(((-1230 - t) * t) / (36100 + 360 * t));
  const glycerol = 12.1 * Math.exp(((-1233 + t) * t) / (9900 + 70 * t));
  const a = 0.705 - 0.0017 * t;
  const b = (4.9 + 0.036 * t) * a ** 2.5;
  const weight = 1 - w + (a * b * w * (1 - w)) / (a * w + b * (1 - w));
  return water ** weight * glycerol ** (1 - weight);
}

/** Measured at 20 °C: Segur and Oberstar, Ind. Eng. Chem. 43, 2117 (1951). */
const measured = {
  massFractions: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1],
  millipascalSeconds: [1.005, 1.31, 1.76, 2.5, 3.72, 6, 10.8, 22.5, 60.1, 219, 523, 1412],
};

/** Cheng's mixing rule misses those by a few per cent. So it is scaled to them, alike at every temperature. */
function measuredOverCheng(w: number): number {
  const { massFractions, millipascalSeconds } = measured;
  const ratio = (at: number): number => (1e-3 * millipascalSeconds[at]) / chengViscosity(massFractions[at], 20);
  const above = massFractions.findIndex((fraction, at) => at > 0 && fraction >= w);
  const share = (massFractions[above] - w) / (massFractions[above] - massFractions[above - 1]);
  return share * ratio(above - 1) + (1 - share) * ratio(above);
}
