import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { circleRules } from '#src/fem/circle-rules.js';
import { linearSpace, quadraticSpace } from '#src/fem/triangle-spaces.js';
import { gradedTriangles, vertexEstimate } from '#src/mesh/graded-triangles.js';
import { cases } from '#src/cases/catalogue.js';
import { netWeight, virtualMass } from '#src/cases/scales.js';
import { Integrator } from '#src/fem/integrator.js';
import { gauss, sideRule } from '#src/fem/quadrature.js';
import { localEntries, stackFields } from '#src/fem/space.js';
import { combine } from '#src/formulas/form.js';
import { FreeBall } from '#src/methods/cutfem/ball.js';
import { ghostPenalty, ghostWeights } from '#src/physics/ghost-penalty.js';
import { gradientStress, nitsche, symmetricStress } from '#src/physics/flow.js';
import { farthestDistance, nearestDistance } from '#src/mesh/circle-cut.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const check = (property, numRuns) => fc.assert(property, { seed: 4, numRuns });
const tank = { radius: 3, height: 5 };
const grading = { innerSize: 0.2, outerSize: 0.7, innerRadius: 1.1, innerHeight: 4 };
const mesh = gradedTriangles(tank, grading);

describe('the graded mesh', () => {
  it('fills any tank with well-shaped cells that meet edge to edge', () => {
    const property = fc.property(between(1.2, 9), between(2.5, 9), between(0.15, 0.5), (radius, height, innerSize) => {
      const cells = gradedTriangles({ radius, height }, { ...grading, innerSize });
      let [area, flattest] = [0, 1];
      for (let cell = 0; cell < cells.cells; cell++) {
        const { r, z, determinant } = cells.triangle(cell);
        const longest = Math.max(...[0, 1, 2].map((k) => Math.hypot(r[k] - r.at(k - 1), z[k] - z.at(k - 1))));
        // Above the fine region the columns stay narrow while their cells grow tall.
        if (Math.max(...z) < grading.innerHeight) flattest = Math.min(flattest, determinant / longest ** 2);
        else if (determinant <= 0) flattest = 0;
        area += determinant / 2;
      }
      expect(flattest).toBeGreaterThan(0.2 - 1e-12);
      expect(area).toBeCloseTo(radius * height, 9);
      expect(cells.r.length - cells.facets + cells.cells).toBe(1);
    });
    check(property, 25);
  });

  it('has about the estimated size', () => {
    expect(Math.abs(vertexEstimate(tank, grading) / mesh.r.length - 1)).toBeLessThan(0.25);
  });
});

describe('rules on the exact circle', () => {
  /** The ball's volume and surface, from what the rules leave out of the cells that it touches. */
  function measure(centre) {
    let [volume, surface, least] = [0, 0, Infinity];
    for (let cell = 0; cell < mesh.cells; cell++) {
      if (nearestDistance(mesh, cell, centre) >= 1) continue;
      const triangle = mesh.triangle(cell);
      volume += Math.PI * triangle.determinant * triangle.toPhysical(1 / 3, 1 / 3)[0];
      if (farthestDistance(mesh, cell, centre) <= 1) continue;
      const rules = circleRules(triangle, { centre, radius: 1 });
      const revolve = ({ points, weights }) =>
        weights.reduce(
          (sum, w, q) => sum + 2 * Math.PI * w * triangle.toPhysical(points[2 * q], points[2 * q + 1])[0],
          0,
        );
      volume -= revolve(rules.volume);
      surface += revolve(rules.surface);
      least = Math.min(least, ...rules.volume.weights, ...rules.surface.weights);
    }
    return { volume, surface, least };
  }

  it('measure the ball at any height, also where it passes through a vertex', () => {
    const throughVertex = fc
      .constantFrom(...[...mesh.r.keys()].filter((v) => mesh.r[v] < 1 && mesh.z[v] > 2 && mesh.z[v] < 3))
      .map((v) => mesh.z[v] - Math.sqrt(1 - mesh.r[v] ** 2));
    const property = fc.property(fc.oneof(between(1, 3), throughVertex), (centre) => {
      const { volume, surface, least } = measure(centre);
      expect(volume).toBeCloseTo((4 * Math.PI) / 3, 5);
      expect(surface).toBeCloseTo(4 * Math.PI, 9);
      expect(least).toBeGreaterThanOrEqual(0);
    });
    check(property, 60);
  });
});

it('the ghost penalty sees a kink, and no polynomial of the space', () => {
  const space = quadraticSpace(mesh);
  const facet = mesh.cellFacets.find((f, k) => k > 300 && mesh.facetCells[2 * f + 1] >= 0);
  const { nodes, values } = ghostPenalty(mesh, space, facet, ghostWeights.radial);
  const energy = (u) => values.reduce((sum, value, k) => sum + value * u[Math.floor(k / 9)] * u[k % 9], 0);
  expect(energy(nodes.map((n) => 1 + space.r[n] * space.z[n] - space.z[n] ** 2))).toBeCloseTo(0, 9);
  expect(energy(nodes.map((_, i) => Number(i === 8)))).toBeGreaterThan(0.1);
});

it.each([
  ['gradient', gradientStress],
  ['symmetric', symmetricStress],
])("Nitsche's terms with the %s stress are symmetric, and their matrix gives their residual", (_, stress) => {
  const space = quadraticSpace(mesh);
  const { fields, size } = stackFields([space, space, linearSpace(mesh), space, space]);
  const unknown = {
    u: { components: fields.slice(0, 2), test: 'v' },
    p: { components: [fields[2]], test: 'q' },
    uWall: { components: fields.slice(3), test: 'vWall' },
  };
  const edge = { geometry: linearSpace(mesh), unknown, rule: sideRule(gauss(3), 2) };
  const integrator = new Integrator(edge, combine(stress, nitsche), { viscosity: 0.7, penalty: 30 });
  const state = Float64Array.from({ length: size }, (_, i) => Math.sin(i));
  const inputs = { coordinates: Float64Array.from([...mesh.r, ...mesh.z]), unknown: state };
  const { entries, perCell: n } = localEntries(fields, [100]);
  const [matrix, residual] = [new Float64Array(n * n), new Float64Array(size)];
  integrator.linearise(inputs)(100, matrix);
  integrator.addResidual(inputs, [100], residual);
  expect(Math.max(...matrix)).toBeGreaterThan(1);
  entries.forEach((entry, i) => {
    const row = [...entries].map((other, j) => matrix[i * n + j] * state[other]);
    expect(row.reduce((sum, term) => sum + term)).toBeCloseTo(residual[entry], 10);
    entries.forEach((_, j) => expect(matrix[i * n + j]).toBeCloseTo(matrix[j * n + i], 10));
  });
});

it('an implicit step with the contact force ends above the floor, however far it would have gone', () => {
  const setup = cases.ptfe6;
  const ball = new FreeBall(setup, { contactDistance: 2e-4, contactStrength: 0.38 });
  const atRest = { time: 1, gap: 1, velocity: 0, force: netWeight(setup), contactForce: 0 };
  const property = fc.property(between(-1, 1e-3), between(-8, 3), (freeGap, exponent) => {
    const rate = 1 / Math.sqrt(10 ** exponent * virtualMass(setup));
    const { gap } = ball.predict({ time: 1, rate, past: new Float64Array(9).with(8, -rate * freeGap) }, atRest);
    const force = (0.38 * Math.max(2e-4 - gap, 0)) / gap;
    expect(gap).toBeGreaterThan(0);
    // The defect, over its derivative by the gap.
    expect((gap - 10 ** exponent * force - freeGap) / (1 + (10 ** exponent * 7.6e-5) / gap ** 2)).toBeCloseTo(0, 14);
  });
  check(property, 200);
});
