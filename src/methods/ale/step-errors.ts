/** ‖weights · (x − from)‖₂. */
export function weightedDistance(weights: Float64Array, x: Float64Array, from?: Float64Array): number {
  let squared = 0;
  for (let i = 0; i < x.length; i++) squared += (weights[i] * (from ? x[i] - from[i] : x[i])) ** 2;
  return Math.sqrt(squared);
}

/** A ball that creeps into the film is far slower than the case's scale, and as much less error may be left. */
export function toleranceAt(weights: Float64Array, x: Float64Array, newtonTolerance: number): number {
  const pace = Math.min(1, Math.max(1e-3, weightedDistance(weights, x)));
  return Math.max(1e-12, pace * newtonTolerance);
}
