import { harmonic, SWIRL } from '../../../fem/azimuth.js';
import { resampler } from '../../../fem/resample.js';
import type { FieldFrame } from '../../frame.js';
import type { ModalDomain } from './domain.js';

/** Turns the present fields into frames of hexahedra, whose nodes are equispaced. Those on the axis are wedges. */
export function frameMaker(domain: ModalDomain, radius: number): (time: number, centre: number[]) => FieldFrame {
  const { plane, terms, modes, inputs } = domain;
  const { mesh } = plane;
  const degree = plane.element.velocity.size - 1;
  const samplers = domain.fields.map((field) => resampler([field], mesh, degree));
  // Clockwise, since r, z and θ are left-handed.
  const count = degree * Math.max(4, Math.ceil((4 * modes) / degree));
  const angles = Array.from({ length: count }, (_, i) => (-2 * Math.PI * i) / count);
  const [plain, swirling] = [false, true].map((isSwirl) =>
    angles.map((angle) => Float64Array.from({ length: terms }, (_, term) => harmonic(term, angle, isSwirl)[0])),
  );
  const { firstPoints, connectivity } = revolve(domain, degree, count);
  const total = firstPoints[mesh.nodes];

  return (time, centre) => {
    const [r, z, sway] = [samplers[0](inputs.coordinates), samplers[1](inputs.coordinates), samplers[0](inputs.sway)];
    const flow = new Float64Array(domain.entries);
    const byTerm = Array.from({ length: terms }, (_, term) => {
      domain.extract(term, flow);
      return samplers.map((sample) => sample(flow));
    });
    const sum = (field: number, node: number, angle: number): number => {
      const factors = (field === SWIRL ? swirling : plain)[angle];
      let value = 0;
      for (let term = 0; term < terms; term++) value += factors[term] * byTerm[term][field][node];
      return value;
    };

    const points = new Float32Array(3 * total);
    const [velocityX, velocityY, velocityZ, pressure] = samplers.map(() => new Float32Array(total));
    for (let node = 0; node < mesh.nodes; node++) {
      for (let angle = 0, point = firstPoints[node]; point < firstPoints[node + 1]; angle++, point++) {
        const [cosine, sine] = [plain[angle][1], plain[angle][2]];
        const [radial, swirl] = [sum(0, node, angle), sum(SWIRL, node, angle)];
        points[3 * point] = r[node] * cosine + sway[node] * centre[0];
        points[3 * point + 1] = r[node] * sine + sway[node] * centre[1];
        points[3 * point + 2] = z[node];
        velocityX[point] = radial * cosine - swirl * sine;
        velocityY[point] = radial * sine + swirl * cosine;
        velocityZ[point] = sum(1, node, angle);
        pressure[point] = sum(3, node, angle);
      }
    }
    return {
      time,
      dimension: 3,
      ball: { centre, radius, rigid: true },
      points,
      pointData: {
        velocityX: { unit: 'm/s', values: velocityX },
        velocityY: { unit: 'm/s', values: velocityY },
        velocityZ: { unit: 'm/s', values: velocityZ },
        pressure: { unit: 'Pa', values: pressure },
      },
      blocks: [{ region: 'fluid', shape: 'hexahedron', degree, connectivity, marks: {} }],
    };
  };
}

/** Each node of the half-plane becomes `count` points in a row, or one if it is on the axis. */
function revolve(
  { plane }: ModalDomain,
  degree: number,
  count: number,
): Record<'firstPoints' | 'connectivity', Int32Array> {
  const { nodes, cellNodes, boundaries } = plane.mesh;
  const [onAxis, size] = [new Set(boundaries.axis), (degree + 1) ** 2];
  const firstPoints = new Int32Array(nodes + 1);
  for (let node = 0; node < nodes; node++) firstPoints[node + 1] = firstPoints[node] + (onAxis.has(node) ? 1 : count);
  const connectivity = new Int32Array((cellNodes.length * (degree + 1) * count) / degree);
  for (let first = 0, next = 0; first < cellNodes.length; first += size) {
    for (let sector = 0; sector < count; sector += degree) {
      for (let angle = sector; angle <= sector + degree; angle++) {
        for (const node of cellNodes.subarray(first, first + size))
          connectivity[next++] = firstPoints[node] + (onAxis.has(node) ? 0 : angle % count);
      }
    }
  }
  return { firstPoints, connectivity };
}
