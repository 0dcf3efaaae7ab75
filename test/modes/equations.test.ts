import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { harmonic, SWIRL } from '#src/fem/azimuth.js';
import { gradedLayout } from '#src/mesh/graded-layout.js';
import { elementOf } from '#src/methods/ale/elements.js';
import { ModalDomain } from '#src/methods/ale/modes/domain.js';
import { ModalEquations } from '#src/methods/ale/modes/equations.js';
import { slots } from '#src/physics/rigid-ball.js';

const [gap, rate, viscosity] = [2, 3, 0.3];
const unitBall = cases.rubber22.with({
  tank: { radius: 4, height: 6 },
  fluid: { density: 1, viscosity },
  ball: { radius: 1 },
  release: { gap },
});

/** The equations about a ball with that sideways position and velocity, at the start of a step. */
function posed(setup, degree, modes, [x, y] = [0, 0], drift = [0, 0]) {
  const features = { tank: setup.tank, radius: 1, gaps: [gap, gap], reynolds: 1, wake: {}, impact: false };
  const element = elementOf({ element: 'taylor-hood', degree });
  const domain = new ModalDomain(gradedLayout(features, 0.6), element, modes, { gap, offset: 0, scalars: 0 });
  const equations = new ModalEquations(domain, setup, { gradDiv: 0.1, damping: 0, precision: () => 'double' });
  const past = new Float64Array(domain.inputs.unknown.length);
  equations.begin({ time: 1, rate, past });
  equations.follow(Float64Array.of(...drift, 0, 0, 0, 0, x, y), gap, 0);
  return { domain, equations, past, state: domain.inputs.unknown };
}

/** Writes the terms of a Cartesian velocity and a pressure, given as `field(position, sway)`, at the nodes. */
function interpolate(domain, [x, y], field, out) {
  const { terms, fields, inputs, plane } = domain;
  const angles = Array.from({ length: 24 }, (_, i) => (Math.PI * i) / 12);
  const { basis, nodes, cellNodes } = plane.velocitySpace;
  const jets = new Float64Array(3 * basis.size);
  const sampled = (node, at, reference) => {
    basis.evaluate(reference, jets);
    const value = (values, offset) =>
      jets.subarray(0, basis.size).reduce((sum, phi, k) => sum + phi * values[offset + cellNodes[at + k]], 0);
    const [r, z, sway] = [value(inputs.coordinates, 0), value(inputs.coordinates, nodes), value(inputs.sway, 0)];
    return angles.map((angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const [u, v, w, p] = field([r * cos + sway * x, r * sin + sway * y, z], sway);
      return [u * cos + v * sin, w, v * cos - u * sin, p];
    });
  };
  for (const components of [[0, 1, 2], [3]]) {
    const { space } = fields[components[0]];
    const line = space.basis.line.nodes;
    space.cellNodes.forEach((node, at) => {
      const [cell, local] = [Math.floor(at / space.basis.size), at % space.basis.size];
      const ring = sampled(node, cell * basis.size, [line[local % line.length], line[Math.floor(local / line.length)]]);
      for (const k of components) {
        for (let term = 0; term < terms; term++) {
          const sum = ring.reduce((all, values, i) => all + values[k] * harmonic(term, angles[i], k === SWIRL)[0], 0);
          out[(fields[k].offset + node) * terms + term] = ((term ? 2 : 1) * sum) / angles.length;
        }
      }
    });
  }
}

test('a uniform strain in an off-centre tank dissipates 2μ D:D in each unit of volume', () => {
  const offset = [1.2, -0.9];
  const { domain, equations, state } = posed(unitBall, 5, 2, offset);
  interpolate(domain, offset, ([x, y, z]) => [x + 2 * y, 3 * z - y, x, 0], state);
  const volume = Math.PI * (4 ** 2 * 6 - 4 / 3);
  expect(equations.energies().dissipation / (viscosity * 18 * volume)).toBeCloseTo(1, 5);
});

test('a Beltrami flow, on a mesh that drifts off centre, is met ever better as modes and degree rise', () => {
  const [offset, drift, k] = [[0.8, -0.5], [0.4, 0.7], 0.5];
  // Arnold, Beltrami and Childress's exact solution, which decays at the rate νk².
  const flow = (position) => {
    const [x, y, z] = position.map((part) => k * part);
    const u = [Math.sin(z) + 0.6 * Math.cos(y), 0.8 * Math.sin(x) + Math.cos(z), 0.6 * Math.sin(y) + 0.8 * Math.cos(x)];
    return [...u, -(Math.hypot(...u) ** 2) / 2];
  };
  const pastOf = (position, sway) => {
    const [ahead, behind] = [1e-5, -1e-5].map((time) =>
      flow(position.map((part, i) => part + time * sway * (drift[i] ?? 0))),
    );
    return flow(position).map((u, i) => (ahead[i] - behind[i]) / 2e-5 - (viscosity * k * k + rate) * u);
  };
  const errors = [
    [3, 3],
    [4, 5],
    [6, 8],
  ].map(([degree, modes]) => {
    const { domain, equations, state, past } = posed(
      unitBall.with({ tank: { lid: 'wall' } }),
      degree,
      modes,
      offset,
      drift,
    );
    interpolate(domain, offset, flow, state);
    interpolate(domain, offset, pastOf, past);
    const [residual, correction] = [0, 1].map(() => new Float64Array(domain.flowSize + 6));
    equations.addResidual(residual);
    equations.constraints.clear(residual);
    equations.factor(new Array(6).fill(1e12));
    equations.solve(residual, correction);
    return correction.subarray(0, domain.fields[3].offset * domain.terms).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  });
  [0.03, 1.5e-3, 4e-6].forEach((limit, level) => expect(errors[level]).toBeLessThan(limit));
});

test.each([
  ['a slip lid', {}],
  [
    'a law and a free surface',
    {
      tank: { lid: 'surface' },
      fluid: { surfaceTension: 2 },
      laws: { viscosity: 'viscosity / (1 + shearRate^2)^0.2' },
    },
  ],
])('with %s, the blocks invert the differences of the residual about a symmetric flow', (_, change) => {
  const { domain, equations, state } = posed(unitBall.with(change), 3, 3);
  const { flowSize, terms, fields } = domain;
  const random = randomLcg(0.3);
  const mean = state.map((_, i) => (i % terms === 0 && i < fields[SWIRL].offset * terms ? random() - 0.5 : 0));
  const step = Float64Array.from({ length: flowSize + 6 }, () => random() - 0.5);
  const stiffness = [2, 2, 5, 3, 3, 7];
  equations.constraints.clear(step);
  const [ahead, behind] = [1e-6, -1e-6].map((size) => {
    const [moved, residual] = [step.map((value) => size * value), new Float64Array(step.length)];
    equations.constraints.impose(moved.subarray(flowSize), moved);
    state.set(mean.map((value, i) => value + (i < flowSize ? moved[i] : 0)));
    equations.addResidual(residual);
    residual.set(
      stiffness.map((slope, i) => slope * moved[flowSize + slots.velocity + i]),
      flowSize,
    );
    equations.constraints.collect(residual, residual.subarray(flowSize));
    return residual;
  });
  state.set(mean);
  equations.factor(stiffness);
  const found = new Float64Array(step.length);
  equations.solve(
    ahead.map((value, i) => (value - behind[i]) / 2e-6),
    found,
  );
  expect(found.reduce((most, value, i) => Math.max(most, Math.abs(value - step[i])), 0)).toBeLessThan(1e-5);
});
