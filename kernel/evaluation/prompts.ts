import { addAbortListener } from 'node:events';
import type { Request, Transport } from '../protocol/messages.js';
import type { RequestOf } from '../protocol/requests.js';
import type { Cell } from './cell.js';
import type { Outputs } from './outputs.js';

interface Question {
  send(): void;
  answer(value: string): void;
}

class StdinNotImplementedError extends Error {
  override name = 'StdinNotImplementedError';
}

/** Asks the front end of the running cell for lines of input, one question at a time. */
export class Prompts {
  private asker: { cell: Cell; request: Request; allowed: boolean } | undefined;
  private questions: Question[] = [];

  constructor(
    private readonly transport: Transport,
    private readonly outputs: Outputs,
  ) {}

  /** The cell that may ask. */
  get cell(): Cell | undefined {
    return this.asker?.cell;
  }

  open(cell: Cell, request: RequestOf<'execute_request'>): void {
    this.asker = { cell, request, allowed: request.content.allow_stdin };
  }

  /** Questions that are still open are never answered. */
  close(): void {
    this.asker = undefined;
    this.questions = [];
  }

  async ask(prompt: string, giveUp?: AbortSignal): Promise<string> {
    const { asker } = this;
    if (!asker?.allowed)
      throw new StdinNotImplementedError(
        'The cell reads standard input, but nobody is there to type. Run it in JupyterLab, or make the value a parameter.',
      );
    const signals = giveUp ? [asker.cell.signal, giveUp] : [asker.cell.signal];
    for (const signal of signals) signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const send = (): void => this.outputs.afterPending(() => this.transport.ask(asker.request, prompt));
      const listeners = signals.map((signal) => addAbortListener(signal, () => reject(signal.reason)));
      const answer = (value: string): void => {
        for (const listener of listeners) listener[Symbol.dispose]();
        resolve(value);
      };
      if (this.questions.push({ send, answer }) === 1) send();
    });
  }

  answer(value: string): void {
    this.questions.shift()?.answer(value);
    this.questions[0]?.send();
  }
}
