// A point mass with linear drag that bounces, and that misbehaves on request. It stands in for a solver.
import { z } from 'zod';
import { checkSettings } from '#src/cases/validate.js';
import { InputError, SolverError } from '#src/errors.js';

const schema = z.object({
  timeStep: z.number().positive().meta({ unit: 's' }),
  pauseMs: z.number(),
  bytes: z.number(),
  helpers: z.number(),
  fault: z.enum([
    'none',
    'refuse',
    'throw',
    'nan',
    'nan-field',
    'stall',
    'hang',
    'exit',
    'kill',
    'exhaust',
    'hoard',
    'leak',
  ]),
  faultAt: z.number(),
});
const defaults = { timeStep: 0.005, pauseMs: 0, bytes: 1e6, helpers: 0, fault: 'none', faultAt: 0.1 };
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const hoard = [];

const faults = {
  throw() {
    throw new SolverError('Newton did not converge. Halve timeStep.');
  },
  hang: () => pause(Infinity),
  exit: () => process.exit(3),
  kill: () => process.kill(process.pid, 'SIGKILL'),
  // Too long for any Node, so it is refused. One that Node 26 tries and fails to allocate ends as `leak` does.
  exhaust: () => new Float64Array(2 ** 53),
  leak() {
    for (;;) hoard.push(new Array(1e4).fill(0.5));
  },
  hoard: () => hoard.length > 0 || hoard.push(new Uint8Array(400 * 2 ** 20)),
};

function awaitHelpers(threads, count) {
  const arrived = new Int32Array(new SharedArrayBuffer(4));
  threads.start(arrived);
  while (Atomics.load(arrived, 0) < count) pause(5);
}

function create({ case: setup, settings: { timeStep, pauseMs, fault, faultAt, helpers } }, threads) {
  if (helpers > 0) awaitHelpers(threads, helpers);
  if (fault === 'refuse') throw new InputError('The mesh does not fit.');
  const start = setup.release?.gap ?? setup.centre - setup.ball.radius;
  let [time, gap, velocity] = [0, start, 0];
  const faulty = (name) => fault === name && time >= faultAt;
  return {
    dof: 2,
    sample: () => ({ time, gap, velocity, force: faulty('nan') ? NaN : -velocity, energy: velocity ** 2 / 2 }),
    advance() {
      if (time >= faultAt) faults[fault]?.();
      if (pauseMs > 0) pause(pauseMs);
      velocity -= timeStep * (2 + 500 * setup.fluid.viscosity * velocity);
      if (gap + timeStep * velocity < 0) velocity *= -setup.ball.restitution;
      gap += timeStep * velocity;
      if (!faulty('stall')) time += timeStep;
    },
    fields: () => ({
      time,
      dimension: 2,
      ball: { centre: [0, gap + setup.ball.radius], radius: setup.ball.radius, rigid: true },
      points: Float32Array.of(0, 0, 1, 0, 0, 1),
      pointData: {
        pressure: { unit: 'Pa', values: Float32Array.of(0, 1, faulty('nan-field') ? NaN : gap) },
        velocityR: { unit: 'm/s', values: new Float32Array(3) },
        velocityZ: { unit: 'm/s', values: new Float32Array(3).fill(velocity) },
      },
      blocks: [{ region: 'fluid', shape: 'triangle', degree: 1, connectivity: Int32Array.of(0, 1, 2), marks: {} }],
    }),
    save: () => ({ time, motion: Float64Array.of(gap, velocity) }),
    restore: (state) => void ([time, gap, velocity] = [state.time, ...state.motion]),
  };
}

export const methods = {
  ale: {
    name: 'ale',
    defaultUntil: 'rebound',
    columns: { energy: 'J/kg' },
    settings: ({ overrides }) => checkSettings(schema, defaults, overrides),
    estimate: ({ settings }) => ({ dof: 2, bytes: settings.bytes }),
    create,
    assist: (arrived) => (Atomics.add(arrived, 0, 1), pause(Infinity)),
  },
};
