// Gauss–Newton within a trust region, for a model whose every value costs a solve. A step of 1 in x is a large change.
import { EigenvalueDecomposition } from 'ml-matrix';
import { inner } from '../curve/points.js';

/** The residuals at x, or undefined where x is no valid case. */
export type Model = (x: readonly number[]) => Promise<number[] | undefined>;

interface Space {
  /** The least and the most of each x. */
  limits: (readonly [number, number])[];
  /** A change in the residuals of less than this length is lost in the solver's error. */
  blur: number;
}

interface Trial {
  x: number[];
  residuals: number[];
}

/** Differences over less than this would show the solver's adaptive steps, and not the key. */
const BASELINE = 0.1;
const LONGEST_STEP = Math.log(4);

/** The last solve is this close to the result; the rest is a linear step. */
const TOLERANCE = 0.005;

/** Solves lie on a grid, so that the fits of like records find each other's in the cache. */
const GRID = 0.004;

/** Keys whose effects are parallel to within this angle cannot be told apart: the slopes are no more accurate. */
const PARALLEL = 3e-3;

/** The model near a point, as a linear one. */
class Slopes {
  /** For each key, the weights that turn residuals into an error of x. */
  readonly inverse: number[][];
  /** The keys that change nothing. */
  readonly idle: number[];
  /** Each a set of keys that can change together without effect, by their shares in that change. */
  readonly ties: number[][];
  private readonly lengths: number[];
  private readonly modes: { size: number; shares: number[] }[];

  constructor(
    readonly columns: number[][],
    private readonly space: Space,
  ) {
    this.lengths = columns.map((column) => Math.sqrt(inner(column, column)));
    this.idle = [...columns.keys()].filter((key) => !(this.lengths[key] > space.blur));
    this.modes = this.modesWithout(this.idle);
    this.ties = this.modes.filter(({ size }) => size < PARALLEL ** 2).map(({ shares }) => shares);
    const rows = columns[0].map((_, row) =>
      this.solve(
        columns.map((column) => column[row]),
        this.modes,
      ),
    );
    this.inverse = columns.map((_, key) => rows.map((row) => row[key]));
  }

  /** The best step within the limits, in which no x changes by more than `longest`. */
  step({ x, residuals }: Trial, longest = Infinity): number[] {
    const descent = this.columns.map((column) => -inner(column, residuals));
    const free = this.solve(descent, this.modes);
    const pinned = [...x.keys()].filter((key) => x[key] === this.space.limits[key][free[key] < 0 ? 0 : 1]);
    const modes = pinned.length > 0 ? this.modesWithout([...this.idle, ...pinned]) : this.modes;
    let step = this.solve(descent, modes);
    for (let damping = 1e-6; largest(step) > longest; damping *= 1.2) step = this.solve(descent, modes, damping);
    return this.within(x.map((value, key) => value + step[key])).map((value, key) => value - x[key]);
  }

  after(residuals: number[], step: number[]): number[] {
    return residuals.map(
      (value, row) =>
        value +
        inner(
          step,
          this.columns.map((column) => column[row]),
        ),
    );
  }

  /** The point of the grid nearest to the end of a step. */
  pointAfter(x: number[], step: number[]): number[] {
    const ends = x.map((value, key) => value + step[key]);
    const isLimit = (value: number, key: number): boolean =>
      this.space.limits[key].some((limit) => Math.abs(value - limit) < GRID);
    const onGrid = ends.map((value, key) =>
      isLimit(value, key) ? value + Math.sign(step[key]) * GRID : GRID * Math.round(value / GRID),
    );
    return this.within(onGrid);
  }

  /** Whether a step is short, in itself or beside what the residuals after it leave open. */
  isShort(step: number[], residuals: number[], tolerance: number): boolean {
    const left = this.after(residuals, step);
    const scatter = step.length > 1 ? Math.sqrt(inner(left, left) / left.length) : 0;
    const errors = this.inverse.map((weights) => scatter * Math.sqrt(inner(weights, weights)));
    return step.every((change, key) => Math.abs(change) <= Math.max(tolerance, Math.min(BASELINE, errors[key])));
  }

  private within(x: number[]): number[] {
    return x.map((value, key) => Math.min(Math.max(value, this.space.limits[key][0]), this.space.limits[key][1]));
  }

  /** Eigenvectors of the matrix of cosines between the keys' effects. */
  private modesWithout(fixed: number[]): Slopes['modes'] {
    const free = [...this.columns.keys()].filter((key) => !fixed.includes(key));
    if (free.length === 0) return [];
    const { columns, lengths } = this;
    const cosines = free.map((a) => free.map((b) => inner(columns[a], columns[b]) / (lengths[a] * lengths[b])));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(cosines, { assumeSymmetric: true });
    return realEigenvalues.map((size, mode) => ({
      size,
      shares: columns.map((_, key) => (free.includes(key) ? eigenvectorMatrix.get(free.indexOf(key), mode) : 0)),
    }));
  }

  /** The normal equations, with Marquardt's damping, and without the directions that have no effect. */
  private solve(right: number[], modes: Slopes['modes'], damping = 0): number[] {
    const scaled = (values: number[]): number[] => values.map((value, key) => value / (this.lengths[key] || 1));
    const sound = modes.filter(({ size }) => size >= PARALLEL ** 2);
    const amounts = sound.map(({ size, shares }) => inner(shares, scaled(right)) / (size + damping));
    return scaled(
      right.map((_, key) =>
        inner(
          amounts,
          sound.map(({ shares }) => shares[key]),
        ),
      ),
    );
  }
}

function largest(step: number[]): number {
  return Math.max(...step.map(Math.abs));
}

/** By forward differences, or by central ones, as far as the case allows either. */
async function slopesAt(model: Model, { x, residuals }: Trial, space: Space, central: boolean): Promise<Slopes> {
  const columns = x.map(async (value, key) => {
    const probe = async (by: number): Promise<{ by: number; found: number[] } | undefined> => {
      const [least, most] = space.limits[key];
      const found = value + by < least || value + by > most ? undefined : await model(x.with(key, value + by));
      return found && { by, found };
    };
    const here = { by: 0, found: residuals };
    const [ahead, early] = await Promise.all([probe(BASELINE), central ? probe(-BASELINE) : undefined]);
    const [to, from] = [ahead ?? here, early ?? (ahead ? undefined : await probe(-BASELINE)) ?? here];
    return residuals.map((_, row) => (to.found[row] - from.found[row]) / (to.by - from.by || 1));
  });
  return new Slopes(await Promise.all(columns), space);
}

/** Goes from x = 0 to near the minimum of a cheap model. */
export async function locate(model: Model, space: Space): Promise<Trial> {
  const start = space.limits.map(() => 0);
  let best: Trial = { x: start, residuals: (await model(start))! };
  let slopes = await slopesAt(model, best, space, false);
  for (let longest = LONGEST_STEP, count = 0; count < 15 + 10 * start.length && longest > TOLERANCE; count++) {
    const step = slopes.step(best, longest);
    if (slopes.isShort(step, best.residuals, TOLERANCE)) break;
    const x = slopes.pointAfter(best.x, step);
    const residuals = await model(x);
    const gains = residuals && inner(residuals, residuals) < inner(best.residuals, best.residuals);
    if (gains) best = { x, residuals };
    // From here on the accurate model decides.
    if (residuals && largest(step) < BASELINE / 2) break;
    longest = gains ? Math.min(2 * longest, LONGEST_STEP) : largest(step) / 3;
    if (gains) slopes = await slopesAt(model, best, space, false);
  }
  return best;
}

export interface Minimum extends Trial {
  /** The linear step that remains from x. */
  step: number[];
  slopes: Slopes;
  settled: boolean;
}

/** Steps on the accurate model, with the slopes of the cheap one, until a step is short. */
export async function settle(model: Model, cheap: Model, start: Trial, space: Space): Promise<Minimum> {
  let [anchor, slopes] = [start.x, await slopesAt(cheap, start, space, true)];
  let trial: Trial = { x: start.x, residuals: (await model(start.x))! };
  for (let count = 0; ; count++) {
    const step = slopes.step(trial, 3 * BASELINE);
    if (slopes.isShort(step, trial.residuals, TOLERANCE)) return { ...trial, step, slopes, settled: true };
    const x = slopes.pointAfter(trial.x, step);
    const residuals = count < 7 ? await model(x) : undefined;
    if (!residuals) return { ...trial, step: step.map(() => 0), slopes, settled: false };
    trial = { x, residuals };
    if (largest(x.map((value, key) => value - anchor[key])) > BASELINE)
      [anchor, slopes] = [x, await slopesAt(cheap, { x, residuals: (await cheap(x))! }, space, true)];
  }
}
