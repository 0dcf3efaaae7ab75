import { slots } from '../../physics/rigid-ball.js';
import type { FieldFrame } from '../frame.js';
import { flowSampler } from '../lagrange-frames.js';
import type { Domain } from './domain.js';
import { flowFields } from './residual.js';

export function frameMaker({ velocity, pressure, inputs, ball }: Domain, radius: number): (time: number) => FieldFrame {
  const sample = flowSampler(flowFields(velocity, pressure));
  const connectivity = Int32Array.from(velocity.cellNodes);
  return (time) => {
    const centre = [ball[slots.position], ball[slots.position + 1], ball[slots.height] + radius];
    const coordinates = inputs.coordinates.map((value, i) => value + centre[Math.floor(i / velocity.nodes)]);
    return {
      time,
      ball: { centre, radius, rigid: true },
      ...sample(coordinates, inputs.unknown),
      blocks: [{ region: 'fluid', shape: 'hexahedron', degree: velocity.side - 1, connectivity, marks: {} }],
    };
  };
}
