/** Numbers in MATLAB's order, with the first index running fastest. */
export interface Numbers {
  kind: 'numbers';
  size: number[];
  values: ArrayLike<number | bigint>;
}

/** What a variable of a MATLAB file holds. An array of structures is `cells` of structures. */
export type MatValue =
  | Numbers
  | { kind: 'text'; text: string }
  | { kind: 'cells'; size: number[]; items: MatValue[] }
  | { kind: 'structure'; fields: Fields }
  /** Such as a `table`, whose format MathWorks does not publish. */
  | { kind: 'object' }
  | { kind: 'other' };

export type Fields = Map<string, MatValue>;

/** Of structures and cells within each other. */
export const DEEPEST = 8;
