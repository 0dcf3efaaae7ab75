import type { FallCase } from '../../cases/case.js';
import { assign, editable, type Editable } from '../../cases/edit.js';
import { parametersOf, valueAt, type Parameter } from '../../cases/parameters.js';
import { speedScale } from '../../cases/scales.js';
import { quote } from '../../cases/validate.js';
import { suggestion } from '../../suggestion.js';
import { InputError } from '../../errors.js';

/** One number that a fit looks for. The search knows it as an x that is 0 at the first guess. */
export interface Unknown {
  /** As the results name it. */
  name: string;
  parameter: Parameter;
  component?: number;
  /** The records whose cases take it. */
  records: number[];
  limits: [number, number];
  valueOf(x: number): number;
}

export const ENTRY_SPEED = 'release.velocity';

/** The fluid is one for all records. Each has its own release, and its own ball and tank where those differ. */
export function unknownsOf(keys: readonly string[], setups: readonly FallCase[]): Unknown[] {
  const all = [...setups.keys()];
  const unknowns = keys.flatMap((name) => {
    const { key } = partOf(name, setups[0]).parameter;
    const differs = new Set(setups.map((setup) => String(valueAt(setup, key)))).size > 1;
    const isOwn = key.startsWith('release.') || (differs && /^(ball|tank)\./.test(key));
    return (isOwn ? all.map((record) => [record]) : [all]).map((records) => unknownOf(name, records, setups));
  });
  const twice = unknowns.find((one, index) => unknowns.slice(0, index).some((other) => isSame(one, other)));
  if (twice) throw new InputError(`vary names ${twice.parameter.key} twice.`);
  return unknowns;
}

export function unknownOf(name: string, records: number[], setups: readonly FallCase[]): Unknown {
  const setup = setups[records[0]];
  const { parameter, component } = partOf(name, setup);
  const given = [valueAt(setup, parameter.key)].flat()[component ?? 0];
  // But for a delay, a ball thrown up falls like one thrown down. So the sign stays, and rest is no first guess.
  const sinks = parameter.key === ENTRY_SPEED && component === 2 && given <= 0;
  const [min, max] = [parameter.min, sinks ? 0 : parameter.max];
  const { valueOf, xOf } = scaleOf(parameter, sinks && given === 0 ? -speedScale(setup) / 2 : given, setup);
  return {
    name: records.length < setups.length ? `${name}#${records[0] + 1}` : name,
    parameter,
    component,
    records,
    limits: [xOf(min), xOf(max)],
    valueOf: (x) => Math.min(Math.max(valueOf(x), min), max),
  };
}

export function isSame(a: Unknown, b: Unknown): boolean {
  return a.parameter.key === b.parameter.key && a.component === b.component && a.records[0] === b.records[0];
}

/** A vector's part is `release.offset[0]`, `release.offset.0` or `release.offsetX`; by default it is the vertical one. */
function partOf(name: string, setup: FallCase): { parameter: Parameter; component?: number } {
  const known = parametersOf(setup);
  const [, stem, index, axis] = /^(.*?)(?:[.[](\d)\]?|([XYZ]))?$/s.exec(name)!;
  const whole = known.find(({ key }) => key === name);
  const parameter = whole ?? known.find(({ key, length }) => key === stem && length);
  if (!parameter) {
    const keys = known.map(({ key }) => key);
    throw new InputError(`vary names ${quote(name)}, which is no number of the case: ${suggestion(name, keys)}`);
  }
  if (!parameter.length) return { parameter };
  const component = whole ? 2 : axis ? 'XYZ'.indexOf(axis) : Number(index);
  if (component < parameter.length) return { parameter, component };
  throw new InputError(`vary names ${quote(name)}: choose one part of it, as in ${parameter.key}[0].`);
}

/** A step of 1 in x changes the fall about as much as a factor of e in the viscosity does, or less. */
function scaleOf(
  { key, min }: Parameter,
  start: number,
  setup: FallCase,
): { valueOf(x: number): number; xOf(value: number): number } {
  const { ball, fluid } = setup;
  const excess = Math.min(ball.density - fluid.density, start);
  const steps: Partial<Record<string, number>> = {
    'ball.density': excess,
    'fluid.density': excess,
    'ball.restitution': 0.5,
    'ball.poissonRatio': 0.5,
    'release.offset': ball.radius,
    'release.velocity': speedScale(setup),
    'release.spin': speedScale(setup) / ball.radius,
  };
  const step = steps[key];
  if (step) return { valueOf: (x) => start + step * x, xOf: (value) => (value - start) / step };
  if (min > 0 || key === 'gravity')
    return { valueOf: (x) => start * Math.exp(x), xOf: (value) => Math.log(value / start) };
  // Like a logarithm, but for passing through zero.
  const knee = Math.abs(start) / 10 || (key === 'ball.roughness' ? 1e-4 * ball.radius : 1);
  const origin = Math.asinh(start / knee);
  return { valueOf: (x) => knee * Math.sinh(origin + x), xOf: (value) => Math.asinh(value / knee) - origin };
}

/** Seven digits are more than any fit finds, and keep a case readable. */
export function valuesAt(unknowns: readonly Unknown[], x: readonly number[]): number[] {
  return unknowns.map(({ valueOf }, at) => Number(valueOf(x[at]).toPrecision(7)));
}

/** Throws InputError where the values make no valid case. */
export function casesWith(
  setups: readonly FallCase[],
  unknowns: readonly Unknown[],
  values: readonly number[],
): Editable<FallCase>[] {
  return setups.map((setup, record) => {
    const changes: Record<string, number | number[]> = {};
    for (const [at, { parameter, component, records }] of unknowns.entries()) {
      if (!records.includes(record)) continue;
      const vector = (changes[parameter.key] ?? valueAt(setup, parameter.key)) as number[];
      changes[parameter.key] = component === undefined ? values[at] : vector.with(component, values[at]);
    }
    return editable(assign(setup, changes) as FallCase);
  });
}
