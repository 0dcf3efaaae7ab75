import { cases } from '#src/cases/catalogue.js';
import { Probe } from '#src/fem/probe.js';
import { Unknowns } from '#src/fem/unknowns.js';
import { gradedLayout } from '#src/mesh/graded-layout.js';
import { Domain } from '#src/methods/ale/domain.js';
import { elementOf } from '#src/methods/ale/elements.js';
import { FlowEquations } from '#src/methods/ale/flow-equations.js';
import { slots } from '#src/methods/ale/motion.js';
import { bodyForce, errorDensities, errorNames, errorsFrom } from '../fem/support';

export const fluid = { density: 1.3, viscosity: 0.7 };

/** u_r, u_z and p, from the stream function r² exp(−r²/4) sin(z + sin 2t). */
export function exact(r, z, t) {
  const [decay, phase] = [Math.exp((-r * r) / 4), z + Math.sin(2 * t)];
  return [-r * decay * Math.cos(phase), (2 - (r * r) / 2) * decay * Math.sin(phase), Math.cos(r) * Math.sin(z + t)];
}

/** The strong form in cylinder coordinates, by fourth-order differences, so it shares nothing with the weak form. */
export function source(r, z, t, unsteady, flow = exact) {
  const h = 5e-3;
  const along = (shift) =>
    [-2, -1, 0, 1, 2].map((k) => flow(r + k * h * shift[0], z + k * h * shift[1], t + k * h * shift[2]));
  const [byR, byZ, byT] = [along([1, 0, 0]), along([0, 1, 0]), along([0, 0, 1])];
  const first = (f, i) => (f[0][i] - 8 * f[1][i] + 8 * f[3][i] - f[4][i]) / (12 * h);
  const second = (f, i) => (-f[0][i] + 16 * f[1][i] - 30 * f[2][i] + 16 * f[3][i] - f[4][i]) / (12 * h * h);
  const u = byR[2];
  return [0, 1].map((i) => {
    const acceleration = (unsteady ? first(byT, i) : 0) + u[0] * first(byR, i) + u[1] * first(byZ, i);
    const laplacian = second(byR, i) + first(byR, i) / r + second(byZ, i) - (i === 0 ? u[0] / r ** 2 : 0);
    return fluid.density * acceleration - fluid.viscosity * laplacian + first(i === 0 ? byR : byZ, 2);
  });
}

const carreauLaws = {
  viscosity: 'viscosity * (1 + (lambda * shearRate)^2)^((n - 1) / 2)',
  constants: { lambda: 0.8, n: 0.5 },
};

/** The same for a steady Carreau fluid, by differences of its stress. */
function carreauSource(r, z) {
  const h = 2e-3;
  const slopes = (f, r, z) =>
    [(k) => f(r + k * h, z), (k) => f(r, z + k * h)].map((along) => {
      const [a, b, c, d] = [-2, -1, 1, 2].map(along);
      return a.map((_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * h));
    });
  const flow = (r, z) => exact(r, z, 0);
  // The components rr, zz, θθ and rz of the viscous stress.
  const stress = (r, z) => {
    const [byR, byZ] = slopes(flow, r, z);
    const strain = [byR[0], byZ[1], -byR[0] - byZ[1], (byZ[0] + byR[1]) / 2];
    const squaredRate = 2 * (strain[0] ** 2 + strain[1] ** 2 + strain[2] ** 2 + 2 * strain[3] ** 2);
    return strain.map((value) => 2 * fluid.viscosity * (1 + 0.64 * squaredRate) ** -0.25 * value);
  };
  const [u, [byR, byZ], tau, [tauByR, tauByZ]] = [flow(r, z), slopes(flow, r, z), stress(r, z), slopes(stress, r, z)];
  const friction = [tauByR[0] + tauByZ[3] + (tau[0] - tau[2]) / r, tauByR[3] + tauByZ[1] + tau[3] / r];
  return [0, 1].map((i) => fluid.density * (u[0] * byR[i] + u[1] * byZ[i]) - friction[i] + [byR, byZ][i][2]);
}

/** The flow equations around a unit ball, with the exact velocity on every boundary. */
export function manufactured({ element = 'taylor-hood', degree, refinement, unsteady = false, carreau = false }) {
  const features = { tank: { radius: 3, height: 7 }, radius: 1, gaps: [2, 3], reynolds: 0.01, wake: {} };
  const domain = new Domain(gradedLayout(features, refinement), elementOf({ element, degree }), 2.5, slots.end);
  const { inputs, mesh, cells, flowSize } = domain;
  const walls = ['ball', 'floor', 'wall', 'lid'];
  const boundary = [...domain.entries('r', ...walls, 'axis'), ...domain.entries('z', ...walls)];
  const scalars = Array.from({ length: slots.end }, (_, slot) => flowSize + slot);
  const unknowns = new Unknowns(inputs.unknown.length, [...boundary, domain.cornerPressure, ...scalars]);
  const clock = { time: 0 };
  const force = bodyForce(([r, z]) => (carreau ? carreauSource(r, z) : source(r, z, clock.time, unsteady)));
  const setup = { ...cases.movingSphere, fluid, laws: carreau ? carreauLaws : undefined };
  const equations = new FlowEquations(domain, setup, unknowns, { precision: 'double', source: force });

  const impose = (entries) => {
    for (const entry of entries) {
      const node = entry % mesh.nodes;
      const values = exact(inputs.coordinates[node], inputs.coordinates[mesh.nodes + node], clock.time);
      inputs.unknown[entry] = values[Math.floor(entry / mesh.nodes)];
    }
  };
  const densities = errorDensities((r, z) => exact(r, z, clock.time));
  const errors = () => errorsFrom(new Probe(domain.discretisation, densities, errorNames).integrals(inputs, cells));
  return {
    domain,
    unknowns,
    equations,
    clock,
    errors,
    imposeBoundary: () => impose(boundary),
    imposeEverywhere: () => impose(Array(2 * mesh.nodes).keys()),
  };
}
