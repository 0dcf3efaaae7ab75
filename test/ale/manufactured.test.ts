import { expect, test } from 'vitest';
import { slots } from '#src/methods/ale/motion.js';
import { FlowStepper } from '#src/methods/ale/stepper.js';
import { manufactured } from './manufactured-flow';

function steadyErrors(settings) {
  const { domain, unknowns, equations, errors, imposeEverywhere } = manufactured(settings);
  const x = domain.inputs.unknown;
  const [residual, update] = [x.slice(), x.slice()];
  imposeEverywhere();
  for (let iteration = 0; iteration < (settings.carreau ? 6 : 3); iteration++) {
    equations.residual(residual);
    if (iteration % 2 === 0) equations.factor();
    unknowns.collect(residual);
    equations.solve(residual, update);
    update.forEach((change, i) => (x[i] -= change));
  }
  return { ...errors(), cells: domain.cells.length };
}

test.each([
  { element: 'taylor-hood', degree: 2, refinement: 3, pressureOrder: 2 },
  // Continuous quadratic pressures reach their order only on fine meshes.
  { element: 'taylor-hood', degree: 3, refinement: 10, pressureOrder: 3 },
  { element: 'taylor-hood', degree: 4, refinement: 2, pressureOrder: 4 },
  { element: 'taylor-hood', degree: 4, refinement: 2, pressureOrder: 4, carreau: true },
  { element: 'equal-order', degree: 2, refinement: 2, pressureOrder: 1.7 },
])(
  '$element of degree $degree converges at its order in space (Carreau: $carreau)',
  ({ refinement, pressureOrder, ...element }) => {
    const [coarse, fine] = [1, 2].map((factor) => steadyErrors({ ...element, refinement: factor * refinement }));
    const order = (field) => (2 * Math.log(coarse[field] / fine[field])) / Math.log(fine.cells / coarse.cells);
    expect(order('velocity')).toBeGreaterThan(element.degree + 1 - 0.3);
    expect(order('pressure')).toBeGreaterThan(pressureOrder - 0.3);
  },
);

function unsteadyError(timeOrder, steps) {
  const flow = manufactured({ degree: 7, refinement: 1, unsteady: true });
  const { domain, equations, clock } = flow;
  const ball = domain.inputs.unknown.subarray(domain.flowSize);
  const moveTo = (time) => {
    clock.time = time;
    ball[slots.height] = 2.5 + 0.4 * Math.sin(2 * time);
    domain.anchorAt(ball[slots.height]);
  };
  const motion = {
    begin({ time }) {
      moveTo(time);
      flow.imposeBoundary();
    },
    locate: ({ time }) => [ball[slots.height], 0.8 * Math.cos(2 * time)],
    demand: () => 0,
    stiffness: () => 0,
    finish() {},
  };
  const weights = new Float64Array(domain.inputs.unknown.length).fill(0.03, 0, 2 * domain.mesh.nodes);
  const stepper = new FlowStepper(domain, equations, motion, { timeOrder, newtonTolerance: 1e-8 }, weights);
  const step = 0.5 / steps;
  for (let n = 1; n <= timeOrder + 1; n++) {
    moveTo((n - timeOrder - 1) * step + 1);
    flow.imposeEverywhere();
    stepper.history.push(clock.time, domain.inputs.unknown);
  }
  for (let n = 1; n <= steps; n++) expect(stepper.stepTo(1 + n * step)).toBeDefined();
  return flow.errors().velocity;
}

test.each([2, 3, 4])('BDF%i converges at its order on a moving mesh', (timeOrder) => {
  const order = Math.log2(unsteadyError(timeOrder, 8) / unsteadyError(timeOrder, 16));
  expect(Math.abs(order - timeOrder)).toBeLessThan(0.25);
});

test.each([
  ['taylor-hood', false],
  ['equal-order', false],
  ['taylor-hood', true],
  ['equal-order', true],
])('the %s Jacobian matches differences of the residual (Carreau: %s)', (element, carreau) => {
  const { domain, unknowns, equations, imposeEverywhere } = manufactured({
    element,
    degree: 2,
    refinement: 1,
    carreau,
  });
  const state = domain.inputs.unknown;
  imposeEverywhere();
  domain.moveTo(2.5, 0.3);
  equations.begin({ rate: 4, past: new Float64Array(state.length) }, 1 / 4);
  const [x, ahead, behind, recovered] = [0, 0, 0, 0].map(() => state.slice());
  const direction = x.map((_, i) => Math.sin(i * i));
  unknowns.clear(direction);
  const residualAt = (h, out) => {
    state.set(x.map((value, i) => value + h * direction[i]));
    equations.residual(out);
    unknowns.collect(out);
  };
  residualAt(0, ahead);
  equations.factor();
  residualAt(1e-6, ahead);
  residualAt(-1e-6, behind);
  equations.solve(
    ahead.map((value, i) => (value - behind[i]) / 2e-6),
    recovered,
  );
  expect(Math.max(...recovered.map((value, i) => Math.abs(value - direction[i])))).toBeLessThan(1e-6);
});
