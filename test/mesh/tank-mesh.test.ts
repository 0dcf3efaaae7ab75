import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gradedLayout } from '#src/mesh/graded-layout.js';
import { cellCount } from '#src/mesh/skeleton.js';
import { Domain } from '#src/methods/ale/domain.js';
import { elementOf } from '#src/methods/ale/elements.js';
import { volumeOf } from '../fem/support';

const logarithmic = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min * (max / min) ** (step / 1000));

test('the mesh of any tank fills it, with no cell inside out, down to a film of a millionth of the radius', () => {
  const sizes = fc.record({
    beside: logarithmic(0.02, 300),
    above: logarithmic(1e-3, 100),
    gap: logarithmic(1e-6, 100),
    reynolds: logarithmic(0.01, 3000),
  });
  fc.assert(
    fc.property(sizes, ({ beside, above, gap, reynolds }) => {
      const tank = { radius: 1 + beside, height: gap + 2 + above };
      const layout = gradedLayout(
        { tank, radius: 1, gaps: [gap, gap], reynolds, wake: { above: true }, impact: gap < 1 },
        1,
      );
      const { discretisation, inputs, cells } = new Domain(
        layout,
        elementOf({ element: 'taylor-hood', degree: 4 }),
        gap,
        0,
      );
      const displaced = Math.PI * tank.radius ** 2 * tank.height - volumeOf(discretisation, inputs, cells);
      expect(displaced).toBeCloseTo((4 / 3) * Math.PI, 4);
      expect(cells.length).toBe(cellCount(layout(gap)));
    }),
    { seed: 4, numRuns: 60 },
  );
});
