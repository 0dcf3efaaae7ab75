import { equispaced } from '../../fem/basis.js';
import { resampler } from '../../fem/resample.js';
import { slots } from '../../physics/rigid-ball.js';
import type { FieldFrame, PointField } from '../frame.js';
import type { Domain } from './domain.js';
import { flowFields } from './residual.js';

/** Turns the domain's present fields into frames, whose nodes are equispaced. */
export function frameMaker(domain: Domain, radius: number): (time: number) => FieldFrame {
  const { velocity, pressure, inputs, ball } = domain;
  const degree = velocity.side - 1;
  const along = equispaced(degree);
  const references = along.flatMap((z) => along.flatMap((y) => along.map((x) => [x, y, z])));
  // The coordinates are laid out as the velocity is.
  const samplers = flowFields(velocity, pressure).map((field) => resampler(field, velocity, references));
  const connectivity = Int32Array.from(velocity.cellNodes);

  const sampled = (field: number, unit: string): PointField => {
    const values = new Float32Array(velocity.nodes);
    samplers[field](inputs.unknown, values);
    return { unit, values };
  };
  return (time) => {
    const [x, y, gap] = ball.subarray(slots.position);
    const centre = [x, y, gap + radius];
    const coordinates = inputs.coordinates.map((value, i) => value + centre[Math.floor(i / velocity.nodes)]);
    const points = new Float32Array(3 * velocity.nodes);
    for (let axis = 0; axis < 3; axis++) samplers[axis](coordinates, points, axis, 3);
    return {
      time,
      dimension: 3,
      ball: { centre, radius, rigid: true },
      points,
      pointData: {
        velocityX: sampled(0, 'm/s'),
        velocityY: sampled(1, 'm/s'),
        velocityZ: sampled(2, 'm/s'),
        pressure: sampled(3, 'Pa'),
      },
      blocks: [{ region: 'fluid', shape: 'hexahedron', degree, connectivity, marks: {} }],
    };
  };
}
