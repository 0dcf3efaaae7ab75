import { describe, expect, it } from 'vitest';
import { quantitiesOf } from '#src/analysis/quantities.js';
import { cases } from '#src/cases/catalogue.js';
import { ballMass, netWeight } from '#src/cases/scales.js';
import { InputError, SolverError } from '#src/errors.js';
import { fsi } from '#src/methods/fsi/index.js';
import { solveContact } from '#src/physics/alart-curnier.js';
import { column, start } from './support.js';

const SPEED = 0.3;
const thrown = (changes = {}, gap = 1e-4) =>
  cases.rubber22
    .with({ tank: { radius: 0.025, height: 0.05 }, release: { gap, velocity: [0, 0, -SPEED] } })
    .with(changes);
const hasLeft = ({ velocity, gap }) => velocity > 0 && gap > 5e-5;

function hertz({ ball }) {
  const modulus = ball.youngsModulus / (1 - ball.poissonRatio ** 2);
  return {
    duration: 2.868 * (ballMass(ball) ** 2 / (ball.radius * modulus ** 2 * SPEED)) ** 0.2,
    indentation: ((15 * ballMass(ball) * SPEED ** 2) / (16 * modulus * Math.sqrt(ball.radius))) ** 0.4,
  };
}

describe('a dry impact', () => {
  it.each([
    ['rubber at ν = 0.3', { youngsModulus: 2e6, poissonRatio: 0.3 }],
    ['rubber at ν = 0.4999', { youngsModulus: 2e6, poissonRatio: 0.4999 }],
    ['a stiff ball', { youngsModulus: 670e6, poissonRatio: 0.3 }],
  ])('of %s follows Hertz and keeps its energy', (_, ball) => {
    const setup = thrown({ ball, gravity: 1e-6 });
    const { runUntil, settings } = start(setup, { dry: true }, 'rebound', 'standard');
    const samples = runUntil(hasLeft);
    const touching = samples.filter(({ contactForce }) => contactForce > 0);
    const duration = touching.at(-1).time - touching[0].time + settings.contactStep;
    const indentation = setup.ball.radius + settings.relaxation - Math.min(...column(samples, 'centre'));
    expect(Math.abs(duration / hertz(setup).duration - 1)).toBeLessThan(0.1);
    expect(Math.abs(indentation / hertz(setup).indentation - 1)).toBeLessThan(0.1);
    expect(Math.abs(samples.at(-1).velocity / SPEED - 1)).toBeLessThan(0.02);
    expect(Math.min(...column(samples, 'gap'))).toBeGreaterThan(0.9999 * settings.relaxation);
  });

  it('loses to backward Euler what a shorter step gives back', () => {
    const restitution = (step) =>
      start(thrown({ gravity: 1e-6 }), { dry: true, timeOrder: 1, timeStep: step, contactStep: step })
        .runUntil(hasLeft)
        .at(-1).velocity / SPEED;
    // A point mass on Hertz's spring gives 0.49 and 0.92.
    expect(restitution(1 / 2000)).toBeCloseTo(0.49, 1);
    expect(restitution(1 / 20000)).toBeCloseTo(0.92, 1);
  });
});

describe('a wet ball', () => {
  it('starts with the weight less buoyancy acting on its own and the added mass', () => {
    const setup = cases.rubber22.with({ tank: { height: 0.1 }, fluid: { viscosity: 1e-5 }, release: { gap: 0.04 } });
    const { ball, fluid, gravity } = setup;
    const ideal = (gravity * (ball.density - fluid.density)) / (ball.density + fluid.density / 2);
    const [coarse, fine] = ['draft', 'standard'].map((resolution) =>
      start(setup, {}, 0.005, resolution).runUntil().at(-1),
    );
    // Where the boundary layer is thinner than a cell, the ball drags half a cell of fluid along.
    const error = ({ velocity, time }) => Math.abs(-velocity / time / ideal - 1);
    expect(error(fine)).toBeLessThan(0.04);
    expect(error(fine)).toBeLessThan(0.6 * error(coarse));
    expect(fine.force).toBeCloseTo(netWeight(setup) + (ballMass(ball) * fine.velocity) / fine.time, 4);
  });

  it("is solved to Newton's tolerance under the paper's large penalty", () => {
    const setup = cases.rubber22.with({ tank: { height: 0.05 }, release: { gap: 0.015 } });
    const [usual, tight] = [{}, { newtonTolerance: 1e-8 }].map(
      (settings) => start(setup, settings, 0.004, 'paper-1').runUntil()[1].velocity,
    );
    expect(usual / tight).toBeCloseTo(1, 4);
  });

  it('is solved to it in single precision too, however stiff the ball', () => {
    const steel = { density: 7800, youngsModulus: 2.1e11, poissonRatio: 0.3 };
    const setup = cases.rubber22.with({ ball: steel, tank: { height: 0.05 }, release: { gap: 0.015 } });
    const [usual, tight] = [{}, { newtonTolerance: 1e-8 }].map(
      (settings) =>
        start(setup, { nitschePenalty: 1e7, ...settings }, 0.01)
          .runUntil()
          .at(-1).velocity,
    );
    expect(usual / tight).toBeCloseTo(1, 4);
  });

  it('meets the resistance of lubrication theory in a film one cell thick', () => {
    const setup = cases.ptfe6.with({
      tank: { radius: 0.015, height: 0.02 },
      fluid: { viscosity: 1 },
      release: { gap: 3e-5 },
    });
    const { gap, velocity, force } = start(setup, { timeStep: 1e-3 }, 5e-3).runUntil().at(-1);
    const { radius } = setup.ball;
    // Cox and Brenner's expansion for a small gap.
    const resistance = 6 * Math.PI * radius * (radius / gap + 0.2 * Math.log(radius / gap) + 0.97);
    expect(Math.abs(force / (-velocity * resistance) - 1)).toBeLessThan(0.1);
  });

  it('bounces without passing the relaxation, and accounts for its energy', () => {
    // The added mass takes a third of this speed at once.
    const setup = thrown({ release: { velocity: [0, 0, -1.6 * SPEED] } }, 2e-3);
    const { runUntil, simulation, settings } = start(setup);
    runUntil(({ velocity }) => velocity > 0);
    const { blocks, pointData } = simulation.fields();
    const samples = runUntil();
    const [first, last] = [samples[0], samples.at(-1)];
    expect(first.velocity).toBeCloseTo(-1.6 * SPEED, 12);
    expect(quantitiesOf(setup, samples).dJump).toBeGreaterThan(2e-3);
    expect(Math.min(...column(samples, 'gap'))).toBeGreaterThan(0.9999 * settings.relaxation);
    expect(Math.max(...column(samples, 'volume')) / Math.min(...column(samples, 'volume'))).toBeLessThan(1.02);
    const lost = last.numericalLoss - samples[1].numericalLoss;
    expect(lost).toBeGreaterThan(0);
    expect(lost).toBeLessThan(last.viscousLoss);

    const marked = (region, mark) => blocks.some((block) => block.region === region && block.marks[mark]?.includes(1));
    expect([marked('solid', 'contact'), marked('solid', 'split patch'), marked('fluid', 'split patch')]).not.toContain(
      false,
    );
    // Hertz's largest von Mises stress is about 0.6 of the peak pressure, here 0.33 MPa.
    expect(Math.max(...pointData.stress.values)).toBeGreaterThan(1.2e5);
    expect(Math.max(...pointData.stress.values)).toBeLessThan(2.6e5);
  });

  it('that is soft gains no energy from the film sealed beneath it', () => {
    const setup = thrown({ ball: { youngsModulus: 2e4 }, release: { velocity: [0, 0, -0.27] } }, 2e-3);
    const samples = start(setup).runUntil(hasLeft);
    const losses = column(samples, 'numericalLoss').slice(2);
    expect(Math.min(...losses)).toBeGreaterThan(0.95 * losses[0]);
  });

  it('thrown at the lid stops with a clear message', () => {
    const setup = thrown({ release: { velocity: [0, 0, 2] } }, 0.026);
    expect(() => start(setup).runUntil()).toThrow(/reached the lid/);
  });

  it('resumes from a state saved in contact', () => {
    const [whole, resumed] = [0, 1].map(() => start(thrown(), { newtonTolerance: 1e-9 }));
    whole.runUntil(({ contactForce }) => contactForce > 1);
    resumed.simulation.restore(structuredClone(whole.simulation.save()));
    const [expected, found] = [whole, resumed].map(({ runUntil }) => runUntil(({ velocity }) => velocity > 0).at(-1));
    for (const [name, value] of Object.entries(expected)) expect(found[name] / value, name).toBeCloseTo(1, 4);
  });
});

describe('contact that does not settle', () => {
  const coarse = { dry: true, timeStep: 2e-3, contactStep: 2e-3 };

  it('is tried again with a shorter step', () => {
    const [patient, hasty] = [20, 1].map((contactIterations) => {
      const { simulation } = start(thrown(), { ...coarse, contactIterations });
      simulation.advance();
      return simulation.sample().time;
    });
    expect(patient).toBe(2e-3);
    expect(hasty).toBeLessThan(patient);
  });

  it('then stops with a clear message, and keeps the last good state', () => {
    const { simulation } = start(thrown(), { ...coarse, contactIterations: 1 });
    let before;
    const run = () => {
      for (let step = 0; step < 200; step++) {
        before = simulation.sample();
        simulation.advance();
      }
    };
    expect(run).toThrow(/contact zone did not settle.*Shorter steps/);
    expect(() => simulation.advance()).toThrow(SolverError);
    expect(simulation.sample()).toEqual(before);
  });

  it.each([1e-3, 1, 1e6])('does settle on a chain of springs, whatever γ is (%d)', (stiffness) => {
    // Node 0 is pulled 2 below the plane, and node 1 hangs 1.5 above node 0.
    let holding = [];
    const problem = {
      nodes: 2,
      solveHolding: (held) => (holding = held),
      clearance: (node) => (holding.includes(node) ? 0 : (holding.includes(0) ? 0 : -2) + 1.5 * node),
      reaction: (node) => (node === 1 ? -1.5 : 2),
    };
    expect(solveContact(problem, { stiffness, slack: 0, mostIterations: 3 })).toEqual([0]);
  });
});

describe('requests that fsi refuses', () => {
  it.each([
    [cases.stationary, {}, 'draft', /falling ball/],
    [cases.rubber22, {}, 'paper-3', /no third/],
    [cases.rubber22, { relaxation: 1e-9 }, 'draft', /relaxation must be at least/],
    [cases.rubber22, { pathHeight: 0.01 }, 'draft', /pathHeight must be at most/],
    [cases.rubber22, { pathWidth: 1e-12 }, 'draft', /patches long/],
    [cases.rubber22, { pathWidth: 1e-5 }, 'standard', /4 GB/],
    [thrown({}, 1e-5), {}, 'paper-1', /release.gap must be at least/],
  ])('request %#', (setup, overrides, resolution, message) => {
    const plan = () => fsi.estimate({ case: setup, settings: fsi.settings({ case: setup, resolution, overrides }) });
    expect(plan).toThrow(InputError);
    expect(plan).toThrow(message);
  });
});
