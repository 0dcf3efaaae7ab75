import { defaultMethod } from '../../src/methods/registry.js';
import { makeRun } from '../../src/runs/make-run.js';
import { Recording } from '../../src/runs/recording.js';
import { formResult } from '../../src/views/form/result.js';
import type { FormReply, FormRequest } from '../../src/views/format.js';
import { progressNote } from '../../src/views/summaries.js';
import { element, messageOf } from '../common/dom.js';
import type { Services, Solving } from '../services.js';
import type { SolverMessage } from './solver.js';

let workerUrl: Promise<string> | undefined;

/** A worker that has finished a solve is kept, because its compiled code makes the next one faster. */
let idleWorker: Worker | undefined;

export function workerServices(solverUrl: string): Services {
  return { methods: [defaultMethod], solve: (request, reply) => new WorkerSolve(solverUrl, request, reply) };
}

class WorkerSolve implements Solving {
  private worker: Worker | undefined;
  private recording: Recording | undefined;
  private ended = false;

  constructor(
    solverUrl: string,
    request: FormRequest,
    private readonly reply: (message: FormReply) => void,
  ) {
    (workerUrl ??= loadSolver(solverUrl))
      .then((url) => this.start(url, request))
      .catch((error: unknown) => this.ended || reply({ error: messageOf(error) }));
  }

  stop(): void {
    this.cancel();
    const data = this.recording?.data();
    if (!data) this.reply({ error: 'Stopped before the first step.' });
    else this.reply(data.error ? { error: data.error } : { result: formResult(makeRun(data, 'computed')) });
  }

  /** A busy worker reads no messages, so it can only be ended. */
  cancel(): void {
    this.ended = true;
    this.worker?.terminate();
    this.worker = undefined;
  }

  private start(url: string, request: FormRequest): void {
    if (this.ended) return;
    this.worker = idleWorker ?? new Worker(url);
    idleWorker = undefined;
    this.worker.onmessage = ({ data }: MessageEvent<SolverMessage>) => this.ended || this.receive(data);
    this.worker.onerror = ({ message }) =>
      this.reply({ error: `The solver could not run in this browser: ${message}` });
    this.worker.postMessage(request);
  }

  private receive(message: SolverMessage): void {
    if ('error' in message) return this.reply(message);
    if ('plan' in message) return void (this.recording = new Recording(message.plan));
    const { fraction, secondsLeft } = this.recording!.add(message.update);
    if (!message.update.outcome) return this.reply({ fraction, note: progressNote(fraction, secondsLeft) });
    idleWorker?.terminate();
    [idleWorker, this.worker] = [this.worker, undefined];
    this.stop();
  }
}

/** A page opened from a file may neither fetch nor start a worker from one. So a script brings the worker as text. */
function loadSolver(src: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const onload = (): void => {
      const { plummetSolver } = globalThis as unknown as { plummetSolver: string };
      resolve(URL.createObjectURL(new Blob([plummetSolver], { type: 'text/javascript' })));
    };
    const onerror = (): void => reject(new Error('solver.js is missing: keep the whole published folder together.'));
    document.head.append(element('script', { src, onload, onerror }));
  });
}
