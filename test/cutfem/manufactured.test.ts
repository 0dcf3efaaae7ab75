import { describe, expect, it } from 'vitest';
import { cases } from 'plummet';
import { mostCutPoints } from '#src/fem/circle-rules.js';
import { Probe } from '#src/fem/probe.js';
import { triangleRule } from '#src/fem/quadrature.js';
import { norm } from '#src/linalg/vector.js';
import { FlowSolver } from '#src/methods/cutfem/flow-solver.js';
import { defaultSettings } from '#src/methods/cutfem/resolutions.js';
import { UnsteadyCutFlow } from '#src/methods/cutfem/unsteady.js';
import { drivenMotion } from '#src/physics/rigid-ball.js';
import { fluid, source } from '../ale/manufactured-flow.js';
import { bodyForce, errorDensities, errorNames, errorsFrom } from '../fem/support.js';

const setup = {
  ...cases.movingSphere,
  fluid,
  tank: { radius: 2.5, height: 5.6 },
  ball: { ...cases.movingSphere.ball, radius: 1 },
  centre: 2.8,
  amplitude: 0.3,
  period: 2,
};

/** From the stream function r² w (1 − s²)⁶/2, where s runs from 0 on the ball to 1 at 2.5 radii from its centre. */
function flowAround({ gap, velocity }, r, z) {
  const y = z - gap - 1;
  const distance = Math.sqrt(r * r + y * y);
  const s = Math.min(1, (distance - 1) / 1.5);
  const slope = (-4 * s * (1 - s * s) ** 5) / distance;
  const pressure = velocity * Math.cos(r) * Math.sin(z);
  return [-velocity * r * y * slope, velocity * ((1 - s * s) ** 6 + r * r * slope), pressure];
}

const uniform = (h) => ({
  ...defaultSettings(setup, 'standard'),
  ...{ innerSize: h, outerSize: h, innerHeight: setup.tank.height, newtonTolerance: 1e-6 },
});

/** L² errors over the fluid; that of the pressure up to a constant. */
function errorsOf({ equations: { inputs, domain, cells } }, exact) {
  const probeOn = (rule) =>
    new Probe({ ...cells, rule, mostPoints: mostCutPoints.volume }, errorDensities(exact), errorNames);
  const sums = probeOn(triangleRule(6)).integrals(inputs, domain.fluidCells);
  const rules = [...domain.cutCells.values()].map(({ volume }) => volume);
  probeOn({ ...cells.rule, physical: true }).integrals(inputs, [...domain.cutCells.keys()], sums, rules);
  return errorsFrom(sums);
}

describe('a manufactured flow around a ball that moves through the mesh', () => {
  const exact = (r, z, t) => flowAround(drivenMotion(setup, t), r, z);

  function follow(h, steps, end = 0.5) {
    let time = 0;
    const force = bodyForce((x) => source(x[0], x[1], time, true, exact));
    const simulation = new UnsteadyCutFlow(setup, { ...uniform(h), timeStep: end / steps }, end, force);
    for (let step = 1; step <= steps; step++) {
      time = (step * end) / steps;
      simulation.advance();
    }
    expect(simulation.sample().time).toBeCloseTo(end, 12);
    return { ...errorsOf(simulation.solver, (r, z) => exact(r, z, end)), force: simulation.sample().force };
  }

  it('converges with order 3 in the velocity and 2 in the pressure, when Δt² shrinks as h³', () => {
    const [coarse, fine] = [follow(0.3, 8), follow(0.15, 23)];
    expect(Math.log2(coarse.velocity / fine.velocity)).toBeGreaterThan(2.7);
    expect(Math.log2(coarse.pressure / fine.pressure)).toBeGreaterThan(1.9);
  });

  it('converges with order 2 in time', () => {
    // Not at a quarter period, where the leading term of the error vanishes.
    const [a, b, c] = [6, 12, 24].map((steps) => follow(0.3, steps, 0.25).force);
    expect(Math.abs(Math.log2((a - b) / (b - c)) - 2)).toBeLessThan(0.3);
  });
});

describe('as a cut shrinks to a sliver', () => {
  /** A steady flow, with one vertex just this far outside the ball. */
  function withSliver(thickness, overrides = {}) {
    const ball = { gap: 0, velocity: 1 };
    const exact = (r, z) => flowAround(ball, r, z);
    const force = bodyForce((x) => source(x[0], x[1], 0, false, exact));
    const solver = new FlowSolver(setup, { ...uniform(0.3), ...overrides }, force);
    const { mesh, ballEntry, prescribed } = solver.background;
    const vertex = mesh.r.findIndex((r, v) => r > 0.4 && mesh.z[v] > 3.5);
    ball.gap = mesh.z[vertex] - Math.sqrt((1 + thickness) ** 2 - mesh.r[vertex] ** 2) - 1;
    solver.state[ballEntry] = ball.velocity;
    const domain = solver.cut(ball.gap + 1, 0);
    const converged = solver.solve(domain);

    // Power iteration with the inverse; the matrix itself is bounded by the penalties. The pinned pressure's mode
    // is the same for every cut and would hide the rest, so this looks at the velocity.
    const active = domain.activeEntries().fill(0, solver.background.flowFields[2].offset);
    for (const entry of prescribed) active[entry] = 0;
    let vector = solver.state.map((_, i) => active[i] * Math.sin(i * i));
    for (let round = 0; round < 12; round++) {
      const size = norm(vector);
      solver.jacobian.lu.solve(
        vector.map((value) => value / size),
        vector,
      );
      vector = vector.map((value, i) => value * active[i]);
    }
    return { converged, inverseNorm: norm(vector), ...errorsOf(solver, exact) };
  }

  it('the error and the inverse stay bounded', () => {
    const [thick, ...slivers] = [0.1, 1e-3, 1e-6, 1e-9, 1e-12, 0].map((thickness) => withSliver(thickness));
    for (const sliver of slivers) {
      expect(sliver.converged).toBe(true);
      for (const key of ['velocity', 'pressure', 'inverseNorm']) expect(sliver[key] / thick[key]).toBeLessThan(2);
    }
  });

  it('which they owe to the ghost penalties', () => {
    const bare = withSliver(1e-4, { velocityPenalty: 1e-12, pressurePenalty: 1e-12 });
    expect(bare.inverseNorm).toBeGreaterThan(1e3 * withSliver(1e-4).inverseNorm);
  });
});
