import type { Case } from '../cases/case.js';
import { cases, differences, presetNames, type PresetName } from '../cases/catalogue.js';
import { valueAt } from '../cases/parameters.js';
import { methods, type MethodName } from '../methods/registry.js';

/** The paper's four set-ups. */
export type BenchmarkName = PresetName;

/** A value in which a case departs from a set-up of the paper. */
export interface Change {
  key: string;
  value: unknown;
  paper: unknown;
}

export interface BenchmarkMatch {
  benchmark: BenchmarkName;
  /** Empty when the case is physically the paper's. */
  changes: Change[];
}

/** The paper knows its rubber's Young's modulus only to lie in this range [Pa]. */
const rubberStiffness = { least: 1.7e6, most: 20.7e6 };

/** The paper's set-up nearest to a case, and how the case departs from it. Elasticity counts if the method has it. */
export function nearestBenchmark(setup: Case, method?: MethodName): BenchmarkMatch {
  const matches = presetNames
    .filter((benchmark) => cases[benchmark].kind === setup.kind)
    .map((benchmark) => {
      const ignored = immaterialKeys(setup, benchmark, method);
      const changes = differences(setup, cases[benchmark])
        .filter((key) => !ignored.includes(key))
        .map((key) => ({ key, value: valueAt(setup, key), paper: valueAt(cases[benchmark], key) }))
        .filter(({ value, paper }) => !sameValue(value, paper));
      return { benchmark, changes };
    });
  return matches.reduce((nearest, match) => (match.changes.length < nearest.changes.length ? match : nearest));
}

export function isElastic(method?: MethodName): boolean {
  return (method && methods[method]?.elastic) ?? false;
}

/** Equal but for rounding, so that 11 * 1e-3 is the radius 0.011. */
export function sameValue(a: unknown, b: unknown): boolean {
  return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= 1e-12 * Math.abs(b);
}

/** Keys that cannot affect the result, or that the paper leaves open. */
function immaterialKeys({ kind, ball }: Case, benchmark: BenchmarkName, method?: MethodName): string[] {
  const unstated = ['ball.roughness', 'ball.restitution'];
  const elastic = ['ball.youngsModulus', 'ball.poissonRatio'];
  if (kind !== 'fall') return [...unstated, ...elastic, 'ball.density', 'gravity'];
  if (!isElastic(method)) return [...unstated, ...elastic];
  const { least, most } = rubberStiffness;
  const withinRange = benchmark === 'rubber22' && ball.youngsModulus >= least && ball.youngsModulus <= most;
  return withinRange ? [...unstated, 'ball.youngsModulus'] : unstated;
}
