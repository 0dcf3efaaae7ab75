import type { Ball } from '../cases/case.js';
import { form, type Form } from '../formulas/form.js';

/** Linear elastodynamics on the deformed body, for the velocity u of the displacement d. */
export const elastodynamics: Form = form`
  distortion = sym(grad(d)) - div(d) / 3 * I
  elasticEnergy = shearModulus * inner(distortion, distortion) + pressure^2 / (2 * bulkModulus)
  density * dot(dt(u), v) + inner(2 * shearModulus * distortion - pressure * I, grad(v))
  -q * (div(d) + p / bulkModulus)`;

/** Where the stress takes its pressure from. With the displacement's, linear elements lock as ν nears ½. */
export const solidPressure = { mixed: form`pressure = p`, displacement: form`pressure = -bulkModulus * div(d)` };

export function moduliOf({ youngsModulus, poissonRatio }: Ball): { shearModulus: number; bulkModulus: number } {
  return {
    shearModulus: youngsModulus / (2 * (1 + poissonRatio)),
    bulkModulus: youngsModulus / (3 * (1 - 2 * poissonRatio)),
  };
}

/** The von Mises stress over the shear modulus, from the three normal strains and the shear angle. */
export function vonMises(radial: number, axial: number, hoop: number, shear: number): number {
  return Math.sqrt(2 * ((radial - axial) ** 2 + (axial - hoop) ** 2 + (hoop - radial) ** 2) + 3 * shear ** 2);
}
