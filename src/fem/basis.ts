/** Shape functions on a reference cell. */
export interface Basis {
  dimension: number;
  size: number;
  /** Writes a row of values and then one row per reference derivative: out[row · size + function]. */
  evaluate(reference: ArrayLike<number>, out: Float64Array): void;
}

/** A nodal basis on [0, 1]. */
export interface LineBasis extends Basis {
  nodes: number[];
}

export function equispaced(degree: number): number[] {
  return Array.from({ length: degree + 1 }, (_, i) => i / degree);
}

export function lagrangeLine(nodes: number[]): LineBasis {
  const size = nodes.length;
  const evaluate = (reference: ArrayLike<number>, out: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      let value = 1;
      let slope = 0;
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        const span = nodes[i] - nodes[j];
        slope = (slope * (reference[0] - nodes[j]) + value) / span;
        value *= (reference[0] - nodes[j]) / span;
      }
      out[i] = value;
      out[size + i] = slope;
    }
  };
  return { dimension: 1, size, nodes, evaluate };
}

/** Continuous piecewise polynomials on equal pieces, which lets a patch of cells act as one element. */
export function piecewiseLine(degree: number, pieces: number): LineBasis {
  const piece = lagrangeLine(equispaced(degree));
  const local = new Float64Array(2 * piece.size);
  const size = degree * pieces + 1;
  const evaluate = (reference: ArrayLike<number>, out: Float64Array): void => {
    const index = Math.min(pieces - 1, Math.floor(reference[0] * pieces));
    piece.evaluate([reference[0] * pieces - index], local);
    out.fill(0, 0, 2 * size);
    for (let i = 0; i <= degree; i++) {
      out[index * degree + i] = local[i];
      out[size + index * degree + i] = local[piece.size + i] * pieces;
    }
  };
  return { dimension: 1, size, nodes: equispaced(degree * pieces), evaluate };
}

/** A basis that is known to be a product, and so can be applied one axis at a time. */
export class TensorBasis implements Basis {
  readonly size: number;

  constructor(
    readonly line: Basis,
    readonly dimension: number,
    readonly evaluate: Basis['evaluate'],
  ) {
    this.size = line.size ** dimension;
  }
}

/** Products of a line basis on a square or cube; the first coordinate runs fastest. */
export function tensorBasis(line: Basis, dimension: number): Basis {
  const size = line.size ** dimension;
  const factors = Array.from({ length: dimension }, () => new Float64Array(2 * line.size));
  const evaluate = (reference: ArrayLike<number>, out: Float64Array): void => {
    factors.forEach((factor, axis) => line.evaluate([reference[axis]], factor));
    for (let row = 0; row <= dimension; row++) {
      out[row * size] = 1;
      // Each axis multiplies out what the faster ones have made, from the back so that this is read before it is lost.
      for (let axis = 0, made = 1; axis < dimension; axis++, made *= line.size) {
        for (let i = line.size - 1; i >= 0; i--) {
          const factor = factors[axis][(row === axis + 1 ? line.size : 0) + i];
          for (let k = 0; k < made; k++) out[row * size + i * made + k] = factor * out[row * size + k];
        }
      }
    }
  };
  return new TensorBasis(line, dimension, evaluate);
}

export interface TriangleBasis extends Basis {
  degree: number;
}

/** Each node's barycentric coordinates times the degree; the first runs fastest. */
export function triangleNodes(degree: number): number[][] {
  const upTo = (last: number): number[] => [...Array(last + 1).keys()];
  return upTo(degree).flatMap((j) => upTo(degree - j).map((i) => [i, j, degree - i - j]));
}

/** Equispaced Lagrange functions on the triangle (0,0) (1,0) (0,1), at `triangleNodes`. */
export function triangleBasis(degree: number): TriangleBasis {
  const size = ((degree + 1) * (degree + 2)) / 2;
  // Each function is a product of one factor per barycentric coordinate: Π (degree·λ − m)/(m + 1).
  const [a, b, c, da, db, dc] = Array.from({ length: 6 }, () => new Float64Array(degree + 1));
  const tabulateFactors = (lambda: number, values: Float64Array, slopes: Float64Array): void => {
    values[0] = 1;
    for (let m = 0; m < degree; m++) {
      values[m + 1] = (values[m] * (degree * lambda - m)) / (m + 1);
      slopes[m + 1] = (slopes[m] * (degree * lambda - m) + values[m] * degree) / (m + 1);
    }
  };
  const evaluate = (reference: ArrayLike<number>, out: Float64Array): void => {
    tabulateFactors(reference[0], a, da);
    tabulateFactors(reference[1], b, db);
    tabulateFactors(1 - reference[0] - reference[1], c, dc);
    for (let j = 0, node = 0; j <= degree; j++) {
      for (let i = 0; i + j <= degree; i++, node++) {
        const k = degree - i - j;
        out[node] = a[i] * b[j] * c[k];
        out[size + node] = b[j] * (da[i] * c[k] - a[i] * dc[k]);
        out[2 * size + node] = a[i] * (db[j] * c[k] - b[j] * dc[k]);
      }
    }
  };
  return { dimension: 2, size, degree, evaluate };
}
