import { FLUID, SOLID } from '../../mesh/patch-fit.js';
import { differenceWeights } from '../../stepping/backward-differences.js';
import type { Slab } from './equations.js';
import { FluidMap } from './fluid-map.js';
import type { FsiSettings } from './settings.js';
import type { State } from './state.js';

/** The far step, halved until the ball covers no more than its share of the gap. Few sizes mean few factorisations. */
export function stepLength({ mesh, totals }: State, settings: FsiSettings, mass: number): number {
  const { timeStep, contactStep, travel, relaxation } = settings;
  // Counting the stored energy keeps the step short through the turning point of an impact.
  const speed = Math.sqrt((2 * (totals.kineticEnergy + totals.elasticEnergy)) / mass);
  const reach = Math.max(travel * (mesh.gap - relaxation), (totals.peakSpeed * contactStep) / 4);
  const longest = Math.min(timeStep, 2 * totals.step || timeStep);
  const wanted = speed * longest > reach ? reach / speed : longest;
  const halvings = Math.ceil(Math.log2(timeStep / wanted) - 1e-9);
  return Math.min(longest, Math.max(contactStep, timeStep / 2 ** halvings));
}

/** The solution a step ahead, on the line through the last two. */
export function predict({ solution, earlier, totals }: State, step: number): Float64Array {
  const ratio = totals.step > 0 ? step / totals.step : 0;
  const guess = solution.slice();
  for (let i = 0; i < earlier.length; i++) guess[i] += ratio * (solution[i] - earlier[i]);
  return guess;
}

/** Backward differences along the map, which in the solid follows the material and so carries its convection. */
export function slabOf(state: State, step: number, { timeOrder, relaxation }: FsiSettings, radius: number): Slab {
  const { mesh, solution, earlier, displacement, increment, totals } = state;
  const { points, sideOfPoint } = mesh;
  // Times count from now, so that equal steps have equal rates to the bit and share their factors.
  const times = timeOrder === 2 && totals.step > 0 ? [0, -totals.step] : [0];
  const [rate, ofLast, ofEarlier = 0] = differenceWeights(step, times);
  const past = new Float64Array(2 * points);
  for (let i = 0; i < past.length; i++) past[i] = ofLast * solution[i] + ofEarlier * earlier[i];
  // The displacement obeys the same differences, and this share of its last increment carries over.
  const memory = ofEarlier / rate;

  const map = new FluidMap(mesh, state.centre, radius);
  const velocity = totals.velocity + step * totals.acceleration;
  const motion = new Float64Array(2 * points);
  for (let point = 0; point < mesh.usedPoints; point++) {
    if (sideOfPoint[point] === FLUID) motion[points + point] = velocity * map.share(mesh.r[point], mesh.z[point]);
    if (sideOfPoint[point] !== SOLID) continue;
    for (let i = point; i < motion.length; i += points) motion[i] = displacement[i] + memory * increment[i];
  }
  for (const [node, twin] of mesh.twins) {
    // Memory alone must not carry a point through the floor: holding it would take an upward velocity, and do work.
    motion[points + twin] = Math.max(motion[points + twin], displacement[points + twin] + relaxation - mesh.z[twin]);
    // On the interface the fluid's map is the solid's.
    motion[node] = solution[twin];
    motion[points + node] = solution[points + twin] + step * totals.acceleration;
  }
  return { mesh, rate, past, motion, settledRate: (times.length > 1 ? 1.5 : 1) / step };
}
