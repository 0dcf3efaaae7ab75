import { methods, type MethodName } from '../methods/registry.js';
import type { Quantities } from './quantities.js';

export type ScalarQuantity = Exclude<keyof Quantities, 'finalOffset'>;
export type ScalarQuantities = Partial<Record<ScalarQuantity, number>>;

/** How each quantity is written, in the order of the paper's tables. */
export const quantityNames: Record<ScalarQuantity, { symbol: string; unit: string }> = {
  force: { symbol: 'F_z', unit: 'N' },
  forceMax: { symbol: 'F_max', unit: 'N' },
  timeOfMax: { symbol: 't_max', unit: 's' },
  t0: { symbol: 't₀', unit: 's' },
  tStar: { symbol: 't*', unit: 's' },
  vStar: { symbol: 'v*', unit: 'm/s' },
  fStar: { symbol: 'f*', unit: 'N' },
  tContact: { symbol: 't_cont', unit: 's' },
  tJump: { symbol: 't_jump', unit: 's' },
  dJump: { symbol: 'd_jump', unit: 'm' },
};
export const scalarQuantities = Object.keys(quantityNames) as ScalarQuantity[];

export const methodLabels = Object.fromEntries(
  Object.values(methods).map(({ name, label }) => [name, label ?? name]),
) as Record<MethodName, string>;
