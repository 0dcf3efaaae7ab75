import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cases, InputError } from 'plummet';
import { gradient } from '#src/formulas/derivatives.js';
import { variable } from '#src/formulas/expression.js';
import { Law } from '#src/formulas/law.js';
import { elementaryScope, meaningOf } from '#src/formulas/meaning.js';
import { evaluate, programOf } from '#src/formulas/program.js';
import { parse } from '#src/formulas/syntax.js';
import { translate } from '#src/formulas/webassembly.js';
import { f64x2 } from '#src/wasm/code.js';
import { WasmModule } from '#src/wasm/module.js';

const signature = { key: 'test', inputs: { a: '', b: '' } };
const withForce = (force, constants) => cases.rubber22.with({ laws: { force, constants } });

/** Formulas that are finite for all a and b. */
const { formula } = fc.letrec((tie) => {
  const part = tie('formula');
  const of = (...templates) =>
    fc
      .tuple(fc.constantFrom(...templates), part, part)
      .map(([text, x, y]) => text.replace('X', `(${x})`).replace('Y', `(${y})`));
  return {
    formula: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.constantFrom('a', 'b', 'a', 'b', 'k', '0', '1', '2.5', 'pi'),
      of('X + Y', 'X - Y', 'X * Y', '-X', 'X / (1 + Y^2)', 'min(X, Y + 0.123)', 'max(X, Y - 0.123)', 'abs(X + 0.123)'),
      of(
        'sin(X)',
        'cos(X)',
        'tanh(X)',
        'exp(sin(X))',
        'log(1 + X^2)',
        'sqrt(1 + X^2)',
        '(2 + sin(X))^cos(Y)',
        '(2 + cos(X))^-1.5',
      ),
    ),
  };
});
const place = fc.integer({ min: -1000, max: 1000 }).map((step) => step / 997 + 1e-3 * Math.E);

describe('random formulas', () => {
  test('have the derivatives of their differences, forward and in reverse', () => {
    const property = fc.property(formula, place, place, (text, a, b) => {
      const law = new Law(signature, text, { k: 0.7 });
      const [value, ...slopes] = law.at(a, b);
      const scope = elementaryScope();
      for (const name of ['a', 'b', 'k']) scope.set(name, variable(name));
      const reverse = evaluate(
        programOf(gradient(meaningOf(parse(text), scope), ['a', 'b'])),
        (name) => ({ a, b, k: 0.7 })[name],
      );
      const h = 1e-6;
      const differences = [law.at(a + h, b)[0] - law.at(a - h, b)[0], law.at(a, b + h)[0] - law.at(a, b - h)[0]];
      slopes.forEach((slope, i) => {
        const size = 1 + Math.abs(value) + Math.abs(slope);
        expect(Math.abs(slope - differences[i] / (2 * h))).toBeLessThan(1e-7 * size);
        expect(Math.abs(slope - reverse[i])).toBeLessThan(1e-12 * size);
      });
    });
    fc.assert(property, { seed: 13, numRuns: 500 });
  });

  test('give the same in WebAssembly as interpreted, inside a loop and out of it', () => {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const doubles = new Float64Array(memory.buffer);
    const property = fc.property(formula, fc.array(place, { minLength: 8, maxLength: 8 }), (text, values) => {
      const scope = elementaryScope();
      for (const name of ['a', 'b', 'k']) scope.set(name, variable(name));
      const root = meaningOf(parse(text), scope);
      const results = [root, ...gradient(root, ['a', 'b'])];
      const module = new WasmModule();
      const [routine, inputs, outputs] = [module.routine(0), module.table(values), module.reserve(6)];
      const { at, around } = routine.loop(2, [0, 16]);
      const [once, inside] = translate(results, {
        module,
        routine,
        depth: 1,
        read: (name) =>
          name === 'k'
            ? { code: module.constant(0.7), depth: 0 }
            : { code: f64x2.load(at[0], inputs + (name === 'a' ? 0 : 32)), depth: 1 },
        write: (value, row) => f64x2.store(at[0], outputs + 32 * row, value),
      });
      routine.body = [once, around(inside)];
      module.instantiate(memory)(routine)();
      for (let i = 0; i < 4; i++) {
        const expected = evaluate(programOf(results), (name) => ({ a: values[i], b: values[4 + i], k: 0.7 })[name]);
        expected.forEach((value, row) => {
          const found = doubles[outputs / 8 + 4 * row + i];
          // A fused product is rounded once less.
          if (WasmModule.fuses) expect(Math.abs(found - value)).toBeLessThan(1e-12 * (1 + Math.abs(value)));
          else expect(found).toBe(value);
        });
      }
    });
    fc.assert(property, { seed: 14, numRuns: 150 });
  });
});

test('random text is a law, or is refused with its key', () => {
  const words = [
    'gap',
    'time',
    'k',
    'min',
    'exp',
    '1',
    '2.5e-3',
    '.',
    'e',
    ' ',
    '\n',
    ...'()+-*/^,;[]?:<="\'`$\\',
    'this',
    'true',
    '__proto__',
  ];
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(fc.constantFrom(...words)).map((parts) => parts.join('')),
  );
  let accepted = 0;
  const property = fc.property(text, (force) => {
    try {
      accepted += Number(withForce(force, { k: 1 }).laws.force === force);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/^laws\.force[,:] /);
      expect(error.message).not.toMatch(/undefined|\[object/);
    }
  });
  fc.assert(property, { seed: 15, numRuns: 3000 });
  expect(accepted).toBeGreaterThan(20);
});

test.each([
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2^-1 * 4', 2],
  ['8 / 4 / 2 - 1 - 1', -1],
  ['max(1, 3, 2) + min(4, 5) + abs(-1e1) + .5', 17.5],
  [`${'('.repeat(50)}1${')'.repeat(50)}`, 1],
  [`1${'+1'.repeat(999)}`, 1000],
])('%.30s is %f', (text, value) => {
  expect(new Law(signature, text).at(0, 0)[0]).toBe(value);
});

test('the root of a clipped value has no slope where it is clipped', () => {
  expect(new Law(signature, 'sqrt(max(a, 0)) + max(a, 0)^0.3 + b').tryAt(-1, 2)).toEqual([2, 0, 1]);
});

test.each([
  ['2 * velocty', /at character 5: unknown name velocty: did you mean velocity\?\n {2}2 \* velocty\n {6}\^/],
  ['process.exit()', /at character 1: unknown name process/],
  ['constructor', /unknown name constructor/],
  ['shearRate', /unknown name shearRate: choose from/],
  ['gap ** 2', /at character 5: .*write a power with \^/],
  ['2 gap', /at character 3: an operator such as \* is missing/],
  ['gap(2)', /an operator such as \* is missing/],
  ['min(gap time)', /an operator such as \* is missing/],
  ['(gap + 1', /at character 9: a \) is missing/],
  ['0,5 * gap', /at character 2: "," does not belong/],
  ['gap < 1', /"<" does not belong/],
  ['gap.time', /"\." does not belong/],
  ['exp', /exp is a function/],
  ['sqrt(1, 2)', /sqrt takes 1 argument, not 2/],
  ['', /a value is missing/],
  [`${'('.repeat(51)}1${')'.repeat(51)}`, /deeper than the limit of 50 levels/],
  [`${'-'.repeat(1500)}1`, /deeper than the limit of 50 levels/],
  [`1${'+1'.repeat(1000)}`, /2001 characters, and the limit is 2000/],
])('the law %.20s is refused', (text, message) => {
  expect(() => withForce(text)).toThrow(InputError);
  expect(() => withForce(text)).toThrow(message);
});

test.each([
  [{ gap: 1 }, /laws.constants.gap has a name that means something else/],
  [{ 'a b': 1 }, /cannot have the name "a b"/],
  [{ k: 'one' }, /laws.constants.k must be a number/],
  [{ k: NaN }, /laws.constants.k must be a number/],
])('the constants %o are refused', (constants, message) => {
  expect(() => withForce('1', constants)).toThrow(message);
});
