import { equispaced, lagrangeLine, piecewiseLine, type LineBasis } from '../../fem/basis.js';
import { composite, gauss, lobattoPoints, tensorRule, type Quadrature } from '../../fem/quadrature.js';
import type { AleSettings } from './settings.js';

/** The bases on one cell of the mesh. The geometry has the velocity's. */
export interface Element {
  velocity: LineBasis;
  pressure: LineBasis;
  rule: Quadrature;
  /** Polynomial pieces along each side. */
  pieces: number;
  /** Where the pair needs stabilising: the basis of the cell as one piece, on every second node. */
  coarse?: LineBasis;
}

export function elementOf({ element, degree }: AleSettings): Element {
  return element === 'taylor-hood' ? taylorHood(degree) : equalOrder(degree);
}

function taylorHood(degree: number): Element {
  return {
    velocity: lagrangeLine(lobattoPoints(degree)),
    pressure: lagrangeLine(lobattoPoints(degree - 1)),
    rule: tensorRule(gauss(degree + 1), 2),
    pieces: 1,
  };
}

/** A cell of the mesh is a patch of 2 × 2 elements. */
function equalOrder(degree: number): Element {
  const line = piecewiseLine(degree, 2);
  return {
    velocity: line,
    pressure: line,
    rule: tensorRule(composite(gauss(degree + 1), 2), 2),
    pieces: 2,
    coarse: lagrangeLine(equispaced(degree)),
  };
}
