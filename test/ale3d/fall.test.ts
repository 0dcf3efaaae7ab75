import { cases, solve } from 'plummet';
import { describe, expect, it } from 'vitest';
import { quantitiesOf } from '#src/analysis/quantities.js';
import { InputError, SolverError } from '#src/errors.js';
import { largest, perturbed, shortFall, start, tiny } from './support.js';

describe('exact solutions', () => {
  it('brakes a spinning ball by the Stokes torque, 8πμr³ω', () => {
    const setup = cases.rubber22.with({
      gravity: 1e-9,
      fluid: { density: 1, viscosity: 1 },
      ball: { radius: 0.004, density: 2e4 },
      release: { gap: 0.096, spin: [0.2, -0.1, 0.2] },
    });
    const rate = (15 * setup.fluid.viscosity) / (setup.ball.density * setup.ball.radius ** 2);
    const run = start(setup, { timeStep: 0.05 / rate });
    const [early, late] = [run.steps(6), run.steps(4)];
    for (const spin of ['spinX', 'spinY', 'spinZ']) {
      const measured = Math.log(early[spin] / late[spin]) / (late.time - early.time);
      expect(Math.abs(measured / rate - 1), spin).toBeLessThan(0.01);
    }
  });

  it('meets added mass, Basset force and drag in every direction', () => {
    const release = { gap: 0.097, velocity: [1e-4, -2e-4, -2e-4] };
    const setup = cases.ptfe6.with({ gravity: 1e-9, release });
    const { ball, fluid } = setup;
    // One backward Euler step is Stokes's oscillating sphere at an imaginary frequency; k is radius ÷ √(νΔt).
    const k = 3;
    const timeStep = (fluid.density * (ball.radius / k) ** 2) / fluid.viscosity;
    const kept = ball.density / (ball.density + fluid.density * (0.5 + 4.5 / k + 4.5 / k ** 2));
    const { velocityX, velocityY, velocity } = start(setup, { timeStep }).steps(1);
    [velocityX, velocityY, velocity].forEach((value, axis) => {
      expect(Math.abs(value / release.velocity[axis] / kept - 1)).toBeLessThan(0.005);
    });
  });
});

describe('a centred release', () => {
  it('of Rubber22 stays on the axis and meets the axisymmetric values within 1 %', () => {
    const run = start(cases.rubber22, {});
    run.finish();
    const { tStar, vStar } = quantitiesOf(cases.rubber22, run.samples);
    expect(largest(run.samples.map(({ x, y }) => Math.hypot(x, y)))).toBeLessThan(1e-6);
    expect(Math.abs(tStar / 0.455367 - 1)).toBeLessThan(0.01);
    expect(Math.abs(vStar / -0.303567 - 1)).toBeLessThan(0.01);
  });

  it('agrees with ale for a ball thrown down a narrow tank', () => {
    const setup = shortFall.with({ tank: { radius: 0.02 }, release: { velocity: [0, 0, -0.05] } });
    const [spatial, planar] = [start(setup, {}), start(setup, {}, { method: 'ale', resolution: 'standard' })].map(
      (run) => {
        run.finish();
        return quantitiesOf(setup, run.samples);
      },
    );
    for (const name of ['t0', 'tStar', 'vStar', 'fStar'])
      expect(Math.abs(spatial[name] / planar[name] - 1), name).toBeLessThan(0.01);
  });
});

describe('a perturbed release', () => {
  it('turns with its initial data by a quarter turn', () => {
    const turn = ([x, y, ...z]) => [-y, x, ...z];
    const { offset, velocity, spin } = perturbed.release;
    const turned = perturbed.with({ release: { offset: turn(offset), velocity: turn(velocity), spin: turn(spin) } });
    const [first, second] = [perturbed, turned].map((setup) => {
      const { x, y, gap, spinX, spinY, spinZ } = start(setup, { ...tiny, timeStep: 0.02 }).steps(8);
      return { position: [x, y, gap], spin: [spinX, spinY, spinZ] };
    });
    expect(Math.abs(first.position[0] - offset[0])).toBeGreaterThan(1e-4);
    expect(largest(turn(first.position).map((value, i) => value - second.position[i]))).toBeLessThan(1e-8);
    expect(largest(turn(first.spin).map((value, i) => value - second.spin[i]))).toBeLessThan(1e-5);
  });

  it('converges at second order in time with BDF2', () => {
    const gaps = [4, 8, 16].map((steps) => {
      const setup = shortFall.with({ release: { offset: [0.005, 0] } });
      return start(setup, { ...tiny, timeOrder: 2, timeStep: 0.08 / steps, newtonTolerance: 1e-7 }).steps(steps).gap;
    });
    expect(Math.log2((gaps[0] - gaps[1]) / (gaps[1] - gaps[2]))).toBeGreaterThan(1.7);
  });

  it('goes on from a saved state', () => {
    const settings = { ...tiny, newtonTolerance: 1e-7 };
    const [whole, resumed] = [start(perturbed, settings), start(perturbed, settings)];
    whole.steps(5);
    resumed.simulation.restore(structuredClone(whole.simulation.save()));
    expect(resumed.simulation.sample()).toEqual(whole.simulation.sample());
    expect(resumed.simulation.fields().pointData).toEqual(whole.simulation.fields().pointData);
    const [expected, found] = [whole.steps(3), resumed.steps(3)];
    for (const [name, value] of Object.entries(expected)) expect(found[name] / value, name).toBeCloseTo(1, 3);
  });

  it('ends complete just above the floor, with fields that follow the ball', async () => {
    const run = await solve(perturbed, {
      method: 'ale3d',
      resolution: 'draft',
      settings: tiny,
      until: 10,
      frames: 6,
      cache: false,
    });
    const last = run.trajectory.get(run.trajectory.numRows - 1);
    const { radius } = perturbed.ball;
    expect(run.status).toBe('complete');
    expect(run.frames.length).toBeGreaterThanOrEqual(5);
    expect(last.gap / radius).toBeGreaterThan(0.2);
    expect(last.gap / radius).toBeLessThanOrEqual(0.25);
    expect(run.quantities.finalOffset).toEqual([last.x, last.y]);

    const { points, pointData, ball } = run.frames.at(-1);
    expect(ball.centre).toEqual([last.x, last.y, last.gap + radius]);
    const slips = [];
    pointData.velocityX.values.forEach((value, node) => {
      const [x, y, z] = ball.centre.map((centre, axis) => points[3 * node + axis] - centre);
      if (Math.hypot(x, y, z) < 1.01 * radius) slips.push(value - (last.velocityX + last.spinY * z - last.spinZ * y));
    });
    expect(slips.length).toBeGreaterThan(100);
    expect(largest(slips)).toBeLessThan(1e-7);
  });
});

describe('what cannot be solved', () => {
  it.each([
    [shortFall, tiny, 'rebound', /no contact.*ale or cutfem or fsi/],
    [cases.stationary, tiny, 'near-wall', /free fall.*Use the method ale or cutfem\./],
    [shortFall, { degree: 2, sectors: 1 }, 'near-wall', /sectors must be at least 2/],
    [shortFall, { stopGap: 0.05 }, 'near-wall', /stopGap must be less than release.gap/],
    [shortFall, { degree: 7, refinement: 4 }, 'near-wall', /too large/],
  ])('is refused (%#)', async (setup, settings, until, message) => {
    const error = await solve(setup, { method: 'ale3d', settings, until }).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('fails with advice, and keeps its last state', () => {
    const run = start(shortFall.with({ gravity: 100 }), { ...tiny, timeStep: 1 });
    const before = run.simulation.sample();
    expect(() => run.steps(1)).toThrow(SolverError);
    expect(() => run.steps(1)).toThrow(/smaller timeStep/);
    expect(run.simulation.sample()).toEqual(before);
  });
});
