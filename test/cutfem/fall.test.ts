import { describe, expect, it } from 'vitest';
import { cases, InputError } from 'plummet';
import { CellKind } from '#src/methods/cutfem/cut-domain.js';
import { relativeError, shortDrop, simulate, start } from './support.js';

const fixedSteps = (timeStep) => ({ timeStep, stepTravel: null, stepVelocity: null });

describe('accuracy', () => {
  it("gives the stationary force to 0.015 % on the paper's coarsest mesh", () => {
    const { quantities } = simulate(cases.stationary, { resolution: 'paper-1' });
    expect(relativeError(quantities.force, -4.4309465e-5)).toBeLessThan(1.5e-4);
  });

  it('agrees with ale to 1 % at standard, on a case of its own', () => {
    const setup = shortDrop.with({ fluid: { viscosity: 0.05 }, tank: { height: 0.024 }, release: { gap: 0.015 } });
    const [cut, fitted] = [{ resolution: 'standard' }, { method: 'ale' }].map(
      (options) => simulate(setup, { ...options, until: 'near-wall' }).quantities,
    );
    for (const key of ['t0', 'tStar', 'vStar']) expect(relativeError(cut[key], fitted[key]), key).toBeLessThan(0.01);
  });
});

describe('a bounce', () => {
  it.each([
    ['adaptive steps', {}],
    ['a step longer than the whole fall', fixedSteps(1)],
    ['the narrowest strip', { ...fixedSteps(0.003), stripWidth: 2 }],
    ['a thin and weak contact layer', { ...fixedSteps(0.002), contactDistance: 2e-6, contactStrength: 0.01 }],
  ])('with %s stays above the floor, and every cell with fluid has its history', (_, settings) => {
    let earlier = [];
    const { samples, quantities } = simulate(shortDrop, settings, ({ domains: [{ kinds }] }) => {
      const orphaned = (kind, cell) => kind <= CellKind.cut && earlier.some((old) => old[cell] === CellKind.idle);
      expect(kinds.some(orphaned)).toBe(false);
      earlier = [kinds, ...earlier].slice(0, 2);
    });
    const lowest = Math.min(...samples.map(({ gap }) => gap));
    expect(lowest).toBeGreaterThan(0);
    expect(lowest).toBeLessThan(2e-4);
    expect(quantities.dJump).toBeLessThan(shortDrop.release.gap);
  });

  it('ends at rest where the contact force carries the weight', () => {
    const { samples } = simulate(shortDrop.with({ fluid: { viscosity: 0.3 } }), { until: 'rest' });
    const weight = (2122 - 1141) * (4 / 3) * Math.PI * 0.003 ** 3 * 9.807;
    expect(relativeError(samples.at(-1).contactForce, weight)).toBeLessThan(0.01);
  });
});

it('goes on from a saved state as if it had never stopped, but for the rounding of the factors', () => {
  const [straight, resumed] = [start(shortDrop).simulation, start(shortDrop).simulation];
  for (let step = 0; step < 20; step++) straight.advance();
  resumed.restore(structuredClone(straight.save()));
  expect(resumed.fields()).toEqual(straight.fields());
  for (let step = 0; step < 20; step++) for (const simulation of [straight, resumed]) simulation.advance();
  for (const [key, value] of Object.entries(straight.sample())) expect(resumed.sample()[key]).toBeCloseTo(value, 6);
});

it('marks the cut cells, the wider band of ghost penalties, and all but the inside of the ball as active', () => {
  const { marks } = start(shortDrop, { resolution: 'standard' }).simulation.fields().blocks[0];
  const nested = [marks.cut, marks['ghost penalty'], marks.active, marks.active.map(() => 1)];
  nested.slice(1).forEach((outer, i) => {
    expect(nested[i].every((member, cell) => member <= outer[cell])).toBe(true);
    expect(outer.some((member, cell) => member > nested[i][cell])).toBe(true);
  });
  expect(marks.cut).toContain(1);
});

describe('settings', () => {
  it("default to the paper's", () => {
    const settingsOf = (setup) => start(setup, { resolution: 'paper-1' }).problem.settings;
    const shared = { nitschePenalty: 100, extensionPenalty: 0.1, velocityPenalty: 0.01, pressurePenalty: 0.01 };
    const steps = { stripWidth: 4, timeStep: 1 / 2000, outerSize: expect.closeTo(0.008, 12) };
    const inner = (ratio) => ({ innerSize: expect.closeTo(0.008 / ratio, 12) });
    expect(settingsOf(cases.ptfe6)).toMatchObject({ ...shared, ...steps, ...inner(7), contactStrength: 0.38 });
    expect(settingsOf(cases.rubber22)).toMatchObject({ ...shared, ...steps, ...inner(4), contactStrength: 12 });
  });

  it.each([
    [{ innerSize: 0.002 }, /innerSize must be at most 0.0015 m/],
    [{ stripWidth: 1 }, /stripWidth must be .* at least 2/],
    [{ contactDistance: 0.01 }, /contactDistance must be at most .*release.gap/],
  ])('refuse %o', (settings, message) => {
    expect(() => start(shortDrop, settings)).toThrow(InputError);
    expect(() => start(shortDrop, settings)).toThrow(message);
  });
});

it('says so when the ball is thrown against the lid', () => {
  expect(() => simulate(shortDrop.with({ release: { velocity: [0, 0, 1] } }))).toThrow(/reaches the lid/);
});
