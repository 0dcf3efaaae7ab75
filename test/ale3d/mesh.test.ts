import fc from 'fast-check';
import { cases } from 'plummet';
import { describe, expect, it } from 'vitest';
import { gauss, tensorRule } from '#src/fem/quadrature.js';
import { flowWorkspace } from '#src/methods/ale3d/jacobian.js';
import { Domain } from '#src/methods/ale3d/domain.js';
import { ale3d } from '#src/methods/ale3d/index.js';
import { layoutOf } from '#src/methods/ale3d/layout.js';
import { flowFields } from '#src/methods/ale3d/residual.js';
import { on, Spaces } from '#src/methods/ale3d/spaces.js';
import { volumeOf } from '../fem/support';

function domainOf(setup, { degree, sectors, refinement = 0.5 }, gap = setup.release.gap) {
  const layout = layoutOf(setup, { refinement });
  const domain = new Domain(new Spaces(flowWorkspace(), layout(gap), sectors), layout, degree, gap);
  domain.ball.set(setup.release.offset, 6);
  domain.follow();
  return domain;
}

function pointsOf({ inputs: { coordinates }, velocity: { nodes } }) {
  return Array.from({ length: nodes }, (_, n) => [coordinates[n], coordinates[nodes + n], coordinates[2 * nodes + n]]);
}

/** Relative to the exact volume of the fluid; NaN if a cell is inside out. */
function volumeError({ tank, ball }, domain) {
  const [field] = flowFields(domain.velocity, domain.pressure);
  const rule = tensorRule(gauss(domain.velocity.side + 1), 3);
  const cells = Array.from({ length: domain.velocity.cells }, (_, cell) => cell);
  const volume = volumeOf({ geometry: field.space, unknown: {}, rule }, domain.inputs, cells);
  const exact = Math.PI * (tank.radius ** 2 * tank.height - (4 / 3) * ball.radius ** 3);
  return Math.abs(volume / exact - 1);
}

describe('the revolved mesh', () => {
  const setup = cases.rubber22;

  it.each([
    [2, 3],
    [3, 1],
    [4, 2],
  ])('of degree %i with %i sectors turns into itself by a quarter turn', (degree, sectors) => {
    const name = (point) => String(point.map((x) => Math.round(x * 1e8 + 0.1234) + 0));
    const points = pointsOf(domainOf(setup, { degree, sectors }));
    const names = new Set(points.map(name));
    expect(names.size).toBe(points.length);
    expect(points.filter(([x, y, z]) => !names.has(name([-y, x, z])))).toEqual([]);
  });

  it('has two cells at each face, but for those on its boundaries', () => {
    const level = domainOf(setup, { degree: 2, sectors: 3 }).velocity;
    const middles = new Map();
    for (let cell = 0; cell < level.cells; cell++) {
      for (const local of [4, 10, 12, 14, 16, 22]) {
        const node = level.nodesOf(cell)[local];
        middles.set(node, (middles.get(node) ?? 0) + 1);
      }
    }
    expect([...middles].filter(([node, count]) => count !== (level.boundaries[node] ? 1 : 2))).toEqual([]);
  });

  it('keeps its boundaries on the ball and the tank when the ball is off the axis', () => {
    const offCentre = setup.with({ release: { offset: [0.02, -0.01] } });
    const domain = domainOf(offCentre, { degree: 4, sectors: 1 });
    const centre = setup.release.gap + setup.ball.radius;
    const distances = {
      ball: (point) => Math.hypot(...point) - setup.ball.radius,
      wall: ([x, y]) => Math.hypot(x + 0.02, y - 0.01) - setup.tank.radius,
      floor: ([, , z]) => z + centre,
      lid: ([, , z]) => z + centre - setup.tank.height,
    };
    for (const [boundary, distance] of Object.entries(distances)) {
      const near = pointsOf(domain).map((point) => Math.abs(distance(point)) < 1e-6);
      expect(near, boundary).toEqual([...domain.velocity.boundaries].map((bits) => (bits & on[boundary]) > 0));
    }
  });

  it('gains the volume at order 2 × degree in the sectors', () => {
    const [coarse, fine] = [2, 4].map((sectors) => volumeError(setup, domainOf(setup, { degree: 2, sectors })));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });

  it('fills any tank without folding, wherever the ball is', () => {
    const share = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(share(0.02, 0.8), share(0, 0.9), share(0.02, 0.95), share(0.05, 1), (size, out, up, fallen) => {
        const radius = size * setup.tank.radius;
        const release = { gap: up * (setup.tank.height - 2 * radius), offset: [0, out * (setup.tank.radius - radius)] };
        const drawn = setup.with({ ball: { radius }, release });
        const domain = domainOf(drawn, { degree: 3, sectors: 2, refinement: 0.4 }, fallen * release.gap);
        expect(volumeError(drawn, domain)).toBeLessThan(1e-3);
      }),
      { seed: 6, numRuns: 15 },
    );
  });

  it.each(['draft', 'paper-1'])('has about the estimated number of unknowns at %s', (resolution) => {
    const settings = ale3d.settings({ case: setup, resolution, until: 'near-wall', overrides: {} });
    const { dof } = ale3d.estimate({ case: setup, settings, until: 'near-wall' });
    expect(Math.abs(dof / domainOf(setup, settings).flowSize - 1)).toBeLessThan(0.05);
  });
});
