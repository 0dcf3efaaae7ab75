import { CellMatrices } from './cell-matrices.js';
import { DirectSolver } from './direct.js';
import type { Inverse, LaneGroup, Level, Transfer } from './level.js';
import { Schwarz } from './schwarz.js';
import type { Lanes } from './workspace.js';

export interface Hierarchy {
  /** Highest degree first. */
  levels: Level[];
  transfer(coarse: Level, fine: Level): Transfer;
  /** Three coordinates per cell, for the direct solver. */
  centres: Float64Array;
}

export interface MultigridOptions {
  groups: LaneGroup[];
  /** Smoothing steps before and after the coarse correction. */
  sweeps: [before: number, after: number];
  /** Writes the operator's matrices for their level. */
  discretise(matrices: CellMatrices): void;
}

/** One V-cycle of p-multigrid for a scalar operator on several lanes. */
export function multigrid(hierarchy: Hierarchy, options: MultigridOptions): Inverse {
  const [level, ...levels] = hierarchy.levels;
  const operator = new CellMatrices(level);
  const solver =
    levels.length === 0
      ? new DirectSolver(operator, options.groups, hierarchy.centres)
      : new Cycle(operator, { ...hierarchy, levels }, options);
  return {
    renew() {
      options.discretise(operator);
      solver.renew();
    },
    solve: (residual, out) => solver.solve(residual, out),
  };
}

class Cycle implements Inverse {
  private readonly smoother: Schwarz;
  private readonly coarser: Inverse;
  private readonly transfer: Transfer;
  private readonly sweeps: [number, number];
  private readonly defect: Lanes;
  private readonly coarseDefect: Lanes;
  private readonly coarseCorrection: Lanes;

  constructor(
    private readonly operator: CellMatrices,
    below: Hierarchy,
    options: MultigridOptions,
  ) {
    const [coarse] = below.levels;
    this.smoother = new Schwarz(operator, options.groups);
    this.coarser = multigrid(below, options);
    this.transfer = below.transfer(coarse, operator.level);
    this.sweeps = options.sweeps;
    this.defect = operator.level.vector();
    this.coarseDefect = coarse.vector();
    this.coarseCorrection = coarse.vector();
  }

  renew(): void {
    this.smoother.renew();
    this.coarser.renew();
  }

  solve(residual: Lanes, out: Lanes): void {
    const { operator, defect } = this;
    const { workspace } = operator.level;
    const [before, after] = this.sweeps;
    this.correct(before === 0, residual, out);
    for (let stage = 1; stage <= before + after; stage++) {
      operator.apply(out, defect);
      workspace.combine(defect, residual, -1, null, defect);
      this.correct(stage === before, defect, defect);
      workspace.combine(out, out, 1, null, defect);
    }
  }

  private correct(onCoarseLevel: boolean, defect: Lanes, out: Lanes): void {
    if (!onCoarseLevel) return this.smoother.solve(defect, out);
    this.transfer.restrict(defect, this.coarseDefect);
    this.coarser.solve(this.coarseDefect, this.coarseCorrection);
    this.transfer.prolong(this.coarseCorrection, out);
  }
}
