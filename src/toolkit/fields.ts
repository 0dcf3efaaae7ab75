import { InputError } from '../errors.js';
import { componentsOn, type Discretisation, type Inputs, type Parameters } from '../fem/discretisation.js';
import { gauss, tensorRule } from '../fem/quadrature.js';
import { stackFields, type Field } from '../fem/space.js';
import { suggestion } from '../suggestion.js';
import type { Mesh, Space } from './mesh.js';

/** A function in a space. */
export interface Values {
  space: Space;
  /** Component after component. */
  values: Float64Array;
}

/** The named fields of a problem, laid out for the integrator. */
export class Fields {
  readonly mesh: Mesh;
  readonly discretisation: Discretisation;
  readonly inputs: Inputs;
  /** The scalars of the unknown vector. */
  readonly stacked: Field[];

  constructor(
    readonly unknown: Record<string, Space>,
    readonly known: Record<string, Values>,
    readonly parameters: Parameters,
  ) {
    const solved = Object.values(unknown ?? {});
    const spaces = [...solved, ...Object.values(known).map((field) => field?.space)];
    if (solved.length === 0 || spaces.some((space) => !space?.mesh || space.mesh !== spaces[0].mesh))
      throw new InputError('A problem needs at least one unknown, as space(…) gives, and all its fields on one mesh.');
    const names = [
      ...Object.keys(unknown),
      ...solved.map(({ test }) => test),
      ...Object.keys(known),
      ...Object.keys(parameters),
    ];
    const clash = names.find((name, i) => names.indexOf(name) < i || /^(r|z|x|n|I|coordinates|unknown)$/.test(name));
    if (clash) throw new InputError(`The name ${clash} is taken, or used twice: choose another.`);

    const { geometry, coordinates } = (this.mesh = spaces[0].mesh);
    const { fields, size } = stackFields(solved.flatMap((space) => new Array<Space>(space.components).fill(space)));
    const left = [...(this.stacked = fields)];
    this.discretisation = {
      geometry,
      unknown: mapValues(unknown, ({ components, test }) => ({ components: left.splice(0, components), test })),
      known: mapValues(known, ({ space }) => componentsOn(space, space.components)),
      rule: tensorRule(gauss(Math.max(...spaces.map(({ degree }) => degree)) + 2), 2),
    };
    this.inputs = { ...mapValues(known, ({ values }) => values), coordinates, unknown: new Float64Array(size) };
  }

  /** The scalars of an unknown, `u`, or one of them, `u.z`. */
  componentsOf(name: string): Field[] {
    const choices = Object.entries(this.discretisation.unknown).flatMap(
      ([field, { components }]): [string, Field[]][] => [
        [field, components],
        ...(components.length > 1
          ? components.map((part, i): [string, Field[]] => [`${field}.${'rz'[i]}`, [part]])
          : []),
      ],
    );
    const found = choices.find(([choice]) => choice === name);
    if (found) return found[1];
    throw new InputError(
      `Unknown field ${name}: ${suggestion(
        name,
        choices.map(([choice]) => choice),
      )}`,
    );
  }

  /** A view of an unknown's present values. */
  valuesOf(name: string): Values {
    const [{ offset }, space] = [this.componentsOf(name)[0], this.unknown[name]];
    return { space, values: this.inputs.unknown.subarray(offset, offset + space.components * space.nodes) };
  }
}

export function mapValues<From, To>(
  record: Record<string, From>,
  f: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, f(value, key)]));
}
