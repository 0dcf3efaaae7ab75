import type { Warning } from '../../methods/method.js';
import { differenceSize, significant } from '../../views/numbers.js';
import { TIED, type Estimate } from './estimate.js';

/** Two keys are one if their errors correlate this much, or the lesser amount while one of them is vague. */
const [INSEPARABLE, CORRELATED] = [0.9995, 0.95];

/** In the search's x, where 1 is about a factor of e. */
const VAGUE = 0.3;

const list = (names: string[]): string => new Intl.ListFormat('en-GB').format(names);

export function isUndecided({ minimum: { slopes } }: Estimate, key: number): boolean {
  return slopes.idle.includes(key) || slopes.ties.some((shares) => Math.abs(shares[key]) > TIED);
}

export function fitWarnings(estimate: Estimate): Warning[] {
  const { unknowns, minimum, correlations, errors, scatters, targets } = estimate;
  const keys = [...unknowns.keys()];
  const names = (some: number[]): string => list(some.map((key) => unknowns[key].name));
  const isVague = (key: number): boolean =>
    isUndecided(estimate, key) || Math.hypot(errors[key].misfit, errors[key].solver) > VAGUE;
  const areOne = (a: number, b: number): boolean =>
    a !== b && Math.abs(correlations[a][b]) > (isVague(a) || isVague(b) ? CORRELATED : INSEPARABLE);
  const { idle } = minimum.slopes;
  const confused = keys.filter(
    (a) => (isUndecided(estimate, a) && !idle.includes(a)) || keys.some((b) => areOne(a, b)),
  );
  const vague = keys.filter((key) => isVague(key) && !confused.includes(key));
  const limited = keys.filter((key) =>
    unknowns[key].limits.some((limit) => Math.abs(minimum.x[key] + minimum.step[key] - limit) < 1e-9),
  );
  const bare = targets.filter(({ rows }, record) => rows.length > 0 && scatters[record].freedom <= 0.5);

  const messages = {
    misfit: misfitMessage(estimate),
    indistinguishable:
      confused.length > 0 &&
      `The data cannot tell ${names(confused)} apart: a change in one makes up for a change in another. ` +
        'Fix one of them, or add the record of a different ball.',
    undetermined:
      vague.length > 0 &&
      `The data hardly depend on ${names(vague)}. Leave that out of vary, or add a record that shows it.`,
    'at-limit': limited.length > 0 && `The fit ends at the limit of ${names(limited)}, which the data would pass.`,
    'few-rows':
      bare.length > 0 &&
      `${list(bare.map(({ label }) => label))} has no row to spare, so the uncertainty is that of rounding alone. ` +
        'Measure at more heights.',
    unsettled:
      !minimum.settled &&
      'The fit did not settle, so the values are only the last that it tried. Start from a better guess, or vary fewer keys.',
  };
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}

function misfitMessage({ targets, scatters }: Estimate): string | false {
  const millimetres = (length: number): string => `${significant(1000 * length, 2)} mm`;
  const clauses = targets.flatMap(({ label, rows }, record) => {
    const { misfits, misfit, noise } = scatters[record];
    const size =
      rows.length > 0 ? `${millimetres(misfit)}, where the noise is ${millimetres(noise)}` : differenceSize(misfit);
    return misfits ? [`${label} by ${size}`] : [];
  });
  return (
    clauses.length > 0 &&
    `The model does not fit: it misses ${clauses.join('; and ')}. The values may be further off than their uncertainties. ` +
      'Check the radius, the densities, the scale, the release and the temperature, and whether the fluid is Newtonian.'
  );
}
