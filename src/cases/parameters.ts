import type { Case } from './case.js';

/** One numeric key of a case. The schema and the parameter form are both made from these. */
export interface Parameter {
  /** Dotted, as `--set` takes it. */
  key: string;
  label: string;
  /** Empty for a pure number. */
  unit: string;
  /** Inclusive limits, of each component for a vector. Limits that tie keys together are in `consistency.ts`. */
  min: number;
  max: number;
  /** Components of a vector. */
  length?: number;
  /** Taken, by each component, where a case leaves the key out. */
  fallback?: number;
  /** A case may lack the key, or its whole group. */
  optional?: true | 'group';
  /** Absent where every kind of case has the key. */
  kinds?: Case['kind'][];
}

const extent = { unit: 'm', min: 1e-6, max: 100 };
const density = { unit: 'kg/m³', min: 0.01, max: 1e5 };
const time = { unit: 's', min: 1e-6, max: 1e6 };
const ofFloor: Partial<Parameter> = { kinds: ['fall'], optional: 'group' };

function vector(length: number, unit: string, limit: number): Omit<Parameter, 'key' | 'label'> {
  return { unit, min: -limit, max: limit, length, fallback: 0, kinds: ['fall'] };
}

export const parameters: readonly Parameter[] = [
  { key: 'tank.radius', label: 'Tank radius', ...extent },
  { key: 'tank.height', label: 'Tank height', ...extent },
  { key: 'fluid.density', label: 'Fluid density', ...density },
  { key: 'fluid.viscosity', label: 'Dynamic viscosity', unit: 'Pa·s', min: 1e-7, max: 1e6 },
  { key: 'fluid.surfaceTension', label: 'Surface tension', unit: 'N/m', min: 0, max: 10, optional: true },
  { key: 'ball.radius', label: 'Ball radius', ...extent },
  { key: 'ball.density', label: 'Ball density', ...density },
  { key: 'ball.youngsModulus', label: 'Young’s modulus', unit: 'Pa', min: 100, max: 1e13, fallback: 1e9 },
  { key: 'ball.poissonRatio', label: 'Poisson’s ratio', unit: '', min: 0, max: 0.49999, fallback: 0.35 },
  { key: 'ball.roughness', label: 'Roughness height', unit: 'm', min: 0, max: 1, fallback: 1e-6 },
  { key: 'ball.restitution', label: 'Dry restitution', unit: '', min: 0, max: 1, fallback: 0.9 },
  { key: 'ball.centreOfMass', label: 'Centre of mass', ...vector(3, 'm', 100), fallback: undefined, optional: true },
  { key: 'floor.youngsModulus', label: 'Floor’s Young’s modulus', unit: 'Pa', min: 100, max: 1e13, ...ofFloor },
  {
    key: 'floor.poissonRatio',
    label: 'Floor’s Poisson’s ratio',
    unit: '',
    min: 0,
    max: 0.49999,
    fallback: 0.3,
    ...ofFloor,
  },
  { key: 'gravity', label: 'Gravity', unit: 'm/s²', min: 0, max: 1e5, fallback: 9.807 },
  { key: 'release.gap', label: 'Gap at release', ...extent, kinds: ['fall'] },
  { key: 'release.offset', label: 'Offset from the axis', ...vector(2, 'm', 100) },
  { key: 'release.velocity', label: 'Velocity at release', ...vector(3, 'm/s', 100) },
  { key: 'release.spin', label: 'Spin at release', ...vector(3, 'rad/s', 1e4) },
  { key: 'centre', label: 'Height of the centre', ...extent, kinds: ['stationary', 'moving'] },
  { key: 'inflowSpeed', label: 'Peak inflow speed', unit: 'm/s', min: -100, max: 100, kinds: ['stationary'] },
  { key: 'amplitude', label: 'Amplitude', unit: 'm', min: -100, max: 100, kinds: ['moving'] },
  { key: 'period', label: 'Period', ...time, kinds: ['moving'] },
  { key: 'duration', label: 'Duration', ...time, kinds: ['moving'] },
];

export const LARGEST_CONSTANT = 1e100;

/** The numeric keys that a case has, its laws' constants among them; or those that every case of a kind has. */
export function parametersOf(of: Case | Case['kind']): Parameter[] {
  if (typeof of === 'string')
    return parameters.filter(({ kinds, optional }) => !optional && (kinds?.includes(of) ?? true));
  return [...parameters.filter(({ key }) => valueAt(of, key) !== undefined), ...constantsOf(of)];
}

export function constantsOf(setup: Case): Parameter[] {
  const limits = { unit: '', min: -LARGEST_CONSTANT, max: LARGEST_CONSTANT };
  return Object.keys(setup.laws?.constants ?? {}).map((name) => ({
    key: `laws.constants.${name}`,
    label: name,
    ...limits,
  }));
}

/** The keys whose values are words. */
export const textKeys: readonly { key: string; label: string }[] = [
  { key: 'tank.lid', label: 'Lid' },
  { key: 'laws.viscosity', label: 'Law of viscosity' },
  { key: 'laws.force', label: 'Further force' },
  { key: 'laws.contact', label: 'Law of contact' },
];

/** Undefined for a key that the case lacks. */
export function valueAt<Value = number | number[]>(setup: Case, key: string): Value {
  const member = (node: unknown, part: string): unknown =>
    Object.hasOwn(node ?? {}, part) ? (node as Record<string, unknown>)[part] : undefined;
  return key.split('.').reduce(member, setup) as Value;
}
