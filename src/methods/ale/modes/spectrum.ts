import { modeOf } from '../../../fem/azimuth.js';
import type { ModalDomain } from './domain.js';

/** The flow counts within this many radii of the ball's centre. */
const REACH = 6;

/** Each mode's share of the kinetic energy near the ball, from the values at the nodes. */
export function spectrumOf(domain: ModalDomain, centre: number, radius: number): number[] {
  const { plane, terms, modes, inputs } = domain;
  const { nodes, cellNodes } = plane.mesh;
  const { size, nodes: places } = plane.element.velocity;
  const [r, z] = [inputs.coordinates, inputs.coordinates.subarray(nodes)];
  const energies = new Float64Array(modes + 1);
  // The trapezoidal rule, in which each node stands for the area between the midpoints to its neighbours.
  const step = (i: number, by: number): number => Math.max(0, Math.min(places.length - 1, i + by)) - i;
  for (let at = 0; at < cellNodes.length; at++) {
    const node = cellNodes[at];
    if (r[node] * r[node] + (z[node] - centre) * (z[node] - centre) > (REACH * radius) ** 2) continue;
    const [i, j] = [at % size, Math.floor(at / size) % size];
    const [west, east] = [cellNodes[at + step(i, -1)], cellNodes[at + step(i, 1)]];
    const [south, north] = [cellNodes[at + size * step(j, -1)], cellNodes[at + size * step(j, 1)]];
    const volume =
      r[node] * ((r[east] - r[west]) * (z[north] - z[south]) - (z[east] - z[west]) * (r[north] - r[south]));
    for (let entry = node; entry < 3 * nodes; entry += nodes) {
      for (let term = 0; term < terms; term++) {
        const value = inputs.unknown[entry * terms + term];
        energies[modeOf(term)] += (term ? 0.5 : 1) * volume * value * value;
      }
    }
  }
  const total = energies.reduce((sum, energy) => sum + energy);
  return Array.from(energies, (energy) => (total ? energy / total : 0));
}
