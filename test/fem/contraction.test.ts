import { lagrangeLine, tensorBasis } from '#src/fem/basis.js';
import { Integrator } from '#src/fem/integrator.js';
import { Probe } from '#src/fem/probe.js';
import { form } from '#src/formulas/form.js';
import { gauss, lobattoPoints, tensorRule } from '#src/fem/quadrature.js';
import { localEntries, stackFields } from '#src/fem/space.js';
import { describe, expect, test } from 'vitest';
import { relativeError, seededRandom } from '../linalg/problems.js';

/** Separate, sheared cells with a linear form that couples every jet entry of a field and a gradient-free one. */
function setUp(dimension: number, degree: number, points: number, cellCount: number) {
  const random = seededRandom(degree);
  const spaceOf = (order: number) => {
    const basis = tensorBasis(lagrangeLine(lobattoPoints(order)), dimension);
    return { basis, nodes: cellCount * basis.size, cellNodes: Int32Array.from(Array(cellCount * basis.size).keys()) };
  };
  const [space, lower] = [spaceOf(degree), spaceOf(degree - 1)];
  const { fields, size } = stackFields([space, lower]);
  const line = lobattoPoints(degree);
  const reference = (node: number, axis: number) => line[Math.floor(node / line.length ** axis) % line.length];
  const coordinates = Float64Array.from({ length: dimension * space.nodes }, (_, i) => {
    const [axis, node] = [Math.floor(i / space.nodes), i % space.nodes];
    return (axis + 2) * reference(node, axis) + (axis > 0 ? 0.5 * reference(node, 0) : 0);
  });
  const slopes = dimension === 2 ? form`[0.3, -0.7]` : form`[0.3, -0.7, 0.4]`;
  const coupled = form`
    c = ${slopes} + x
    (a + dot(c, grad(a)) + 2 * b) * (f - 0.5 * dot(x, grad(f))) + dot(grad(a), grad(f)) + (a - dot(c, grad(a)) + b) * g`;
  const rule = tensorRule(gauss(points), dimension);
  const unknown = { a: { components: [fields[0]], test: 'f' }, b: { components: [fields[1]], test: 'g' } };
  const discretisation = { geometry: space, unknown, rule };
  const integrator = new Integrator(discretisation, coupled);
  const inputs = { coordinates, unknown: Float64Array.from({ length: size }, random) };
  const cells = [...Array(cellCount).keys()];
  const residual = () => {
    const out = new Float64Array(size);
    integrator.addResidual(inputs, cells, out);
    return out;
  };
  return { integrator, inputs, cells, discretisation, fields, rule, residual };
}

describe.each([
  [2, 2, 3, 61],
  [2, 3, 2, 35],
  [2, 5, 7, 11],
  [2, 10, 12, 5],
  [3, 2, 3, 19],
  [3, 3, 5, 6],
])('in %i dimensions, at degree %i with %i points along a side, on %i cells', (...sizes) => {
  test('sum factorisation gives the residual of the plain sum over points', () => {
    const { inputs, cells, fields, rule, residual } = setUp(...sizes);
    const [dimension] = sizes;
    const expected = new Float64Array(inputs.unknown.length);
    const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
    rule.weights.forEach((weight, q) => {
      const at = rule.points.subarray(q * dimension, (q + 1) * dimension);
      const x = [...at].map((value, axis) => (axis + 2) * value + (axis > 0 ? 0.5 * at[0] : 0));
      const measure = weight * (dimension === 2 ? 12 * Math.PI * x[0] : 24);
      const c = x.map((value, axis) => value + [0.3, -0.7, 0.4][axis]);
      // Each function as its value, then its physical gradient.
      const [first, second] = fields.map(({ space: { basis } }) => {
        const jets = new Float64Array((dimension + 1) * basis.size);
        basis.evaluate(at, jets);
        return [...Array(basis.size).keys()].map((i) => {
          const [along, ...across] = x.map((_, axis) => jets[(axis + 1) * basis.size + i] / (axis + 2));
          return [jets[i], along - across.reduce((sum, slope) => sum + slope / 4, 0), ...across];
        });
      });
      for (const cell of cells) {
        const [ofA, ofB] = [cell * first.length, fields[1].offset + cell * second.length];
        const jetOf = (functions, start) =>
          functions[0].map((_, k) => functions.reduce((sum, jet, i) => sum + jet[k] * inputs.unknown[start + i], 0));
        const [[a, ...gradA], [b]] = [jetOf(first, ofA), jetOf(second, ofB)];
        first.forEach(([f, ...gradF], i) => {
          expected[ofA + i] += measure * ((a + dot(c, gradA) + 2 * b) * (f - 0.5 * dot(x, gradF)) + dot(gradA, gradF));
        });
        second.forEach(([g], i) => (expected[ofB + i] += measure * (a - dot(c, gradA) + b) * g));
      }
    });
    expect(relativeError(residual(), expected)).toBeLessThan(1e-12);
  });

  test('the local matrices of a linear form give its residual', () => {
    const { integrator, inputs, cells, fields, residual } = setUp(...sizes);
    const { entries, perCell: n } = localEntries(fields, cells);
    const [matrix, product] = [new Float64Array(n * n), new Float64Array(inputs.unknown.length)];
    const matrixOf = integrator.linearise(inputs);
    for (const cell of cells) {
      matrixOf(cell, matrix);
      const entry = (local: number) => entries[cell * n + local];
      matrix.forEach((value, k) => (product[entry(Math.floor(k / n))] += value * inputs.unknown[entry(k % n)]));
    }
    expect(relativeError(product, residual())).toBeLessThan(1e-12);
  });

  test('volumes and gradients are physical', () => {
    const { discretisation, inputs, cells } = setUp(...sizes);
    const [dimension] = sizes;
    inputs.unknown.set(inputs.coordinates.subarray((-inputs.coordinates.length / dimension) | 0));
    // About the axis, a cell 2 wide and 3 high is a cylinder.
    const volume = cells.length * (dimension === 2 ? 12 * Math.PI : 24);
    const densities = form`
      upward = grad(a).z
      whole = dot(grad(a), grad(a))`;
    const integrals = new Probe(discretisation, densities, ['upward', 'whole']).integrals(inputs, cells);
    expect(integrals).toEqual({ upward: expect.closeTo(volume, 9), whole: expect.closeTo(volume, 9) });
  });
});
