import { bisect } from '../linalg/bisect.js';

/**
 * Cells that grow geometrically away from both ends of a line of length L: size ∝ (start + x)(end + L − x).
 * A small `start` or `end` clusters cells at that end; Infinity leaves it coarse.
 */
export interface Grading {
  start: number;
  end: number;
}

/** The number of cells on the line, if each may be e times its neighbour. */
export function foldings(length: number, { start, end }: Grading): number {
  return Math.log1p(length / start) + Math.log1p(length / end);
}

/** Cell boundaries from 0 to 1. They vary smoothly with the length, so a mesh can stretch through them. */
export function gradedFractions(cells: number, length: number, grading: Grading): number[] {
  const total = foldings(length, grading);
  return divide(cells, (share) => {
    const growth = Math.exp(share * total);
    return (grading.start * (growth - 1)) / (1 + (growth * grading.start) / (grading.end + length)) / length;
  });
}

/** Cell boundaries from 0 to 1, evenly spaced in `count`, which rises from 0 with the distance along the line. */
export function countedFractions(cells: number, length: number, count: (distance: number) => number): number[] {
  return divide(cells, (share) => bisect((fraction) => count(fraction * length) - share * count(length), 0, 1));
}

/** Cells that grow from `first` in proportion to the distance, by `growth`, until they are `largest`. */
export interface CappedGrading {
  first: number;
  growth: number;
  largest: number;
}

/** Cell boundaries from 0 to 1, with every cell then cut into `pieces`. */
export function cappedFractions(length: number, { first, growth, largest }: CappedGrading, pieces: number): number[] {
  const start = Math.min(first, largest) / growth;
  const growing = Math.min(length, largest / growth - start);
  const growingCells = Math.log1p(growing / start) / growth;
  const cells = growingCells + (length - growing) / largest;
  return divide(Math.ceil(Math.ceil(cells - 1e-9) * pieces), (share) => {
    const count = share * cells;
    return (
      (start * Math.expm1(growth * Math.min(count, growingCells)) + Math.max(0, count - growingCells) * largest) /
      length
    );
  });
}

/** A map of [0, 1] onto itself at evenly spaced points, with exact ends. */
export function divide(cells: number, map: (share: number) => number): number[] {
  const fractions = [0];
  for (let i = 1; i < cells; i++) fractions.push(map(i / cells));
  fractions.push(1);
  return fractions;
}
