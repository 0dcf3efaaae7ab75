/** How long an interrupted cell may take to hand over a partial result. */
const GRACE_MS = 10_000;

/** The life of one execution, as far as interrupts go. */
export class Cell {
  /** The first output that could not be drawn, which fails the cell. */
  displayError: unknown;
  /** What ended the cell from outside its own code, if not an interrupt. */
  error: unknown;
  abandoned = false;
  private listenedTo = false;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor(private readonly onAbandon: () => void) {}

  /** The signal, for work that promises to end soon after it aborts. */
  listen(): AbortSignal {
    this.listenedTo = true;
    return this.signal;
  }

  /** Waits a while for work that listens. A second interrupt does not. */
  interrupt(): void {
    if (!this.listenedTo || this.signal.aborted) return this.abandon();
    setTimeout(() => this.abandon(), GRACE_MS).unref();
    this.controller.abort();
  }

  /** For a failure that no code of the cell is waiting to catch. */
  fail(error: unknown): void {
    if (!this.signal.aborted) this.error = error;
    this.abandon();
  }

  /** Ends the cell without waiting for its code. */
  abandon(): void {
    this.abandoned = true;
    this.controller.abort();
    this.onAbandon();
  }
}
