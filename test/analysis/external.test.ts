import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cases, compare, loadTrajectory, recorded } from 'plummet';
import { expect, test } from 'vitest';
import { COMPARISON_MIME } from '#src/views/comparison/entries.js';
import { plummet, scratchFolder } from '../kernel/fixtures.js';

// A recorded run stands in for the other code, so its own quantities are the right answer.
const [run, moving] = await Promise.all(['ale-rubber22-paper-1', 'ale-moving-sphere-paper-1'].map(recorded));
const rows = run.trajectory.toArray().map((row) => row.toJSON());
const valuesOf = ({ entries }) => Object.fromEntries(entries.map(({ quantity, value }) => [quantity, value]));
const folder = scratchFolder();

function save(name, header, lines) {
  writeFileSync(join(folder, name), [header, ...lines.map((line) => line.join('\t'))].join('\n'));
  return join(folder, name);
}

test("a trajectory is set beside the converged values and all the paper's rows, and stays out of a scorecard", async () => {
  const comparison = compare({ label: 'Mine', case: cases.rubber22, trajectory: rows });
  expect(valuesOf(comparison)).toEqual(run.quantities);
  const vStar = comparison.entries.find(({ quantity }) => quantity === 'vStar');
  expect(vStar).toMatchObject({ origin: 'external', converged: -0.303567, paper: -0.303625, measured: -0.309301 });
  expect(String(comparison)).toMatch(/Mine +external[^]*ALE +row 1[^]*CutFEM[^]*FSI[^]*converged/);
  expect(comparison.verdict.text).toMatch(/^Mine differs at most from the converged values by/);
  const both = await compare([run, { case: cases.rubber22, trajectory: run.trajectory }])[
    Symbol.for('Jupyter.display')
  ]();
  expect(new Set(both[COMPARISON_MIME].entries.map(({ origin }) => origin))).toEqual(new Set(['recorded']));
});

test('gaps alone give all but the force', () => {
  const values = valuesOf(compare({ case: cases.rubber22, trajectory: rows.map(({ time, gap }) => ({ time, gap })) }));
  expect(Object.keys(values)).toEqual(['t0', 'tStar', 'vStar']);
  expect(values.vStar).toBeCloseTo(run.quantities.vStar, 4);
});

test('a table that is no trajectory is refused', () => {
  const refusal = (trajectory) => () => compare({ case: cases.rubber22, trajectory });
  expect(refusal(rows.map(({ time }) => ({ time })))).toThrow(/number for time and gap/);
  expect(refusal(rows.toReversed())).toThrow(/time must increase/);
  expect(refusal(rows.map((row) => ({ ...row, velocity: -row.velocity })))).toThrow(/positive upward/);
});

test("a file may have its own units and the centre's height", async () => {
  const lines = rows.map(({ time, gap, velocity, force }) => [
    time,
    1e3 * (gap + 0.011),
    1e3 * velocity,
    0,
    1e3 * force,
  ]);
  const file = save('fall.dat', 't\tz [mm]\tvz [mm/s]\tFx [mN]\tFz [mN]', lines);
  const values = valuesOf(compare(await loadTrajectory(file, cases.rubber22)));
  for (const [key, value] of Object.entries(run.quantities)) expect(values[key]).toBeCloseTo(value, 9);
});

test('the command takes the force on a driven ball, beside a saved run', async () => {
  const file = save(
    'force.txt',
    'time\tforce',
    moving.trajectory.toArray().map(({ time, force }) => [time, force]),
  );
  const saved = join('data', 'recorded', 'ale-moving-sphere-paper-1');
  const { stdout, stderr } = await plummet(['compare', file, saved, '--case', 'moving-sphere', '--json']);
  const largest = JSON.parse(stdout).filter(({ quantity }) => quantity === 'forceMax');
  const shared = { value: moving.quantities.forceMax, converged: 1.017149e-4 };
  expect(largest, stderr).toMatchObject([
    { label: 'force.txt', ...shared },
    { label: 'ALE', ...shared },
  ]);
});
