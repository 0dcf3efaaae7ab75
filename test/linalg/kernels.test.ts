import { VectorSpace } from '#src/linalg/vector-space.js';
import { kernelsOn } from '#src/linalg/wasm/kernels.js';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { seededRandom } from './problems.js';

test('a product of any shape is right, and leaves what follows it alone', () => {
  const memory = new WebAssembly.Memory({ initial: 2 });
  const [a, b, c] = [0, 1, 2].map((i) => new Float64Array(memory.buffer, 8 * 4999 * i, 4999));
  const random = seededRandom(1);
  const size = fc.integer({ min: 0, max: 70 });
  const property = fc.property(size, size, size, fc.boolean(), (m, n, k, accumulate) => {
    for (const array of [a, b, c]) array.forEach((_, i) => (array[i] = Math.round(9 * random()) + 0.5));
    const expected = c.map((old, entry) => {
      if (entry >= m * n) return old;
      let sum = accumulate ? old : 0;
      for (let p = 0; p < k; p++) sum += a[Math.floor(entry / n) * k + p] * b[p * n + (entry % n)];
      return sum;
    });
    kernelsOn(memory).multiply(m, n, k, a.byteOffset, b.byteOffset, c.byteOffset, accumulate);
    expect(c.findIndex((value, i) => value !== expected[i])).toBe(-1);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('fused products, where the engine has them, have the right signs in compiled and in generated code', () => {
  const script = `
    import { setFlagsFromString } from 'node:v8';
    import { kernelsOn } from '#src/linalg/wasm/kernels.js';
    import { f64x2 } from '#src/wasm/code.js';
    import { WasmModule } from '#src/wasm/module.js';
    if (parseInt(process.versions.node) < 22) setFlagsFromString('--experimental-wasm-relaxed-simd');
    const memory = new WebAssembly.Memory({ initial: 1 });
    const doubles = new Float64Array(memory.buffer);
    doubles.set([1, 2, 3, 4, 5, 6, 7, 8]);
    kernelsOn(memory).multiply(2, 2, 2, 0, 32, 64, false);
    const module = new WasmModule();
    const [routine, operands] = [module.routine(0), [2, 3, 10].map((value) => module.constant(value))];
    routine.body = [f64x2.store(0, 96, f64x2.addProduct(...operands)), f64x2.store(0, 104, f64x2.subtractProduct(...operands))];
    module.instantiate(memory)(routine)();
    console.log(WasmModule.fuses, doubles.slice(8, 14).join());`;
  const printed = String(execFileSync(process.execPath, ['--input-type=module', '-e', script]));
  expect(printed.trim()).toBe('true 19,22,43,50,16,4');
});

test('vectors of any length are summed rightly, also after a factor that was not finite', () => {
  const property = fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 20 }), (values) => {
    const space = new VectorSpace(values.length, 2);
    const [x, y] = [space.create(), space.create()];
    space.combine(y, NaN, x);
    for (const vector of [x, y]) vector.set(values);
    space.weigh(y, x, y);
    space.addScaled(y, 2, x);
    expect(space.dot(x, y)).toBe(values.reduce((sum, value) => sum + value * (value ** 2 + 2 * value), 0));
    expect(() => space.create()).toThrow('no vector left');
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});
