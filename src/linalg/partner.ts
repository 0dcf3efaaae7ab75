const [ASKED, ANSWERED, TASK, PRESENT] = [0, 16, 32, 33];
/** How often a thread looks before it sleeps: about 0.1 ms for those of a team, and 20 ms for partners. */
const LOOKS = { brief: 2e4, patient: 4e6 };
/** Waiting is forgiven this much, as a new thread's code is not yet optimised. */
const GRACE_MS = 400;

/** Hands tasks to one other thread, which keeps its own data between them. Each of the two makes a Partner. */
export class Partner {
  private readonly signals: Int32Array;
  /** The time that the partner's work has saved, less that spent waiting for it. */
  private credit = GRACE_MS;

  constructor(readonly buffer = new SharedArrayBuffer(256)) {
    this.signals = new Int32Array(buffer);
  }

  /** It has started, and has been worth waiting for. Where the two lack a core each, it soon is not. */
  get isOfUse(): boolean {
    return this.present && this.credit > 0;
  }

  private get present(): boolean {
    return Atomics.load(this.signals, PRESENT) === 1;
  }

  /** Does `own` while the partner does its task, which takes as long. False if that failed; the partner has then left. */
  alongside(task: number, own: () => void): boolean {
    const { signals } = this;
    Atomics.store(signals, TASK, task);
    const answered = Atomics.add(signals, ASKED, 1);
    Atomics.notify(signals, ASKED);
    const began = performance.now();
    try {
      own();
    } finally {
      const done = performance.now();
      waitWhile(signals, ANSWERED, answered, this.credit > 0 ? LOOKS.patient : LOOKS.brief);
      if (this.credit > 0) this.credit = Math.min(GRACE_MS, this.credit + (done - began) - (performance.now() - done));
    }
    return this.present;
  }

  /** The other thread's whole life. */
  serve(perform: (task: number) => void): void {
    const { signals } = this;
    Atomics.store(signals, PRESENT, 1);
    for (let answered = 0; this.present; answered++) {
      waitWhile(signals, ASKED, answered, LOOKS.patient);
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

/** Waking a thread takes longer than most gaps between tasks, so it watches for a while before it sleeps. */
export function waitWhile(signals: Int32Array, signal: number, value: number, looks = LOOKS.brief): void {
  for (let look = 0; Atomics.load(signals, signal) === value; look++)
    if (look >= looks) Atomics.wait(signals, signal, value);
}
