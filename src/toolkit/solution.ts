import type { Tank } from '../cases/case.js';
import { componentsOn } from '../fem/discretisation.js';
import { Probe } from '../fem/probe.js';
import { resampler } from '../fem/resample.js';
import type { Space } from '../fem/space.js';
import { form, type Form } from '../formulas/form.js';
import type { FieldFrame, PointField } from '../methods/frame.js';
import { mapValues, type Fields, type Values } from './fields.js';
import { scalarSpace } from './mesh.js';
import { nodesOn, regionsOf } from './region.js';

/** The solution of a problem. `view.flow` and `view.mesh` draw it. */
export class Solution {
  /** The unknowns by name, to be `known` in another problem. */
  readonly fields: Record<string, Values>;
  readonly #all: Fields;
  readonly #residual: Float64Array;

  constructor(
    all: Fields,
    residual: Float64Array,
    readonly dof: number,
  ) {
    [this.#all, this.#residual] = [all, residual];
    this.fields = mapValues(all.unknown, (_, name) => all.valuesOf(name));
  }

  /** The integral of a scalar over the volume, or over a boundary. */
  integral(density: Form, boundary?: string): number {
    const { mesh, discretisation, inputs, parameters } = this.#all;
    const parts = regionsOf(mesh, discretisation, boundary).map(
      (region) =>
        new Probe(region.discretisation, form`total = ${density}`, ['total'], parameters).integrals(
          inputs,
          region.cells,
        ).total,
    );
    return parts.reduce((sum, part) => sum + part, 0);
  }

  /** What a boundary takes from the inside by holding a scalar or component fixed: a force for `u.z`, or a flow of heat. */
  reaction(name: string, boundary: string): number {
    const { space, offset } = this.#all.componentsOf(name).at(-1)!;
    const nodes = nodesOn(space as Values['space'], boundary).keys();
    return -[...nodes].reduce((sum, node) => sum + this.#residual[offset + node], 0);
  }

  get tank(): Tank {
    return this.#all.mesh.tank;
  }

  /** The first vector is drawn as the velocity, `p` as the pressure, and other fields under their own names. */
  get frames(): FieldFrame[] {
    const { mesh, known } = this.#all;
    const fields = Object.entries({ ...this.fields, ...known });
    const degree = Math.max(2, ...fields.map(([, { space }]) => space.degree));
    const target = scalarSpace(mesh.cells, degree);
    const sampled = (space: Space, values: Float64Array, component: number, unit = ''): PointField => ({
      unit,
      values: resampler([{ space, offset: component * space.nodes }], target, degree)(values),
    });
    const none = { unit: '', values: new Float32Array(target.nodes) };
    const pointData: Record<string, PointField> = { velocityR: none, velocityZ: none, pressure: none };
    for (const [name, { space, values }] of fields) {
      const stem = pointData.velocityR === none ? 'velocity' : name;
      if (space.components === 1)
        pointData[name === 'p' ? 'pressure' : name] = sampled(space, values, 0, name === 'p' ? 'Pa' : '');
      else [0, 1].forEach((i) => (pointData[stem + 'RZ'[i]] = sampled(space, values, i, stem === name ? '' : 'm/s')));
    }
    const { radius, centre } = mesh.ball ?? { radius: 0, centre: 0 };
    return [
      {
        time: 0,
        dimension: 2,
        ball: { centre: [0, centre], radius, rigid: true },
        points: resampler(componentsOn(mesh.geometry, 2), target, degree)(mesh.coordinates),
        pointData,
        blocks: [{ region: 'fluid', shape: 'quadrilateral', degree, connectivity: target.cellNodes, marks: {} }],
      },
    ];
  }
}
