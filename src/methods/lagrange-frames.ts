import { equispaced } from '../fem/basis.js';
import { resampler } from '../fem/resample.js';
import type { Field } from '../fem/space.js';
import type { FieldFrame } from './frame.js';

type FlowFrame = Pick<FieldFrame, 'dimension' | 'points' | 'pointData'>;

/** Takes the velocity's components and the pressure, on squares or cubes, to equispaced nodes numbered as the velocity's. */
export function flowSampler(fields: Field[]): (coordinates: Float64Array, state: Float64Array) => FlowFrame {
  const { space } = fields[0];
  const dimension = space.basis.dimension as 2 | 3;
  const along = equispaced(Math.round(space.basis.size ** (1 / dimension)) - 1);
  const square = along.flatMap((second) => along.map((first) => [first, second]));
  const references = dimension === 2 ? square : along.flatMap((third) => square.map((point) => [...point, third]));
  const samplers = fields.map((field) => resampler(field, space, references));
  const names = [...(dimension === 2 ? 'RZ' : 'XYZ')].map((axis) => `velocity${axis}`);
  return (coordinates, state) => {
    // The coordinates are laid out as the velocity is.
    const points = new Float32Array(dimension * space.nodes);
    names.forEach((_, axis) => samplers[axis](coordinates, points, axis, dimension));
    const entries = [...names, 'pressure'].map((name, i) => {
      const values = new Float32Array(space.nodes);
      samplers[i](state, values);
      return [name, { unit: i < dimension ? 'm/s' : 'Pa', values }];
    });
    return { dimension, points, pointData: Object.fromEntries(entries) };
  };
}
