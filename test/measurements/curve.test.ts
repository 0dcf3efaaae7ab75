import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError, cases, exportRun, measure, plot, solve } from 'plummet';
import { describe, expect, test } from 'vitest';
import { fitSpline } from '#src/measurements/curve/least-squares.js';
import { figureTables } from '#src/views/figure-tables.js';
import { scratchFolder } from '../kernel/fixtures.js';
import {
  ball,
  exact,
  exactGap,
  expectNear,
  film,
  gapOf,
  measureText,
  objects,
  sample,
  setup,
  table,
} from './support.js';

const filmed = (camera, gapAt = exactGap, ball = setup) => measure(objects(film(gapAt, camera)), ball);
const withNoise = { tStar: 2e-3, vStar: 0.01, tContact: 3e-3, tJump: 0.03, dJump: 0.015 };
const folder = scratchFolder();

test('a least-squares spline reproduces a spline with its knots', () => {
  const x = Array.from({ length: 30 }, (_, i) => i + 0.4 * Math.sin(i));
  const y = x.map((at) => 1 - at ** 2 + 0.1 * Math.max(at - x[11], 0) ** 3);
  fitSpline(x, y, [2, 11, 27]).forEach((value, i) => expect(value).toBeCloseTo(y[i], 9));
});

test('clean data give the exact quantities', async () => {
  expectNear((await filmed({})).quantities, exact, 2e-5);
  expectNear((await filmed({ rate: 30 })).quantities, exact, 0.02);
});

test('noise of 0.1 mm is recognised and smoothed away, whatever the seed and the wait before the release', async () => {
  const property = fc.asyncProperty(fc.nat(1e6), fc.integer({ min: 0, max: 2000 }), async (seed, wait) => {
    const { quantities, noise } = await filmed({ noise: 1e-4, seed, from: -wait / 999 });
    expectNear(quantities, exact, withNoise);
    expect(Math.abs(quantities.t0 - wait / 999 - exact.t0)).toBeLessThan(1e-3);
    expect(Math.abs(noise / 1e-4 - 1)).toBeLessThan(0.35);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test.each([250, 1000, 10_000])('whole pixels at %i frames a second are smoothed away', async (rate) => {
  expectNear((await filmed({ rate, pixel: 1e-3 / 8.89, from: -0.5, to: 2 })).quantities, exact, withNoise);
});

test('the uncertainty of v* covers the truth where noise hides how the floor brakes the ball', async () => {
  const { quantities, uncertainties } = await measure(sample('noisy-creep.csv'), ball);
  expect(Math.abs(quantities.vStar + 0.03771)).toBeLessThan(uncertainties.vStar);
  expect(uncertainties.vStar).toBeLessThan(0.004);
});

test('noise on the floor is no bounce', async () => {
  const lands = (time) => (time < exact.t0 + exact.tContact ? exactGap(time) : 0);
  const { quantities, notes } = await filmed({ noise: 1e-4, to: 5 }, lands);
  expect(Object.keys(quantities)).toEqual(['t0', 'tStar', 'vStar']);
  expect(notes.join()).toContain('No bounce');
});

describe('a run of PTFE6', async () => {
  const run = await solve(cases.ptfe6, { resolution: 'draft', until: 'rebound', frames: 0, cache: false });

  test('gives its own quantities back from its exported trajectory', async () => {
    await exportRun(run, folder);
    const { quantities } = await measure(join(folder, 'trajectory.csv'), cases.ptfe6);
    // A draft's velocity is the slope of its gap only to within its own error in time.
    expectNear(quantities, run.quantities, {
      t0: 1e-5,
      tStar: 1e-5,
      vStar: 1e-3,
      tContact: 1e-4,
      tJump: 1e-3,
      dJump: 1e-5,
    });
  });

  test("is overlaid on a file like Hagemeier's, aligned at t0", async () => {
    const to = run.trajectory.getChild('time').at(-1);
    const rows = film(gapOf(run), { from: -0.1365918, to, noise: 1e-5 });
    const measured = await measureText(table('time\tcenterY', rows, '\t'), {}, cases.ptfe6);
    expectNear(measured.quantities, run.quantities, { tStar: 1e-3, vStar: 0.01, tContact: 1e-3 });
    const bundle = await plot.trajectory(run, { measured, references: false })[Symbol.for('Jupyter.display')]();
    const times = Object.values(figureTables(bundle)).flatMap((drawn) => [...(drawn.getChild('time') ?? [])]);
    expect(Math.min(...times.filter(Number.isFinite))).toBeCloseTo(-0.1365918, 3);
  });
});

const shared = '../shared/measurements';

describe.skipIf(!existsSync(shared))('digitised experiments, where they are at hand', () => {
  test("Gondret's first bounce peaks at 7.47 mm", async () => {
    const steel = cases.ptfe6.with({
      ball: { radius: 0.0015, density: 7800 },
      fluid: { density: 935, viscosity: 0.01 },
      release: { gap: 0.15 },
    });
    const { quantities } = await measureText(readFileSync(join(shared, 'gondret-2002-st152.csv')), {}, steel);
    expectNear(
      quantities,
      { vStar: -0.585, dJump: 7.47e-3, tJump: 0.0375 },
      { vStar: 0.015, dJump: 0.003, tJump: 0.03 },
    );
    expect(quantities.t0).toBeUndefined();
  });

  test.each([
    ['1_5', 970, 0.373, 0.035986],
    ['4_1', 965, 0.212, 0.05718],
    ['11_6', 962, 0.113, 0.087269],
    ['32_2', 960, 0.058, 0.12224],
  ])("ten Cate's heights at Re %s are found to be in diameters", async (name, density, viscosity, peak) => {
    const nylon = cases.rubber22.with({
      tank: { radius: 0.0564, height: 0.16 },
      ball: { radius: 0.0075, density: 1120 },
      fluid: { density, viscosity },
      release: { gap: 0.12 },
    });
    const file = (prefix) => join(shared, 'ten-cate-2002', `tencate_${prefix}Re${name}.csv`);
    const { quantities, notes } = await measure(file(''), nylon);
    expect(notes.join()).toMatch(/unit diameter.*the gap/);
    // From t0 to t* the ball falls all but three radii, at a little under its peak speed.
    expectNear({ speed: (0.12 - 3 * 0.0075) / quantities.tStar }, { speed: peak }, 0.15);
    await expect(measure(file('u_'), nylon)).rejects.toThrow(InputError);
  });
});

test('the validation notebook quotes the published figures that data/ holds', () => {
  const quoted = readFileSync('notebooks/6-validation.ipynb', 'utf8');
  const [, ...rows] = readFileSync('data/experiments.csv', 'utf8').trim().split('\n');
  expect(rows).toHaveLength(7);
  for (const [value, unit] of rows.map((row) => row.split(',').slice(-2))) {
    expect(quoted).toContain(unit === 'm' ? (1000 * value).toFixed(2) : value);
  }
});
