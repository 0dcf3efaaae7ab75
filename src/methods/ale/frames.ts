import type { FieldFrame } from '../frame.js';
import { flowSampler } from '../lagrange-frames.js';
import type { Domain } from './domain.js';

export function frameMaker(
  { mesh, element, fields, inputs }: Domain,
  radius: number,
): (time: number, gap: number) => FieldFrame {
  const sample = flowSampler(fields.slice(0, 3));
  const degree = (element.velocity.size - 1) / element.pieces;
  const connectivity = splitPatches(mesh.cellNodes, degree, element.pieces);
  return (time, gap) => ({
    time,
    ball: { centre: [0, gap + radius], radius, rigid: true },
    ...sample(inputs.coordinates, inputs.unknown),
    blocks: [{ region: 'fluid', shape: 'quadrilateral', degree, connectivity, marks: {} }],
  });
}

function splitPatches(patchNodes: Int32Array, degree: number, pieces: number): Int32Array {
  const width = degree * pieces + 1;
  const nodes: number[] = [];
  for (let patch = 0; patch < patchNodes.length; patch += width * width) {
    for (let piece = 0; piece < pieces * pieces; piece++) {
      const corner = patch + degree * (Math.floor(piece / pieces) * width + (piece % pieces));
      for (let j = 0; j <= degree; j++)
        for (let i = 0; i <= degree; i++) nodes.push(patchNodes[corner + j * width + i]);
    }
  }
  return Int32Array.from(nodes);
}
