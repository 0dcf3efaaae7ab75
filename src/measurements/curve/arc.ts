import { Spline } from '../../analysis/spline.js';
import { bisect } from '../../linalg/bisect.js';
import { extremesOf, type Point } from './points.js';
import type { Smoothing } from './smoothing.js';

/** The smoothed motion between two kinks. Beyond its points it goes straight on. */
export class Arc {
  readonly start: number;
  readonly end: number;
  private readonly spline: Spline;

  /** Takes at least two points. */
  constructor(
    private readonly points: readonly Point[],
    readonly smoothing: Smoothing,
  ) {
    this.start = points[0].time;
    this.end = points[points.length - 1].time;
    this.spline = new Spline(smoothing.times, smoothing.heights);
  }

  changed(change: (smoothing: Smoothing) => Smoothing): Arc {
    return new Arc(this.points, change(this.smoothing));
  }

  height(time: number): number {
    const within = this.clamp(time);
    return this.spline.value(within) + this.spline.slope(within) * (time - within);
  }

  velocity(time: number): number {
    return this.spline.slope(this.clamp(time));
  }

  /** When it first comes down to a level, up to a time that may lie past its end. */
  descentTo(level: number, latest: number): number | undefined {
    const within = this.spline.firstDescentTo(level);
    if (within !== undefined || this.height(this.start) <= level || this.height(latest) > level) return within;
    return bisect((time) => this.height(time) - level, this.start, latest);
  }

  /** The top of a flight, if it lies among the points. */
  peak(): Point | undefined {
    const smoothed = this.smoothing.times.map((time) => ({ time, height: this.height(time) }));
    const { high } = extremesOf(smoothed);
    const rises = this.velocity(smoothed[high].time) > 0;
    const neighbour = smoothed[rises ? high + 1 : high - 1];
    if (!neighbour) return undefined;
    const time = bisect((at) => this.velocity(at), smoothed[high].time, neighbour.time);
    return { time, height: this.height(time) };
  }

  private clamp(time: number): number {
    return Math.min(Math.max(time, this.start), this.end);
  }
}
