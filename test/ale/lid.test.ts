import { expect, test } from 'vitest';
import { cases } from 'plummet';
import { simulate } from '../cutfem/support';
import { compute, energyDefect, rowsOf } from './support';

/** The frequency at which the signal, less its trend and under a Hann window, is strongest. */
function strongestFrequency(rows, lowest, highest) {
  const end = rows.at(-1).time;
  const slopes = rows
    .slice(1)
    .map((row, i) => ({ time: (row.time + rows[i].time) / 2, change: row.elevation - rows[i].elevation }));
  const strength = (frequency) =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        slopes.reduce(
          (sum, { time, change }) => sum + change * Math.sin((Math.PI * time) / end) ** 2 * wave(frequency * time),
          0,
        ),
      ),
    );
  const candidates = Array.from({ length: 2001 }, (_, i) => lowest + ((highest - lowest) * i) / 2000);
  return candidates.reduce((best, frequency) => (strength(frequency) > strength(best) ? frequency : best));
}

/** A small ball that barely sinks, deep enough to start the lowest mode alone. */
const still = cases.ptfe6.with({
  tank: { lid: 'surface', height: 0.1 },
  fluid: { viscosity: 3e-4 },
  ball: { density: 1141.2 },
  release: { gap: 0.05 },
});
const k = 3.8317 / 0.055;
const exact = Math.sqrt(9.807 * k * Math.tanh(k * 0.1));

test("a free surface sloshes at the frequency of the cylinder's first symmetric mode, and faster under tension", async () => {
  const frequencyOf = async (setup) =>
    strongestFrequency(rowsOf(await compute(setup, { until: 1.5, settings: { degree: 4 } })), 0.5 * exact, 2 * exact);
  const free = await frequencyOf(still);
  expect(Math.abs(free / exact - 1)).toBeLessThan(0.01);
  // Pinning stiffens the surface beyond the tension's share in a mode with a free edge.
  const stiffening = (await frequencyOf(still.with({ fluid: { surfaceTension: 0.07 } }))) / free - 1;
  expect(stiffening).toBeGreaterThan((0.07 * k ** 2) / (2 * 1141 * 9.807));
  expect(stiffening).toBeLessThan(0.08);
});

const underLid = cases.rubber22.with({
  tank: { radius: 0.03, height: 0.05 },
  fluid: { viscosity: 0.5 },
  release: { gap: 0.024 },
});

test('the energy budget counts the waves', async () => {
  const heavy = underLid.with({ tank: { lid: 'surface' }, fluid: { surfaceTension: 0.05 }, ball: { density: 4000 } });
  expect(energyDefect(rowsOf(await compute(heavy, { until: 0.1, settings: { degree: 4 } })))).toBeLessThan(5e-3);
});

test('every method slows a ball alike under a lid that is a wall', () => {
  const slowing = (method) => {
    // At draft, fsi has too few cells between ball and lid.
    const resolution = method === 'fsi' ? 'standard' : 'draft';
    const [slip, wall] = ['slip', 'wall'].map(
      (lid) => simulate(underLid.with({ tank: { lid } }), { method, resolution, until: 0.05 }).samples.at(-1).velocity,
    );
    return 1 - wall / slip;
  };
  const expected = slowing('ale');
  expect(expected).toBeGreaterThan(0.1);
  for (const method of ['cutfem', 'fsi', 'ale3d'])
    expect(Math.abs(slowing(method) / expected - 1), method).toBeLessThan(method === 'fsi' ? 0.2 : 0.1);
});
