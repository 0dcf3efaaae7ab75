import type { EventEmitter } from 'node:events';
import readline, { type Interface, type ReadLineOptions } from 'node:readline';
import { Readable } from 'node:stream';
import type { Cell } from './cell.js';
import type { Prompts } from './prompts.js';

/** What a console sends for Ctrl-D. */
const END_OF_INPUT = '\x04';

/** A stream of typed lines. It asks only while someone listens, and only during the cell in which they began to. */
class TypedLines extends Readable {
  /** So that a child process is not given it. */
  readonly fd = 0;
  cell: Cell | undefined;
  private asking: Cell | undefined;
  private isWanted = (): boolean => false;

  constructor(private readonly prompts: Prompts) {
    super({ highWaterMark: 0 });
  }

  /** Names the events whose listeners are waiting for lines. */
  serve(emitter: EventEmitter, events: string[]): this {
    this.isWanted = () => events.some((event) => emitter.listenerCount(event) > 0);
    emitter.on('newListener', (event) => {
      if (!events.includes(event)) return;
      this.cell = this.prompts.cell;
      this._read();
    });
    return this.on('resume', () => this._read());
  }

  override _read(): void {
    // The reader of the last line gets a turn in which to stop listening.
    setImmediate(() => void this.askIfWanted());
  }

  private async askIfWanted(): Promise<void> {
    const { cell, prompts } = this;
    const paused = this.isPaused() && this.listenerCount('readable') === 0;
    if (!cell || cell !== prompts.cell || this.asking === cell || paused || !this.readable || !this.isWanted()) return;
    this.asking = cell;
    const line = await prompts.ask('').catch((error: unknown) => cell.fail(error));
    this.asking = undefined;
    if (line !== undefined) this.push(line === END_OF_INPUT ? null : `${line}\n`);
  }
}

/** Makes `process.stdin`, and readline on it, show Jupyter's input box. */
export function captureInput(prompts: Prompts): void {
  let stdin: TypedLines | undefined;
  const get = (): TypedLines => {
    // An earlier cell may have ended its stream, or left listeners on it.
    if (stdin && (!stdin.cell || stdin.cell === prompts.cell)) return stdin;
    stdin = new TypedLines(prompts);
    return stdin.serve(stdin, ['data', 'readable']);
  };
  Object.defineProperty(process, 'stdin', { get, configurable: true, enumerable: true });

  for (const module of [readline, readline.promises]) {
    const create = module.createInterface as (...args: unknown[]) => Interface;
    const createInterface = (first: ReadLineOptions | Readable, ...rest: unknown[]): Interface => {
      const options = first instanceof Readable ? { input: first, output: rest[0] } : first;
      if (!(options?.input instanceof TypedLines)) return create(first, ...rest);
      // An interface listens to its input for as long as it is open, so only its own listeners show a wish for a line.
      const input = new TypedLines(prompts);
      const lines = create({ ...options, input, terminal: false });
      input.serve(lines, ['line']);
      return Object.assign(lines, { question: questioner(prompts) });
    };
    Object.assign(module, { createInterface });
  }
}

/** readline's `question`, in its forms with a promise and with a callback. The query labels the box. */
function questioner(prompts: Prompts): (query: string, ...rest: unknown[]) => Promise<string> | void {
  return (query, ...rest) => {
    const { cell } = prompts;
    const { signal } = (rest[0] ?? {}) as { signal?: AbortSignal };
    const answer = prompts.ask(String(query), signal);
    const callback = rest.find((argument) => typeof argument === 'function') as ((line: string) => void) | undefined;
    return callback ? void answer.then(callback, (error: unknown) => signal?.aborted || cell?.fail(error)) : answer;
  };
}
