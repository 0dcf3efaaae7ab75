import type { Case, FallCase, MovingCase, StationaryCase } from './case.js';
import { editable, type Editable } from './edit.js';
import { parametersOf, textKeys, valueAt } from './parameters.js';
import { movingSphere, ptfe6, rubber22, stationary } from './presets.js';

export const presetNames = ['stationary', 'moving-sphere', 'ptfe6', 'rubber22'] as const;
export type PresetName = (typeof presetNames)[number];

export interface Cases {
  readonly stationary: Editable<StationaryCase>;
  readonly 'moving-sphere': Editable<MovingCase>;
  /** The same as `moving-sphere`. */
  readonly movingSphere: Editable<MovingCase>;
  readonly ptfe6: Editable<FallCase>;
  readonly rubber22: Editable<FallCase>;
}

const presets = {
  stationary: editable(stationary),
  'moving-sphere': editable(movingSphere),
  ptfe6: editable(ptfe6),
  rubber22: editable(rubber22),
};

/** The paper's four cases. The alias is hidden, so a loop over them meets each once. */
export const cases: Cases = Object.freeze(
  Object.defineProperty(presets, 'movingSphere', { value: presets['moving-sphere'] }) as Cases,
);

/** What it means to leave a key out. */
const unsaid: Record<string, unknown> = { 'tank.lid': 'slip', 'fluid.surfaceTension': 0 };

/** The dotted keys in which two cases differ. A name is no difference. */
export function differences(a: Case, b: Case): string[] {
  if (a.kind !== b.kind) return ['kind'];
  const keys = new Set([...parametersOf(a), ...parametersOf(b), ...textKeys].map(({ key }) => key));
  const text = (setup: Case, key: string): string => String(valueAt(setup, key) ?? unsaid[key]);
  return [...keys].filter((key) => text(a, key) !== text(b, key));
}

/** The preset of the same kind that differs in the fewest keys. */
export function nearestPreset(setup: Case): PresetName {
  const distance = (name: PresetName): number => differences(setup, cases[name]).length;
  return presetNames.filter((name) => cases[name].kind === setup.kind).sort((a, b) => distance(a) - distance(b))[0];
}
