import { expect, test } from 'vitest';
import { view } from 'plummet';
import { vortexSurface } from '#src/views/tank/vortices.js';
import { gridFrame, jetFrame, spinningRun, syntheticRun, viewOf } from '../views/synthetic.js';

test('the surface of a vortex lies where Q has its level, and faces outward', () => {
  // u_θ = r (1 − r²) has Q = (1 − r²)(1 − 3r²).
  const swirl = (x, y) => 1 - x * x - y * y;
  const frame = gridFrame({
    shape: 'hexahedron',
    degree: 3,
    counts: [6, 6, 1],
    ball: { centre: [0, 0, 9], radius: 0.1, rigid: true },
    place: ([x, y, z]) => [x - 0.5, y - 0.5, z],
    fields: { velocityX: (x, y) => -y * swirl(x, y), velocityY: (x, y) => x * swirl(x, y), velocityZ: () => 1 },
  });
  const { positions, normals, triangles } = vortexSurface(frame, 0.84 * 0.52);
  expect(triangles.length).toBeGreaterThan(300);
  for (const vertex of new Set(triangles)) {
    const [x, y] = positions.slice(3 * vertex);
    expect(Math.hypot(x, y)).toBeCloseTo(0.4, 2);
    expect((x * normals[3 * vertex] + y * normals[3 * vertex + 1]) / 0.4).toBeGreaterThan(0.98);
  }
});

test('the tank shows vortices for three-dimensional fields, unless a slice is asked for', async () => {
  const run = spinningRun(0, [jetFrame(0, [2, 2, 4])]);
  expect(await viewOf(view.tank(run))).toMatchObject({ field: null, vortices: { shown: true } });
  expect(await viewOf(view.tank(run, { field: 'pressure' }))).toMatchObject({ vortices: { shown: false } });
  await expect(viewOf(view.tank(run, { vortices: -1 }))).rejects.toThrow(/level above 0/);
  const flat = syntheticRun({ frames: [jetFrame(0, [2, 4])] });
  await expect(viewOf(view.tank(flat, { vortices: true }))).rejects.toThrow(/three-dimensional fields/);
});
