import { slots as ballSlots } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';

/** Where the scalars stand in the state, counted from the end of the flow's entries. The film's deformation follows. */
export const slots = {
  ...ballSlots,
  ...{ viscousLoss: 12, contactLoss: 13, appliedWork: 14, force: 15, impactSpeed: 16 },
  ...{ thinnest: 17, contactForce: 18, elasticEnergy: 19, fluidEnergy: 20, end: 21 },
} as const;

/** How the ball moves: driven, or by Newton's law. Each works on the scalars of the state. */
export interface Motion {
  /** Starts a step, from the predicted state and the scalars of the last. */
  begin(step: Step, last: Float64Array): void;
  /** Brings the gap in line with the velocity, and returns the gap that the fluid sees and its rate. */
  locate(step: Step): [gap: number, rate: number];
  /** The ball's own equation without the fluid's force, and its derivative by the velocity. */
  demand(step: Step): number;
  stiffness(step: Step): number;
  /** Completes a solved step. */
  finish(step: Step): void;
  /** The longest next step that the motion allows. Throws SolverError if there is none. */
  longestStep(time: number, travel: number): number;
  /** The gap that the fluid sees. */
  readonly gap: number;
  /** The trajectory's row, without its time. */
  sample(): { gap: number; velocity: number; force: number; [column: string]: number };
}
