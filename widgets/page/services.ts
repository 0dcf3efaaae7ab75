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

/** A worker is kept for the next solve, which its compiled code makes several times faster. */
let spare: Promise<Worker | undefined> | undefined;

/** A cancelled solve may take this long to end, before its worker is given up. */
const GRACE_MILLISECONDS = 300;

export function workerServices(solverUrl: string): Services {
  return {
    methods: [defaultMethod],
    solve: (request, reply) => new WorkerSolve(solverUrl, request, reply),
    prepare(request) {
      if (workerUrl) return;
      workerUrl = loadSolver(solverUrl);
      spare = workerUrl.then(
        (url) => {
          const worker = new Worker(url);
          worker.postMessage({ ...request, resolution: 'draft', until: undefined, settings: undefined });
          return whenIdle(worker, 10 * GRACE_MILLISECONDS);
        },
        () => undefined,
      );
    },
  };
}

/** A busy worker reads no messages, so one that takes too long can only be ended. */
function whenIdle(worker: Worker, patience: number): Promise<Worker | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(void worker.terminate()), patience);
    worker.onmessage = ({ data }: MessageEvent<SolverMessage>) => {
      if ('plan' in data || ('update' in data && !data.update.outcome)) return;
      clearTimeout(timer);
      resolve(worker);
    };
  });
}

function keep(worker: Promise<Worker | undefined>): void {
  void spare?.then((other) => other?.terminate());
  spare = worker;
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

  cancel(): void {
    this.ended = true;
    if (this.worker) keep(whenIdle(this.worker, GRACE_MILLISECONDS));
    this.worker = undefined;
  }

  private async start(url: string, request: FormRequest): Promise<void> {
    const offered = spare;
    const worker = await offered;
    if (this.ended) return;
    // Another form may have taken it meanwhile.
    this.worker = (spare === offered && worker) || new Worker(url);
    if (spare === offered) spare = undefined;
    this.worker.onmessage = ({ data }: MessageEvent<SolverMessage>) => this.ended || this.receive(data);
    this.worker.onerror = ({ message }) =>
      this.reply({ error: `The solver could not run in this browser: ${message}` });
    this.worker.postMessage(request);
  }

  private receive(message: SolverMessage): void {
    if ('error' in message) {
      this.release();
      return this.reply(message);
    }
    if ('plan' in message) return void (this.recording = new Recording(message.plan));
    const { fraction, secondsLeft } = this.recording!.add(message.update);
    if (!message.update.outcome) return this.reply({ fraction, note: progressNote(fraction, secondsLeft) });
    this.release();
    this.stop();
  }

  private release(): void {
    keep(Promise.resolve(this.worker));
    this.worker = undefined;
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
