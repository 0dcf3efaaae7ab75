/** Points and weights on the unit interval, square, cube or triangle. */
export interface Quadrature {
  dimension: number;
  /** `dimension` reference coordinates per point. */
  points: Float64Array;
  weights: Float64Array;
  /** Set where the weights already measure the physical cell or surface, as on a cut. */
  physical?: boolean;
  /** Set for a rule on a side of the cell: 0 and 1 are ξ = 0 and 1, and 2 and 3 are η = 0 and 1. */
  side?: number;
}

/** The Legendre polynomial of a degree, and its slope, at x in (−1, 1). */
function legendre(degree: number, x: number): [number, number] {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return [value, (degree * (x * value - previous)) / (x * x - 1)];
}

function polishRoot(guess: number, newtonStep: (x: number) => number): number {
  let x = guess;
  for (let iteration = 0; iteration < 8; iteration++) x -= newtonStep(x);
  return x;
}

/** Gauss–Legendre on [0, 1], exact to degree 2·count − 1. */
export function gauss(count: number): Quadrature {
  const roots = Float64Array.from({ length: count }, (_, i) =>
    polishRoot(-Math.cos((Math.PI * (i + 0.75)) / (count + 0.5)), (x) => {
      const [value, slope] = legendre(count, x);
      return value / slope;
    }),
  );
  return {
    dimension: 1,
    points: roots.map((x) => (x + 1) / 2),
    weights: roots.map((x) => 1 / ((1 - x * x) * legendre(count, x)[1] ** 2)),
  };
}

/** The Gauss–Lobatto points on [0, 1], on which interpolation of high degree is well conditioned. */
export function lobattoPoints(degree: number): number[] {
  const interior = Array.from({ length: degree - 1 }, (_, i) =>
    polishRoot(-Math.cos((Math.PI * (i + 1)) / degree), (x) => {
      const [value, slope] = legendre(degree, x);
      return (slope * (1 - x * x)) / (2 * x * slope - degree * (degree + 1) * value);
    }),
  );
  return [0, ...interior.map((x) => (x + 1) / 2), 1];
}

/** The same rule on each of several equal pieces of the interval. */
export function composite(line: Quadrature, pieces: number): Quadrature {
  const count = line.weights.length;
  const length = count * pieces;
  return {
    dimension: 1,
    points: Float64Array.from({ length }, (_, q) => (Math.floor(q / count) + line.points[q % count]) / pieces),
    weights: Float64Array.from({ length }, (_, q) => line.weights[q % count] / pieces),
  };
}

/** A product of rules on the interval, one for each axis. The first coordinate runs fastest. */
export interface TensorRule extends Quadrature {
  lines: Quadrature[];
}

function productOf(lines: Quadrature[]): TensorRule {
  const dimension = lines.length;
  const weights = new Float64Array(lines.reduce((count, line) => count * line.weights.length, 1)).fill(1);
  const points = new Float64Array(weights.length * dimension);
  for (let q = 0; q < weights.length; q++) {
    for (let axis = 0, rest = q; axis < dimension; rest = Math.floor(rest / lines[axis++].weights.length)) {
      const index = rest % lines[axis].weights.length;
      points[q * dimension + axis] = lines[axis].points[index];
      weights[q] *= lines[axis].weights[index];
    }
  }
  return { dimension, points, weights, lines };
}

/** The product rule on a square or cube. */
export function tensorRule(line: Quadrature, dimension: number): TensorRule {
  return productOf(new Array<Quadrature>(dimension).fill(line));
}

export function sideRule(line: Quadrature, side: number): TensorRule {
  const end = { dimension: 1, points: Float64Array.of(side % 2), weights: Float64Array.of(1) };
  return { ...productOf(side < 2 ? [end, line] : [line, end]), side };
}

/** A rule on the triangle (0,0) (1,0) (0,1) that is exact to the given degree. */
export function triangleRule(degree: number): Quadrature {
  if (degree <= 2) return symmetricRule([[1 / 6, 1 / 6]], 0);
  if (degree > 5) return collapsedRule(Math.ceil(degree / 2) + 1);
  // Radon's seven points.
  const orbits = [-Math.sqrt(15), Math.sqrt(15)].map((root) => [(6 + root) / 21, (155 + root) / 2400]);
  return symmetricRule(orbits, 9 / 80);
}

/** Each orbit is a barycentric coordinate that occurs twice, and a weight. */
function symmetricRule(orbits: number[][], centreWeight: number): Quadrature {
  const points = orbits.flatMap(([a]) => [a, a, 1 - 2 * a, a, a, 1 - 2 * a]);
  const weights = orbits.flatMap(([, weight]) => [weight, weight, weight]);
  if (centreWeight > 0) {
    points.push(1 / 3, 1 / 3);
    weights.push(centreWeight);
  }
  return { dimension: 2, points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

function collapsedRule(count: number): Quadrature {
  const { points, weights } = tensorRule(gauss(count), 2);
  for (let q = 0; q < weights.length; q++) {
    const width = 1 - points[2 * q + 1];
    points[2 * q] *= width;
    weights[q] *= width;
  }
  return { dimension: 2, points, weights };
}
