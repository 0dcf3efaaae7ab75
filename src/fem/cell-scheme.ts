import type { Expression } from '../formulas/expression.js';
import type { CellKernel } from './cell-kernel.js';
import { channelsOf, type Channel, type Discretisation } from './discretisation.js';
import { jetName, testName } from './point.js';
import type { Quadrature } from './quadrature.js';

export interface Sampled extends Channel {
  /** Its place among all channels, which names its variables. */
  index: number;
  /** 1 for values alone, or 1 + dimension. */
  jet: number;
}

/** How cells of one shape are integrated. One of its first three methods defines the kernel. */
export interface CellScheme {
  readonly kernel: CellKernel;
  /** Adds to the output. For each solved channel, `fluxes` has what multiplies each entry of its test function's jet. */
  defineResidual(fluxes: Expression[][]): void;
  /**
   * Leaves one cell's matrix at the address returned, row after row. `tangents[k][l][a][b]` is the derivative of
   * channel k's flux a by entry b of channel l's jet.
   */
  defineMatrix(tangents: Expression[][][][]): number;
  /** Leaves the expressions' values at the address returned: a vector for each, for two points after two others. */
  defineValues(expressions: Expression[], mostCells: number): number;
  /** How many pairs of points that makes. Any that fills a pair up has no weight. */
  pairsIn(cells: number): number;
  /** After a load, switches to another rule of the same kind, such as that of one cut cell. */
  useRule(rule: Quadrature): void;
}

/** The channels that some variables need, and with `solving` all the unknown ones too. */
export function sampledFor(discretisation: Discretisation, used: Set<string>, solving: boolean): Sampled[] {
  return channelsOf(discretisation).flatMap((channel, index) => {
    const uses = (entry: number): boolean => used.has(jetName(index, entry)) || used.has(testName(index, entry));
    if ([1, 2, 3].some(uses)) return { ...channel, index, jet: discretisation.rule.dimension + 1 };
    return uses(0) || (solving && isSolved(channel)) ? { ...channel, index, jet: 1 } : [];
  });
}

export const isSolved = ({ source }: Channel): boolean => source === 'unknown';

export function namesOf({ index, jet }: Sampled, nameOf = jetName): string[] {
  return Array.from({ length: jet }, (_, entry) => nameOf(index, entry));
}

/** Where each channel's rows start in a local matrix, and then their number. */
export function firstRows(channels: Channel[]): number[] {
  let row = 0;
  return [0, ...channels.map(({ space }) => (row += space.basis.size))];
}
