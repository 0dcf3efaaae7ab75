// The long checks of ale's azimuthal modes: about twenty minutes on one core.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cases, recorded } from 'plummet';
import { Spline } from '#src/analysis/spline.js';
import { energyDefect } from '../ale/support.js';
import { fall, perturbedReleases } from '../modes/support.js';
import { expectSameRun, solveBothWays } from '../runs/every-method.js';
import { useEmptyCache } from '../runs/support.js';

useEmptyCache();
const HOUR = 3_600_000;

/** The speeds over the last `span` diameters of a fall, in units of √((ρ_ball/ρ − 1) g d). */
function longFall({ galileo, densityRatio, diameters, span }) {
  const [d, gravity] = [0.01, 9.81];
  const unit = Math.sqrt((densityRatio - 1) * gravity * d);
  const setup = cases.rubber22.with({
    gravity,
    tank: { radius: 20 * d, height: (diameters + 6) * d },
    fluid: { density: 1000, viscosity: (1000 * unit * d) / galileo },
    ball: { radius: d / 2, density: 1000 * densityRatio },
    release: { gap: diameters * d, velocity: [0.05 * unit, 0, 0] },
  });
  // The floor is not felt eight diameters above it.
  const rows = fall(setup, {}).samples.filter(({ gap }) => gap > 8 * d && gap < (8 + span) * d);
  const [first, last] = [rows[0], rows.at(-1)];
  const mean = (distance) => distance / (last.time - first.time) / unit;
  const sideways = rows.map(({ velocityX, velocityY }) => Math.hypot(velocityX, velocityY) / unit);
  return { vertical: mean(first.gap - last.gap), least: Math.min(...sideways), most: Math.max(...sideways) };
}

const [, ...lines] = readFileSync('data/wakes.csv', 'utf8').trim().split('\n');
const published = (galileo) => {
  const [, , densityRatio, , vertical, sideways] = lines
    .map((line) => line.split(',').map(Number))
    .find((row) => row[1] === galileo);
  return { galileo, densityRatio, vertical, sideways };
};
const expectNear = (value, reference, limit) => expect(Math.abs(value / reference - 1)).toBeLessThan(limit);

describe('long falls', { timeout: HOUR }, () => {
  test('at Ga = 144 the disturbance dies away, through 300 diameters', () => {
    const { vertical, most } = longFall({ ...published(144), diameters: 310, span: 30 });
    expectNear(vertical, published(144).vertical, 0.01);
    expect(most).toBeLessThan(1e-4);
  });

  test('at Ga = 178.46 the path is steady and oblique', () => {
    const reference = published(178.46);
    const { vertical, least, most } = longFall({ ...reference, diameters: 170, span: 30 });
    expectNear(vertical, reference.vertical, 0.006);
    for (const sideways of [least, most]) expectNear(sideways, reference.sideways, 0.025);
  });

  test.each([
    [250, 110, 60],
    [255.35, 80, 35],
  ])('at Ga = %f the mean speed is the published one', (galileo, diameters, span) => {
    expectNear(longFall({ ...published(galileo), diameters, span }).vertical, published(galileo).vertical, 0.03);
  });
});

describe("the paper's perturbed releases", { timeout: HOUR }, () => {
  const offsetAt = (rows, time) =>
    ['x', 'y'].map((name) =>
      new Spline(
        rows.map((row) => row.time),
        rows.map((row) => row[name]),
      ).value(time),
    );
  const apart = ([x, y], [X, Y]) => Math.hypot(x - X, y - Y) / Math.hypot(X, Y);

  test('drift as they do in ale3d', async () => {
    const reference = await recorded('ale3d-rubber22-perturbed-fine');
    const rows = reference.trajectory.toArray().map((row) => row.toJSON());
    expect(apart(offsetAt(fall(reference.case, {}).samples, 0.6), offsetAt(rows, 0.6))).toBeLessThan(0.01);
  });

  test('converge exponentially with the modes', async () => {
    const { case: setup } = await recorded('ale3d-rubber22-perturbed-fine');
    const settings = { timeStep: 0.0125, newtonTolerance: 1e-9 };
    const offsets = [1, 2, 3, 4, 8].map((modes) =>
      offsetAt(fall(setup, { resolution: 'draft', settings: { ...settings, modes } }).samples, 0.6),
    );
    const errors = offsets.slice(0, -1).map((offset) => apart(offset, offsets.at(-1)));
    errors.slice(1).forEach((error, i) => expect(error).toBeLessThan(errors[i] / 3));
  });

  test.each(perturbedReleases(15).map((setup, i) => [i + 1, setup]))('go through the bounce: %i', (_, setup) => {
    const { status, quantities, samples } = fall(setup, { resolution: 'draft', until: 'rebound' });
    expect(status).toBe('complete');
    expect(quantities.dJump).toBeGreaterThan(0.005);
    expect(energyDefect(samples)).toBeLessThan(0.02);
  });
});

test('a run with modes resumes after SIGKILL to the uninterrupted result', async () => {
  const flags =
    'rubber22 --resolution draft --until 0.1 --set ball.centreOfMass=[0.0005,0,0] --setting newtonTolerance=1e-9';
  const [straight, resumed] = await solveBothWays(flags.split(' '), 2);
  expectSameRun(straight, resumed, 1e-6);
  expectNear(resumed.quantities.finalOffset[0], straight.quantities.finalOffset[0], 1e-4);
});
