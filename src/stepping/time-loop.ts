import type { Case } from '../cases/case.js';
import { speedScale } from '../cases/scales.js';
import { amount } from '../cases/validate.js';
import { SolverError } from '../errors.js';

const seconds = (time: number): string => amount(Number(time.toPrecision(3)), 's');

/** Every method's march through time: it plans a step, lands on the end time, and halves a step that fails. */
export abstract class TimeLoop {
  /** How many steps had to be halved. */
  protected retries = 0;
  protected lastFailure?: SolverError;
  private readonly endTime: number;
  /** Laws can hold a ball up for ever, short of the event that is to end its run. */
  private readonly deadline: number = Infinity;

  constructor(
    setup: Case,
    until: string | number,
    private readonly mostHalvings: number,
  ) {
    this.endTime = typeof until === 'number' ? until : setup.kind === 'moving' ? setup.duration : Infinity;
    if (setup.kind === 'fall' && (setup.laws?.force || setup.laws?.contact) && typeof until !== 'number')
      this.deadline = (50 * (setup.release.gap + 20 * setup.ball.radius)) / speedScale(setup);
  }

  abstract readonly time: number;
  /** The length that the method wants for the next step. */
  protected abstract plan(): number;
  /** Throws SolverError, leaving the state as it was. */
  protected abstract take(length: number): void;

  advance(): void {
    if (this.time > this.deadline)
      throw new SolverError(
        'The laws keep the ball from the floor, so the run would never end. Give until a time in seconds.',
      );
    let length = stepTowards(this.endTime - this.time, this.plan());
    for (let halvings = 0; ; halvings++, length /= 2) {
      try {
        this.take(length);
        this.retries += Math.sign(halvings);
        return;
      } catch (error) {
        if (!(error instanceof SolverError) || this.mostHalvings === 0) throw error;
        if (halvings === 0) this.lastFailure = error;
        // Halving could otherwise creep for ever toward an instant that cannot be passed.
        if (halvings === this.mostHalvings || length < 1e-9 * this.time)
          throw new SolverError(
            `${this.lastFailure!.message} Shorter steps, down to ${seconds(length)}, did not help.`,
          );
      }
    }
  }
}

/** Shortens a step so that an end time is met exactly, without leaving a sliver before it. */
function stepTowards(remaining: number, step: number): number {
  if (remaining <= 1e-6 * step || remaining > 3 * step) return step;
  return remaining / Math.ceil(remaining / step - 1e-6);
}
