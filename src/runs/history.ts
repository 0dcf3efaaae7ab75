import { speedScale } from '../cases/scales.js';
import type { FieldFrame } from '../methods/frame.js';
import type { Sample } from '../methods/method.js';
import type { Plan } from './plan.js';

const HISTORY_BYTES = 256 * 2 ** 20;

/** Frames come this much more often within half a radius of the floor. */
const NEAR_FLOOR_RATE = 3;
/** The turning points of a fall that get a frame each: the first contact and the peak after it. */
const TURNS_KEPT = 2;

export interface HistoryState {
  kept: { frame: FieldFrame; pinned: boolean }[];
  /** Simulated time, weighted near the floor, between frames and since the last one. */
  spacing: number;
  elapsed: number;
  turns: number;
  /** The times in `fieldsAt` still to come. */
  requested: number[];
}

/** Keeps an evenly spread set of frames over a run of unknown length, thinning it whenever it grows too large. */
export class FieldHistory {
  readonly state: HistoryState;

  constructor(
    private readonly plan: Plan,
    saved?: HistoryState,
    private readonly maxBytes = HISTORY_BYTES,
  ) {
    const spacing = expectedDuration(plan) / plan.frames;
    this.state = saved ?? { kept: [], spacing, elapsed: spacing, turns: 0, requested: plan.fieldsAt };
  }

  get frames(): FieldFrame[] {
    return this.state.kept.map(({ frame }) => frame);
  }

  /** Calls `fields` only if this sample's frame is wanted. */
  observe(sample: Sample, previous: Sample | undefined, fields: () => FieldFrame): void {
    const { state, plan } = this;
    const step = sample.time - (previous ?? sample).time;
    state.elapsed += step * (sample.gap < plan.case.ball.radius / 2 ? NEAR_FLOOR_RATE : 1);

    const later = state.requested.filter((time) => time > sample.time + step / 2);
    const pinned = later.length < state.requested.length || this.isTurn(sample, previous);
    state.requested = later;
    if (pinned || (plan.frames > 1 && state.elapsed + step / 2 >= state.spacing)) this.keep(fields(), pinned);
  }

  finish(last: Sample, fields: () => FieldFrame): void {
    const wanted = this.plan.frames > 0 || this.state.requested.length > 0;
    if (wanted && this.state.kept.at(-1)?.frame.time !== last.time) this.keep(fields(), true);
  }

  private isTurn(sample: Sample, previous: Sample | undefined): boolean {
    const turned = previous !== undefined && sample.velocity * previous.velocity < 0;
    return turned && this.plan.case.kind === 'fall' && this.plan.frames > 1 && this.state.turns++ < TURNS_KEPT;
  }

  private keep(frame: FieldFrame, pinned: boolean): void {
    const { state } = this;
    state.kept.push({ frame, pinned });
    state.elapsed = 0;
    const spread = (): HistoryState['kept'] => state.kept.filter((entry) => !entry.pinned);
    while (spread().length > 1 && (spread().length > 1.4 * this.plan.frames || bytesOf(this.frames) > this.maxBytes)) {
      const dropped = spread().filter((_, index) => index % 2 === 1);
      if (dropped.includes(state.kept.at(-1)!)) state.elapsed = state.spacing;
      state.kept = state.kept.filter((entry) => !dropped.includes(entry));
      state.spacing *= 2;
    }
  }
}

/** A first guess, on the short side: thinning corrects that, and nothing corrects the opposite. */
function expectedDuration({ case: setup, until, settings }: Plan): number {
  // A run that ends at the floor may be given a time that it never reaches.
  if (typeof until === 'number' && !('stopGap' in settings)) return until;
  if (setup.kind !== 'fall') return setup.kind === 'moving' ? setup.duration : 1;
  const fall = ((until === 'near-wall' ? 1.1 : 1.5) * setup.release.gap) / speedScale(setup);
  return typeof until === 'number' ? Math.min(until, fall) : fall;
}

function bytesOf(frames: FieldFrame[]): number {
  const arrays = frames.flatMap(({ points, pointData, blocks }) => [
    points,
    ...Object.values(pointData).map(({ values }) => values),
    ...blocks.flatMap(({ connectivity, marks }) => [connectivity, ...Object.values(marks)]),
  ]);
  return [...new Set(arrays)].reduce((total, array) => total + array.byteLength, 0);
}
