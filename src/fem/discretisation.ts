import type { Quadrature } from './quadrature.js';
import type { Field, Space } from './space.js';

/** Cells that share a reference cell, and the fields on them by the names that forms use. */
export interface Discretisation {
  /** The space of the coordinates. Two of them are (r, z) about an axis. */
  geometry: Space;
  /** The fields solved for, and the names of their test functions. A scalar has one component. */
  unknown: Record<string, { components: Field[]; test: string }>;
  /** Given fields. That called `uPast` gives `dt(u)` its meaning, `rate * u + uPast`; without it, `dt(u)` is zero. */
  known?: Record<string, Field[]>;
  rule: Quadrature;
  /** The size of the largest rule that a triangle will bring. */
  mostPoints?: number;
}

/** Nodal values: the coordinates axis after axis, all unknown fields in one vector, and each known one by its name. */
export interface Inputs {
  coordinates: Float64Array;
  unknown: Float64Array;
  [known: string]: Float64Array;
}

/** Named numbers of a form. They are read at each evaluation, so they may change without a new compilation. */
export type Parameters = Record<string, number>;

/** One scalar that is sampled at the quadrature points. */
export interface Channel extends Field {
  source: keyof Inputs;
}

/** The coordinates, the unknown fields, then the known ones. */
export function channelsOf({ geometry, unknown, known = {}, rule }: Discretisation): Channel[] {
  const from = (source: string, fields: Field[]): Channel[] => fields.map((field) => ({ ...field, source }));
  return [
    ...from('coordinates', componentsOn(geometry, rule.dimension)),
    ...Object.values(unknown).flatMap(({ components }) => from('unknown', components)),
    ...Object.entries(known).flatMap(([name, components]) => from(name, components)),
  ];
}

/** The components of a vector that has an array to itself. */
export function componentsOn(space: Space, count: number): Field[] {
  return Array.from({ length: count }, (_, i) => ({ space, offset: i * space.nodes }));
}
