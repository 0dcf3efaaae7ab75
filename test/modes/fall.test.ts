import { describe, expect, test } from 'vitest';
import { cases } from 'plummet';
import { methods } from '#src/methods/registry.js';
import { planSolve } from '#src/runs/plan.js';
import { fieldOf } from '#src/views/field/derived.js';
import { energyDefect } from '../ale/support.js';
import { fall } from './support.js';

const draft = { resolution: 'draft' };
const oil = cases.rubber22.with({ tank: { height: 0.08 }, fluid: { viscosity: 0.1 }, release: { gap: 0.04 } });

describe('in creeping flow', () => {
  const [a, mass] = [1e-3, (1e5 * 4 * Math.PI * 1e-9) / 3];
  const heavy = cases.rubber22.with({
    tank: { radius: 100 * a, height: 100 * a },
    fluid: { density: 0.01, viscosity: 1 },
    ball: { radius: a, density: 1e5, roughness: 1e-8 },
    release: { gap: 50 * a },
  });

  // From the series of O'Neill (1964), Dean and O'Neill (1963) and Jeffery (1915).
  test('a ball at h/a = 1.01 meets the exact resistances to sliding, rolling and twirling', () => {
    const release = { gap: 0.01 * a, velocity: [1e-4, 0, 0], spin: [0.1, 0, 0.1] };
    const [before, after] = fall(heavy.with({ gravity: 1e-9, release }), { until: 1e-3 }).samples.slice(-2);
    const motion = (name) => ((name.startsWith('spin') ? a : 1) * (before[name] + after[name])) / 2;
    const load = (name) =>
      ((name.startsWith('spin') ? 0.4 * a : 1) * mass * (before[name] - after[name])) /
      ((after.time - before.time) * 6 * Math.PI * a);
    const [sliding, coupling, rolling, twirling] = [3.422533, 0.36868987, 2.9877302, 1.5776585];
    const exact = {
      velocityX: sliding * motion('velocityX') - coupling * motion('spinY'),
      spinY: rolling * motion('spinY') - coupling * motion('velocityX'),
      spinX: rolling * motion('spinX') + coupling * motion('velocityY'),
      spinZ: twirling * motion('spinZ'),
    };
    for (const [name, value] of Object.entries(exact))
      expect(Math.abs(load(name) / value - 1), name).toBeLessThan(1e-3);
  });

  test('a mass beside the centre swings under it at the rate m g e / 8πμa³', () => {
    const setup = heavy.with({ ball: { density: 1000, centreOfMass: [0, 0.3 * a, 0] }, gravity: 1 });
    const rate = ((mass / 100) * 0.3 * a) / (8 * Math.PI * a ** 3);
    const { last } = fall(setup, { ...draft, until: 1 / rate });
    expect(last.spinX / (-rate / Math.cosh(1))).toBeCloseTo(1, 1.7);
    expect(Math.hypot(last.spinY, last.spinZ)).toBeLessThan(1e-8 * rate);
  });
});

test('a symmetric case has no modes, and stays on the axis if it is given some', () => {
  const [plain, modal] = [{}, { modes: 1 }].map((settings) => fall(oil, { ...draft, settings }));
  expect(plain.settings.modes).toBe(0);
  expect(plain.last).not.toHaveProperty('x');
  expect(Math.hypot(...modal.quantities.finalOffset)).toBeLessThan(1e-14);
  expect(modal.quantities.vStar / plain.quantities.vStar).toBeCloseTo(1, 2.5);
});

test('turning the initial data turns the result', () => {
  const turn = ([x, y, ...z], angle) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
    ...z,
  ];
  const [first, second] = [0, 0.7].map((angle) => {
    const [offset, velocity, spin, centreOfMass] = [
      [0.004, 0.001],
      [0.01, -0.02, 0],
      [1, 2, 3],
      [1e-4, 0, 2e-4],
    ].map((vector) => turn(vector, angle));
    const setup = oil.with({ ball: { centreOfMass }, release: { offset, velocity, spin } });
    return fall(setup, { ...draft, until: 0.1 }).last;
  });
  for (const names of [
    ['x', 'y'],
    ['velocityX', 'velocityY', 'velocity'],
    ['spinX', 'spinY', 'spinZ'],
  ]) {
    const turned = turn(
      names.map((name) => first[name]),
      0.7,
    );
    names.forEach((name, i) =>
      expect(Math.abs(second[name] - turned[i]) / Math.hypot(...turned), name).toBeLessThan(1e-5),
    );
  }
});

test('a lopsided ball under a free surface, in a fluid that thins, keeps its energy budget', () => {
  const setup = oil.with({
    tank: { lid: 'surface', height: 0.05 },
    ball: { centreOfMass: [1e-3, 0, 1e-3] },
    release: { gap: 0.015, offset: [0, 0.005] },
    laws: { viscosity: 'viscosity * (1 + (0.2 * shearRate)^2)^-0.2' },
  });
  const { samples, last, status } = fall(setup, { ...draft, until: 0.1 });
  expect(status).toBe('complete');
  expect(last.spinY).toBeGreaterThan(5);
  expect(Math.abs(last.elevation)).toBeGreaterThan(1e-5);
  expect(energyDefect(samples)).toBeLessThan(3e-3);
});

describe('a ball thrown sideways', () => {
  const thrown = oil.with({ release: { offset: [0.003, 0], velocity: [0, 0.2, 0], spin: [0, 5, 0] } });
  const choices = { ...draft, until: 0.05, frames: 1, settings: { modes: 2 } };
  const checkpoints = [];
  const afterStep = (take) => checkpoints.push(structuredClone(take()));
  let solved;
  const run = () => (solved ??= fall(thrown, choices, { afterStep }));

  test('is warned that two modes are too few', () => expect(run().codes).toEqual(['few-modes']));

  test('goes on from a checkpoint', () => {
    const { last } = run();
    const resumed = fall(thrown, choices, { resumeFrom: checkpoints.at(-5) });
    expect(resumed.last.y / last.y).toBeCloseTo(1, 4);
    expect(resumed.codes).toEqual(['few-modes']);
  });

  test('has frames that fill the tank, stick to the ball, and have a vorticity on the axis', () => {
    const { last, frames } = run();
    const frame = frames.at(-1);
    const { points, pointData, ball } = frame;
    const positions = Array.from({ length: points.length / 3 }, (_, i) => [...points.subarray(3 * i, 3 * i + 3)]);
    expect(positions.reduce((most, [x, y]) => Math.max(most, Math.hypot(x, y)), 0)).toBeCloseTo(0.055, 7);
    const arms = positions.map((position) => position.map((part, axis) => part - ball.centre[axis]));
    const wetted = [...arms.keys()].filter((point) => Math.hypot(...arms[point]) < 1.002 * ball.radius);
    expect(wetted.length).toBeGreaterThan(100);
    const vorticity = fieldOf(frame, 'vorticity').values;
    for (const point of wetted) {
      const [x, y, z] = arms[point];
      expect(pointData.velocityX.values[point]).toBeCloseTo(last.velocityX + last.spinY * z - last.spinZ * y, 6);
      expect(pointData.velocityY.values[point]).toBeCloseTo(last.velocityY + last.spinZ * x - last.spinX * z, 6);
      expect(pointData.velocityZ.values[point]).toBeCloseTo(last.velocity + last.spinX * y - last.spinY * x, 6);
      if (Math.hypot(x, y) < 1e-7)
        expect(vorticity[point] / Math.max(...wetted.map((other) => vorticity[other]))).toBeGreaterThan(0.2);
    }
  });
});

test('what the modes cannot do is refused, with the way out', () => {
  const offset = oil.with({ release: { offset: [0.001, 0] } });
  const lopsided = oil.with({ ball: { centreOfMass: [0.001, 0, 0] } });
  const plan = (setup, choices) => () => planSolve(methods, setup, choices);
  expect(plan(offset, { settings: { modes: 0 } })).toThrow(/modes must be at least 1 .* release\.offset/);
  expect(plan(offset, { resolution: 'paper-1' })).toThrow(/release\.offset.*standard.*Use the method ale3d/);
  expect(plan(oil.with({ release: { offset: [0.042, 0] } }))).toThrow(/too near the wall.*Use the method ale3d/);
  expect(plan(cases.stationary, { settings: { modes: 2 } })).toThrow(/modes must be 0/);
  for (const method of ['ale3d', 'cutfem', 'fsi'])
    expect(plan(lopsided, { method })).toThrow(/cannot take ball\.centreOfMass\. Use the method ale\./);
  expect(() => oil.with({ ball: { centreOfMass: [0, 0, 0.02] } })).toThrow(/centreOfMass must be shorter than/);
  expect(() => cases.stationary.with({ ball: { centreOfMass: [0, 0, 1e-3] } })).toThrow(/centreOfMass/);
});

test('the mesh of a long fall hardly grows with the tank', () => {
  const unknownsFor = (diameters) => {
    const release = { gap: 0.006 * diameters, velocity: [0.01, 0, 0] };
    return planSolve(methods, cases.ptfe6.with({ tank: { height: release.gap + 0.03 }, release })).estimate.dof;
  };
  expect(unknownsFor(300) / unknownsFor(75)).toBeLessThan(1.25);
});
