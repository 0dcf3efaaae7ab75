import { batches, inner, sum } from '../curve/points.js';
import type { Target } from './targets.js';

/** What the residuals of one record say. */
export interface Scatter {
  /** Of one residual, as if they were independent. */
  variance: number;
  /** How many more rows there are than numbers fitted to them. */
  freedom: number;
  /** The root-mean-square residual, and the part of it that is noise. */
  misfit: number;
  noise: number;
  /** Whether neither noise nor the solver's error explains the residuals. */
  misfits: boolean;
}

/** A misfit that persists is counted once in each of so many stretches of the record, and not once in each row. */
const STRETCHES = 8;

/** Noise alone makes the stretches' variance this many times that of the rows in 1 of 20 records, and in 1 of 5000. */
const [SUSPECT, CERTAIN] = [2.2, 5];

/** Of the record's size: a misfit that is too small to mention, and one that too few rows to show noise do not excuse. */
const [SLIGHT, GROSS] = [2e-4, 0.02];

/** `used` is the share of the keys that these rows decide, and `drift` the solver's error in each residual. */
export function scatterOf(target: Target, residuals: number[], used: number, drift: number[]): Scatter {
  const count = residuals.length;
  const freedom = count - target.shifts - used;
  const squares = inner(residuals, residuals);
  const misfit = Math.sqrt(squares / count);
  const plain = freedom > 0.5 ? squares / freedom : 0;
  if (count < 2 * STRETCHES) {
    const variance = Math.max(plain * (target.rows.length > 0 ? widening(freedom) ** 2 : 1), target.noise ** 2);
    return { variance, freedom, misfit, noise: target.noise, misfits: misfit > GROSS * target.size + 3 * target.noise };
  }
  const changes = residuals.slice(1).map((residual, row) => residual - residuals[row]);
  const noise = Math.max(Math.sqrt(inner(changes, changes) / (2 * changes.length)), 0.8 * target.noise);
  const stretches = batches(residuals, STRETCHES).map((part) => sum(part) / Math.sqrt(part.length));
  const persisting = inner(stretches, stretches) / Math.max(2, stretches.length - target.shifts - used);
  const excused = SLIGHT * target.size + 2 * Math.sqrt(inner(drift, drift) / count);
  return {
    variance: persisting > SUSPECT * noise ** 2 ? Math.max(persisting, plain) : plain * widening(freedom) ** 2,
    freedom,
    misfit,
    noise,
    misfits: persisting > CERTAIN * noise ** 2 && inner(stretches, stretches) / count > excused ** 2,
  };
}

/** Student's t over 2, for the coverage of two standard errors: by Fisher's series. */
function widening(freedom: number): number {
  const inverse = 1 / Math.max(freedom, 1);
  return 1 + inverse * (1.25 + inverse * (1.53 + inverse * (1.44 + inverse * 1.2)));
}
