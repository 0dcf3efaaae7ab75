// Fourier series in the angle θ about the axis, and what they add to a form's gradient.
import { differentiator } from '../formulas/derivatives.js';
import { add, divide, multiply, negate, one, subtract, variable, zero } from '../formulas/expression.js';
import type { Expression } from '../formulas/expression.js';
import { Form } from '../formulas/form.js';
import { callable, type Callable, type Scope } from '../formulas/meaning.js';
import { asList, asScalar, inner, trace, zip, type Tensor } from '../formulas/tensors.js';

/** The place of u_θ among a vector's components r, z and θ. */
export const SWIRL = 2;

/** A series up to mode M has the terms 0, then 2m − 1 and 2m for each mode m. */
export const termsOf = (modes: number): number => 2 * modes + 1;
export const modeOf = (term: number): number => (term + 1) >> 1;

/**
 * A term's function of θ, and its derivative. Scalars, u_r and u_z have 1, cos mθ, sin mθ, and u_θ has 1, −sin mθ,
 * cos mθ. Each term is then a flow with a plane of symmetry, and term 2m is term 2m − 1 turned about the axis.
 */
export function harmonic(term: number, angle: number, isSwirl = false): [value: number, slope: number] {
  if (term === 0) return [1, 0];
  const m = modeOf(term);
  const phase = m * angle + (Math.PI / 2) * (Number(isSwirl) - Number(term === 2 * m));
  return [Math.cos(phase), -m * Math.sin(phase)];
}

/** Lets `grad` and `div` see a dependence on θ, given the derivative by θ of each variable. */
export function addAzimuth(scope: Scope, byAngle: (name: string) => Expression): void {
  const [turn, r] = [differentiator(byAngle), asScalar(scope.get('r') as Tensor)];
  reviseGradient(scope, (row, f) => row.with(SWIRL, add(row[SWIRL], divide(turn(f), r))));
}

/**
 * Moves each ring sideways by `sway` · `offset`, where the sway depends on r alone. Returns the factor by which that
 * changes volumes.
 */
export function addSway(scope: Scope, sway: Expression, offset: Expression[]): Expression {
  const slope = asScalar(asList((scope.get('grad') as Callable).call([sway]))[0]);
  const stretch = add(one, multiply(slope, offset[0]));
  // Sherman and Morrison's inverse of the map's gradient, I + offset ⊗ ∇sway.
  reviseGradient(scope, (row) => row.with(0, subtract(row[0], multiply(divide(slope, stretch), inner(row, offset)))));
  return stretch;
}

/**
 * Makes `u` a small flow of one term, of the mode `waveNumber`, on top of the known flow `mean`, which is symmetric
 * and has no swirl. Such a flow couples no two terms, so the tangent at u = 0 is that term's own block of the Jacobian.
 * It comes out twice as large for m > 0, where cos² mθ has the mean ½.
 */
export const oneTerm = new Form((scope) => {
  const slopes = new Map<string, Expression>();
  for (const name of ['u', 'v']) {
    (scope.get(name) as Expression[]).forEach((component, i) => {
      const slope = multiply(variable('waveNumber'), component);
      if (component.kind === 'variable') slopes.set(component.name, i === SWIRL ? negate(slope) : slope);
    });
  }
  addAzimuth(scope, (name) => slopes.get(name) ?? zero);
  scope.set('u', zip(scope.get('mean') as Tensor, scope.get('u') as Tensor, add));
  return undefined;
});

/** `revise` is given the gradient of a scalar, or each row of a vector's, along with that scalar or component. */
function reviseGradient(scope: Scope, revise: (row: Expression[], f: Expression) => Expression[]): void {
  const before = scope.get('grad') as Callable;
  const grad = (f: Tensor): Tensor => {
    const rows = before.call([f]);
    if (!Array.isArray(f)) return revise(rows as Expression[], f);
    return f.map((component, i) => revise((rows as Expression[][])[i], asScalar(component)));
  };
  scope.set('grad', callable(grad)).set(
    'div',
    callable((f) => trace(grad(f))),
  );
}
