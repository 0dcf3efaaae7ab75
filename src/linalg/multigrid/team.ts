import { waitWhile } from '../partner.js';

/** Work on the items from `first` up to `last`, which no other item depends on. */
export type Task = (first: number, last: number, ...values: number[]) => void;

/** Runs a task on all the items from 0 up to `count`. */
export type SharedTask = (count: number, ...values: number[]) => void;

const [TICKETS, UNFINISHED, HELPERS, FAILED, TASK, ITEMS, PORTIONS, VALUES] = [0, 16, 32, 33, 34, 35, 36, 37];
const SIGNALS = 48;
const MOST_VALUES = 16;
const MOST_PORTIONS = 24;

/**
 * Shares loops among threads through shared memory. Each thread makes a Team on the same bytes, and defines the
 * same tasks in the same order. Portions go to whoever asks first, so a helper that is late holds nobody up.
 */
export class Team {
  private readonly tasks: Task[] = [];
  private readonly signals: Int32Array;
  private readonly values: Float64Array;

  constructor(buffer: ArrayBufferLike, byteOffset: number) {
    this.signals = new Int32Array(buffer, byteOffset, SIGNALS);
    this.values = new Float64Array(buffer, byteOffset + 4 * SIGNALS, MOST_VALUES);
  }

  get helpers(): number {
    return Atomics.load(this.signals, HELPERS);
  }

  /** Registers this thread as a helper, and returns its seat, counted from 1. */
  join(): number {
    return Atomics.add(this.signals, HELPERS, 1) + 1;
  }

  define(task: Task): SharedTask {
    const index = this.tasks.push(task) - 1;
    return (count, ...values) => (this.helpers === 0 ? task(0, count, ...values) : this.share(index, count, values));
  }

  /** A helper's whole life. */
  serve(): never {
    for (;;) {
      waitWhile(this.signals, TICKETS, 0);
      this.takePortions();
    }
  }

  private share(task: number, items: number, values: number[]): void {
    const { signals } = this;
    const portions = Math.min(items, MOST_PORTIONS);
    signals.set([task, items, portions, values.length], TASK);
    this.values.set(values);
    Atomics.store(signals, UNFINISHED, portions);
    Atomics.store(signals, TICKETS, portions);
    Atomics.notify(signals, TICKETS);
    this.takePortions();
    for (let left; (left = Atomics.load(signals, UNFINISHED)) > 0;) waitWhile(signals, UNFINISHED, left);
    if (Atomics.load(signals, FAILED)) throw new Error('A helper thread failed');
  }

  /** The task is read only once a ticket is held, for until then it may be replaced. */
  private takePortions(): void {
    const { signals } = this;
    for (let ticket; (ticket = Atomics.load(signals, TICKETS)) > 0;) {
      if (Atomics.compareExchange(signals, TICKETS, ticket, ticket - 1) !== ticket) continue;
      const edge = (portion: number): number => Math.floor((portion * signals[ITEMS]) / signals[PORTIONS]);
      try {
        this.tasks[signals[TASK]](edge(ticket - 1), edge(ticket), ...this.values.subarray(0, signals[VALUES]));
      } catch (error) {
        Atomics.store(signals, FAILED, 1);
        throw error;
      } finally {
        if (Atomics.sub(signals, UNFINISHED, 1) === 1) Atomics.notify(signals, UNFINISHED);
      }
    }
  }
}
