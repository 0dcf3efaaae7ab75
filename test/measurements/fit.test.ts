import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { fit, fitViscosity, measure } from 'plummet';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { figureTables } from '#src/views/figure-tables.js';
import { plummet, scratchFolder } from '../kernel/fixtures.js';
import { locate, settle } from '#src/measurements/fit/search.js';
import { ball, codesOf, exactGap, film, marble, objects, sample, setup } from './support.js';

const options = { cache: false };

// Fits of like records share their solves through the cache.
const folder = scratchFolder();
beforeAll(() => {
  vi.stubEnv('PLUMMET_CACHE', 'on');
  vi.stubEnv('PLUMMET_CACHE_DIR', folder);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
});

describe('the search', () => {
  const search = async (residualsAt, limits) => {
    const [model, space] = [async (x) => residualsAt(...x), { limits, blur: 1e-6 }];
    const { x, step, slopes, settled } = await settle(model, model, await locate(model, space), space);
    expect(settled).toBe(true);
    return { end: x.map((value, key) => value + step[key]), slopes };
  };
  const free = [-Infinity, Infinity];

  test.each([-6, -0.1, 0.3, 6])('finds a minimum at %d', async (at) => {
    const { end } = await search((x) => [Math.expm1(x - at), 2 * Math.expm1(x - at)], [free]);
    expect(end[0]).toBeCloseTo(at, 3);
  });

  test('follows a curved valley', async () => {
    const { end } = await search((x, y) => [10 * (y - x ** 2), 1 - x, 0], [free, free]);
    for (const value of end) expect(value).toBeCloseTo(1, 3);
  });

  test('stops at a limit, and fits the rest there', async () => {
    const { end } = await search((x, y) => [x - 2, y - x, 0], [[-1, 0.777], free]);
    for (const value of end) expect(value).toBeCloseTo(0.777, 6);
  });

  test('leaves alone what has no effect', async () => {
    const { end, slopes } = await search((x, y) => [x + y - 1, 2 * (x + y - 1)], [free, free, free]);
    expect([slopes.idle, slopes.ties.length]).toEqual([[2], 1]);
    end.forEach((value, key) => expect(value).toBeCloseTo([0.5, 0.5, 0][key], 6));
  });
});

describe('records computed at 1 Pa·s', () => {
  const guess = ball.with({ fluid: { viscosity: 0.8 } });
  const read = (name, reading) => measure(sample(name), ball, reading);

  test.each([
    ['noisy-creep.csv', 2e-3],
    ['lost-as-zero.txt', 1e-4],
    ['gates.csv', 0.01],
    ['seconds-and-frame-rate.csv', 1e-4, { frameRate: 30 }],
  ])('%s gives that within an uncertainty below %d, and no warning', async (name, most, reading) => {
    const { viscosity, uncertainty, warnings } = await fitViscosity(await read(name, reading), guess);
    expect(Math.abs(viscosity - 1)).toBeLessThan(uncertainty);
    expect(uncertainty).toBeLessThan(most);
    expect(warnings).toEqual([]);
  });

  test('two marks give it too, with a warning', async () => {
    const marks = await measure(
      [
        { 'height (cm)': 13, 'time (s)': 0 },
        { 'height (cm)': 4, 'time (s)': 1.74 },
      ],
      ball,
    );
    const result = await fitViscosity(marks, guess);
    expect(result.viscosity).toBeCloseTo(1, 2);
    expect(codesOf(result)).toEqual(['few-rows']);
  });

  test('a ball that enters at speed has that speed fitted, with progress and a figure', async () => {
    const [measured, fractions] = [await measure(sample('enters-at-speed.csv'), marble), []];
    const result = await fitViscosity(measured, marble, { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(result.viscosity).toBeCloseTo(1, 3);
    expect(result.values['release.velocity']).toBeCloseTo(-1.2, 3);
    expect(result.case.release.velocity).toEqual([0, 0, result.values['release.velocity']]);
    expect(codesOf(result)).toEqual(['entry-speed']);
    expect([fractions.length, fractions.at(-1)]).toEqual([result.solves + 1, 1]);
    expect(fractions).toEqual(fractions.toSorted());
    const { curves } = figureTables(await result[Symbol.for('Jupyter.display')]());
    expect([...new Set(curves.getChild('series'))]).toEqual([
      'enters-at-speed.csv',
      'fit',
      expect.stringMatching(/^residuals ×/),
    ]);
  });

  test('a fall that speeds up as the fluid warms does not fit', async () => {
    const rows = (await read('noisy-creep.csv')).trajectory.toArray().slice(10);
    const warming = rows.map(({ time, gap }) => ({ time: time * (1.03 - 0.01 * time), gap }));
    const result = await fitViscosity(await measure(warming, ball), guess);
    expect(codesOf(result)).toEqual(['misfit']);
  });

  test('the command prints the values and draws the fit', async () => {
    const picture = join(folder, 'fit.svg');
    const flags = ['--set', 'fluid.viscosity=0.8', '--vary', 'fluid.viscosity', '--plot', picture, '--json'];
    const { code, stdout, stderr } = await plummet([
      'fit',
      sample('fall.xlsx'),
      '--case',
      sample('ball.json'),
      ...flags,
    ]);
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ values: { 'fluid.viscosity': expect.closeTo(1, 4) }, warnings: [] });
    expect(readFileSync(picture, 'utf8')).toContain('residuals ×');
  });
});

test('what cannot be fitted is refused, and a fit can be stopped', async () => {
  await expect(fitViscosity({ tStar: 0.5 }, setup)).rejects.toThrow(/vStar is missing/);
  await expect(fitViscosity({ tStar: 0.5, vStar: 0.3 }, setup)).rejects.toThrow(/vStar must be .* less than 0/);
  const landing = await measure(objects(film(exactGap, { from: 0.56 })), setup);
  await expect(fitViscosity(landing, setup)).rejects.toThrow(/needs 2 rows/);
  const quantities = { tStar: 0.5, vStar: -0.3 };
  await expect(fit(quantities, setup, { vary: ['viscosity'] })).rejects.toThrow(/did you mean fluid.viscosity/);
  await expect(fit(quantities, setup, { vary: ['release.velocity', 'release.velocityZ'] })).rejects.toThrow(/twice/);
  await expect(fit(quantities, setup, { vary: ['release.offset'] })).rejects.toThrow(/release.offset\[0\]/);
  await expect(fit([quantities], [setup, setup])).rejects.toThrow(/2 cases for 1 records/);
  await expect(fitViscosity(quantities, setup.with({ fluid: { viscosity: 1e-4 } }))).rejects.toThrow(/Reynolds/);
  await expect(fitViscosity(quantities, setup, { ...options, signal: AbortSignal.abort() })).rejects.toThrow(/stopped/);
});
