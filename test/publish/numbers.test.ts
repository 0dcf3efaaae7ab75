import fc from 'fast-check';
import { cases, solve } from 'plummet';
import { beforeAll, describe, expect, it } from 'vitest';
import { archived } from '#cli/publish/runs/archive.js';
import { compareFields } from '#cli/publish/verify/fields.js';
import { compareRuns } from '#cli/publish/verify/runs.js';
import { compareGrids, gridOf } from '#cli/publish/verify/tables.js';
import { compareTexts } from '#cli/publish/verify/texts.js';
import { samplesOf } from '#src/tables/trajectory.js';
import { historyOf } from '#src/views/field/flow.js';

const rules = { tolerance: 1e-6, sameBuild: true };
const column = (name, values) => ({ header: [name], rows: values.map((value) => [String(value)]) });

describe('runs', () => {
  let run, other;
  const record = (it) => archived({ data: { ...it, samples: samplesOf(it.trajectory) }, origin: 'computed' });
  const compare = (published, strictness = rules) =>
    compareRuns(
      'runs',
      [published],
      [{ run: record(run), label: 'fall', case: run.case, units: {}, repeats: 0 }],
      strictness,
    );
  const changed = (change) => {
    const copy = structuredClone(record(other));
    change(copy);
    return compare(copy).problems;
  };

  beforeAll(async () => {
    const setup = cases.rubber22.with({ release: { gap: 0.06 } });
    run = await solve(setup, { cache: false, frames: 1 });
    // Other steps throughout, which is more than another machine brings about.
    const settings = { stepTolerance: 0.85 * run.settings.stepTolerance };
    other = await solve(setup, { cache: false, frames: 1, settings });
  });

  it('agree although their rows differ', () => {
    expect(record(other).trajectory.time[10]).not.toBeCloseTo(record(run).trajectory.time[10], 6);
    const { problems, largest } = compare(record(other));
    expect(problems).toEqual([]);
    expect(largest.size).toBeLessThan(largest.allowed);
  });

  it.each(['t0', 'tStar', 'vStar', 'fStar'])('differ if %s is changed by 0.1 per cent', (name) => {
    expect(changed(({ quantities }) => (quantities[name] *= 1.001))).toEqual([expect.stringContaining(`${name} was`)]);
  });

  it('differ if a quantity is not that of the trajectory, however slightly', () => {
    expect(changed(({ quantities }) => (quantities.vStar *= 1.00001))[0]).toContain('its own trajectory gives');
  });

  it('differ if any stretch is changed by 1 per cent, or cut off', () => {
    const stretch = [fc.constantFrom('gap', 'velocity', 'force'), fc.nat(other.steps - 5), fc.constantFrom(0.99, 1.01)];
    const property = fc.property(...stretch, (name, start, factor) => {
      const scale = (value, row) => (row >= start && row < start + 5 ? factor * value : value);
      const [problem] = changed(({ trajectory }) => (trajectory[name] = trajectory[name].map(scale)));
      // The first few steps after release are all but zero.
      if (start > 10) expect(problem).toMatch(new RegExp(`${name} at time 0.(0[1-9]|[1-9]|00[1-9])`));
    });
    fc.assert(property, { seed: 1 });
    expect(changed(({ trajectory }) => Object.values(trajectory).forEach((all) => all.splice(-5)))[0]).toContain(
      'the end',
    );
  });

  it('have fields that agree, unless they are changed', () => {
    const [then, now] = [0, 1].map(() => historyOf(run, undefined, 1e6));
    expect(compareFields('view', then, now, 5e-3)).toMatchObject({ problems: [], unchecked: [], count: 3 });
    then.frames[0].pointData.pressure.step *= 1.01;
    expect(compareFields('view', then, now, 5e-3).problems[0]).toContain('the field pressure');
    then.frames[0].time /= 2;
    expect(compareFields('view', then, now, 5e-3).unchecked[0]).toContain('1 of its 1 instants');
  });
});

describe('tables', () => {
  it('agree within the tolerance and differ beyond it', () => {
    const values = fc.array(fc.double({ min: 1, max: 50, noNaN: true }), { minLength: 1 });
    const property = fc.property(values, fc.nat(), fc.integer({ min: -12, max: 12 }), (list, pick, exponent) => {
      const fresh = list.map((value) => value * 10 ** exponent);
      const row = pick % fresh.length;
      const check = (error) =>
        compareGrids('t', column('x', fresh.with(row, fresh[row] * (1 + error))), column('x', fresh), 1e-6);
      expect(check(9e-7)).toMatchObject({ count: fresh.length, problems: [] });
      expect(check(2e-6).problems[0]).toContain(`x in row ${row + 1} `);
    });
    fc.assert(property, { seed: 1 });
  });

  it('differ in a lost row, column or value', () => {
    const fresh = gridOf('a,b\n1,0\n2,3\n');
    const problems = ['a,b\n1,0\n', 'a,c\n1,0\n2,3\n', 'a,b\n1,\n2,3\n', 'a,b\n1,NaN\n2,3\n'].map(
      (text) => compareGrids('t', gridOf(text), fresh, 1e-6).problems[0],
    );
    expect(problems).toEqual(
      [/1 rows/, /columns/, /as empty/, /as NaN/].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('leave out timings', () => {
    expect(compareGrids('t', column('seconds', [1]), column('seconds', [2]), 1e-6).problems).toEqual([]);
  });
});

describe('texts', () => {
  const problemsOf = (then, now, nudged = []) => compareTexts('cell', then, now, nudged, rules).problems;

  it('name the number that differs, be it in its last digit', () => {
    expect(problemsOf('f* = −0.01132 N', 'f* = −0.01131 N')).toEqual([
      'cell: the number after "f* =" was published as -0.01132, but is now -0.01131.',
    ]);
  });

  it('may differ as far as nudged runs move each number', () => {
    const nudged = ['t = 0.45545 s, 0.021 % off', 't = 0.45529 s, 0.019 % off'];
    expect(problemsOf('t = 0.45540 s, 7.4e-5 off', 't = 0.45537 s, 8.0e-6 off', nudged)).toEqual([]);
    expect(problemsOf('t = 0.45583 s, 8.0e-6 off', 't = 0.45537 s, 8.0e-6 off', nudged)).toHaveLength(1);
  });

  it('may not gain or lose a number, but in the words of another build, and that is said', () => {
    expect(problemsOf('of 12 in 3 steps', 'of 12')[0]).toContain('"in 3 steps" was published');
    const found = compareTexts('cell', 'of 12 in 3 steps', 'of 12', [], { ...rules, sameBuild: false });
    expect(found).toMatchObject({ problems: [], unchecked: [expect.stringContaining('in 3 steps')] });
  });

  it('find their numbers among the further ones of another build', () => {
    const check = (then) =>
      compareTexts('cell', then, '0.512 ± 0.001 0.248 ± 0.002', [], { ...rules, sameBuild: false });
    expect([check('0.512 0.248'), check('0.512 0.252')].map(({ problems }) => problems.length)).toEqual([0, 1]);
  });

  it('leave out clock readings', () => {
    const text = (time) => `{ steps: 12, seconds: ${time} }\nsolve: ${time}ms\n2026-01-0${Math.ceil(time)}T10:00:00Z`;
    expect(compareTexts('cell', text(1.5), text(7.25), [], rules)).toMatchObject({ count: 1, problems: [] });
  });
});
