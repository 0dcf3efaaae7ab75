import { Waiter } from './waiter.js';

const [ASKED, ANSWERED, TASK, PRESENT] = [0, 16, 32, 33];

/** Hands tasks to one other thread, which keeps its own data between them. Each of the two makes a Partner. */
export class Partner {
  private readonly signals: Int32Array;
  private readonly waiter = new Waiter();

  constructor(readonly buffer = new SharedArrayBuffer(256)) {
    this.signals = new Int32Array(buffer);
  }

  get present(): boolean {
    return Atomics.load(this.signals, PRESENT) === 1;
  }

  /** Does `own` while the partner does its task. False if that failed; the partner has then left. */
  alongside(task: number, own: () => void): boolean {
    const { signals } = this;
    Atomics.store(signals, TASK, task);
    const answered = Atomics.add(signals, ASKED, 1);
    Atomics.notify(signals, ASKED);
    try {
      own();
    } finally {
      this.waiter.waitWhile(signals, ANSWERED, answered);
    }
    return this.present;
  }

  /** The other thread's whole life. */
  serve(perform: (task: number) => void): void {
    const { signals } = this;
    Atomics.store(signals, PRESENT, 1);
    for (let answered = 0; this.present; answered++) {
      this.waiter.waitWhile(signals, ASKED, answered);
      try {
        perform(Atomics.load(signals, TASK));
      } catch {
        // The asking thread then does the task itself, and so meets the same error.
        Atomics.store(signals, PRESENT, 0);
      }
      Atomics.add(signals, ANSWERED, 1);
      Atomics.notify(signals, ANSWERED);
    }
  }
}
