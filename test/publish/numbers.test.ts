import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareGrids, compareTexts, gridOf } from '#cli/publish/verify/numbers.js';

const column = (name, values) => [[name], ...values.map((value) => [String(value)])];

describe('tables', () => {
  it('agree within the tolerance and differ beyond it', () => {
    const values = fc.array(fc.double({ min: 1, max: 50, noNaN: true }), { minLength: 1 });
    const property = fc.property(values, fc.nat(), fc.integer({ min: -12, max: 12 }), (list, pick, exponent) => {
      const fresh = list.map((value) => value * 10 ** exponent);
      const row = pick % fresh.length;
      const check = (error) =>
        compareGrids(column('x', fresh.with(row, fresh[row] * (1 + error))), column('x', fresh), 1e-6, false);
      expect(check(9e-7)).toEqual({ count: fresh.length });
      expect(check(2e-6).problem).toContain(`x in row ${row + 1} `);
    });
    fc.assert(property, { seed: 1 });
  });

  it('differ in a lost row, column or value', () => {
    const fresh = gridOf('a,b\n1,0\n2,3\n');
    const problems = ['a,b\n1,0\n', 'a\n1\n2\n', 'a,b\n1,\n2,3\n', 'a,b\n1,NaN\n2,3\n'].map(
      (text) => compareGrids(gridOf(text), fresh, 1e-6, false).problem,
    );
    expect(problems).toEqual(
      [/1 rows/, /columns/, /as empty/, /as NaN/].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('leave out timings, and allow fields their rounding', () => {
    expect(compareGrids(column('seconds', [1]), column('seconds', [2]), 1e-6, false)).toEqual({ count: 0 });
    expect(compareGrids(column('p', [1, 0.0002]), column('p', [1, 0]), 1e-6, true)).toEqual({ count: 2 });
  });
});

describe('texts', () => {
  it('name the number that differs', () => {
    expect(compareTexts('v* = −0.3136 m/s', 'v* = −0.3036 m/s', 1e-6).problem).toBe(
      'the number after "v* =" was published as -0.3136, but is now -0.3036',
    );
  });

  it('may round the other way, unless that leaves nothing of the number', () => {
    expect(compareTexts('4.431e-5', '4.432e-5', 1e-6)).toEqual({ count: 1 });
    for (const [a, b] of [
      ['4.431e-5', '4.433e-5'],
      ['0.5', '0.6'],
      ['1200', '1201'],
    ]) {
      expect(compareTexts(a, b, 1e-6).problem).toBeDefined();
    }
  });

  it('leave out clock readings', () => {
    const text = (time) => `{ steps: 12, seconds: ${time} }\nsolve: ${time}ms\n2026-01-0${Math.ceil(time)}T10:00:00Z`;
    expect(compareTexts(text(1.5), text(7.25), 1e-6)).toEqual({ count: 1 });
  });
});
