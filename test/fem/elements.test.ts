import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lagrangeLine, piecewiseLine, tensorBasis, triangleBasis } from '#src/fem/basis.js';
import { History } from '#src/stepping/backward-differences.js';
import { gauss, lobattoPoints, triangleRule } from '#src/fem/quadrature.js';

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));

describe('quadrature', () => {
  test.each([1, 2, 5, 12, 22])('%i Gauss points are exact to twice that degree, less one', (count) => {
    const { points, weights } = gauss(count);
    for (let power = 0; power < 2 * count; power++) {
      expect(weights.reduce((sum, w, q) => sum + w * points[q] ** power, 0)).toBeCloseTo(1 / (power + 1), 13);
    }
  });

  test.each([2, 5, 8])('the triangle rule of degree %i is exact', (degree) => {
    const { points, weights } = triangleRule(degree);
    for (let i = 0; i <= degree; i++) {
      for (let j = 0; i + j <= degree; j++) {
        const sum = weights.reduce((total, w, q) => total + w * points[2 * q] ** i * points[2 * q + 1] ** j, 0);
        expect(sum).toBeCloseTo((factorial(i) * factorial(j)) / factorial(i + j + 2), 13);
      }
    }
  });
});

test.each([
  ['quadrilateral', tensorBasis(lagrangeLine(lobattoPoints(5)), 2)],
  ['hexahedron', tensorBasis(lagrangeLine(lobattoPoints(3)), 3)],
  ['patch', tensorBasis(piecewiseLine(2, 2), 2)],
  ['triangle', triangleBasis(3)],
])('the %s basis sums to one, and its derivatives match differences', (_, basis) => {
  const { size, dimension } = basis;
  const at = (point) => {
    const jets = new Float64Array((dimension + 1) * size);
    basis.evaluate(point, jets);
    return jets;
  };
  const point = fc.array(fc.double({ min: 0.01, max: 0.49, noNaN: true }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(point, (x) => {
      const jets = at(x);
      expect(jets.subarray(0, size).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      for (let axis = 0; axis < dimension; axis++) {
        const [ahead, behind] = [1e-6, -1e-6].map((h) => at(x.with(axis, x[axis] + h)));
        for (let i = 0; i < size; i++)
          expect(jets[(axis + 1) * size + i]).toBeCloseTo((ahead[i] - behind[i]) / 2e-6, 6);
      }
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('backward differences on uneven steps are exact for polynomials of their order', () => {
  const steps = fc.array(fc.double({ min: 0.1, max: 0.4, noNaN: true }), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), steps, (order, sizes) => {
      const history = new History(order, Float64Array.of(0));
      let time = 0;
      for (const size of sizes) {
        history.push(time, Float64Array.of(time ** order));
        time += size;
      }
      const out = new Float64Array(1);
      const { rate, past } = history.stepTo(time);
      expect(rate * time ** order + past[0]).toBeCloseTo(order * time ** (order - 1), 7);
      history.predict(time, out);
      expect(out[0]).toBeCloseTo(time ** order, 7);
    }),
    { seed: 2 },
  );
});
