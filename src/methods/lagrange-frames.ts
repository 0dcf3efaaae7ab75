import { resampler } from '../fem/resample.js';
import type { Field } from '../fem/space.js';
import type { FieldFrame } from './frame.js';

type FlowFrame = Pick<FieldFrame, 'dimension' | 'points' | 'pointData'>;

/** Takes the velocity's components and the pressure, on squares or cubes, to equispaced nodes numbered as the velocity's. */
export function flowSampler(fields: Field[]): (coordinates: Float64Array, state: Float64Array) => FlowFrame {
  const { space } = fields[0];
  const dimension = space.basis.dimension as 2 | 3;
  const degree = Math.round(space.basis.size ** (1 / dimension)) - 1;
  const names = [...[...(dimension === 2 ? 'RZ' : 'XYZ')].map((axis) => `velocity${axis}`), 'pressure'];
  // The coordinates are laid out as the velocity is. A run that keeps no fields makes none of these.
  let samplers: ReturnType<typeof resampler>[] | undefined;
  return (coordinates, state) => {
    samplers ??= [fields.slice(0, dimension), ...fields.map((field) => [field])].map((own) =>
      resampler(own, space, degree),
    );
    const [ofPoints, ...ofFields] = samplers;
    const entries = names.map((name, i) => [name, { unit: i < dimension ? 'm/s' : 'Pa', values: ofFields[i](state) }]);
    return { dimension, points: ofPoints(coordinates), pointData: Object.fromEntries(entries) };
  };
}
