import { captureStreams } from './evaluation/capture.js';
import { Evaluator } from './evaluation/evaluator.js';
import { Executor } from './evaluation/executor.js';
import { currentOrigin, forgetOrigin, Origin, withOrigin } from './evaluation/origin.js';
import { Outputs } from './evaluation/outputs.js';
import { Prompts } from './evaluation/prompts.js';
import type { KernelHost } from './host.js';
import { startLive } from './live/index.js';
import { Comms } from './protocol/comms.js';
import { publishStatus, type Content, type Request, type Transport } from './protocol/messages.js';
import { checkRequest, type RequestOf } from './protocol/requests.js';

/** Serves a front end's requests. It takes over this process's standard streams and global variables. */
export class Kernel {
  private readonly evaluator = new Evaluator();
  private readonly outputs: Outputs;
  private readonly prompts: Prompts;
  private readonly executor: Executor;
  private readonly comms: Comms;
  private readonly interruptListeners: (() => void)[] = [];

  constructor(
    private readonly transport: Transport,
    headless: boolean,
  ) {
    this.outputs = new Outputs(transport);
    this.prompts = new Prompts(transport, this.outputs);
    this.executor = new Executor(transport, this.evaluator, this.outputs, this.prompts);
    this.comms = new Comms(transport);
    const host: KernelHost = {
      headless,
      cellSignal: () => currentOrigin()?.cell?.listen(),
      onInterrupt: (listener) => this.interruptListeners.push(listener),
      display: (value) => this.outputs.display(value),
      addFormatter: (formatter) => this.outputs.formatters.push(formatter),
      addCommTarget: (name, target) => this.comms.targets.set(name, target),
    };
    Object.assign(globalThis, { display: host.display });
    captureStreams(this.outputs, this.prompts, this.evaluator.tracebacks);
    startLive(host);
  }

  /** Cells take turns. Every other request is served at once, also while a cell is running. */
  async receive(message: Request): Promise<void> {
    const request = checkRequest(message);
    if (!request) return;
    if (request.type === 'execute_request') return this.executor.submit(request);
    if (request.type === 'input_reply') return this.prompts.answer(request.content.value);
    publishStatus(this.transport, 'busy', request);
    try {
      const content = await withOrigin(new Origin(request.header), () => this.answer(request));
      if (content) this.transport.reply(request, { status: 'ok', ...content });
    } catch (error) {
      if (!request.type.endsWith('_request')) throw error;
      this.transport.reply(request, { status: 'error', ...this.evaluator.tracebacks.describe(error) });
    } finally {
      publishStatus(this.transport, 'idle', request);
    }
  }

  interrupt(): void {
    this.executor.running?.interrupt();
    for (const listener of this.interruptListeners) listener();
  }

  /** Ends the cell whose code was stopped by force. */
  abandonCell(): void {
    forgetOrigin();
    // The interrupt itself may already have ended it, and the next cell begun.
    if (this.executor.running?.signal.aborted) this.executor.running.abandon();
  }

  private async answer(
    request: Exclude<RequestOf, RequestOf<'execute_request' | 'input_reply'>>,
  ): Promise<Content | void> {
    const { analyser, scope } = this.evaluator;
    switch (request.type) {
      case 'complete_request': {
        const { code, cursor_pos } = request.content;
        const { matches, start, end } = await analyser.call('complete', {
          code,
          scope,
          offset: toOffset(code, cursor_pos),
        });
        return { matches, cursor_start: toCursor(code, start), cursor_end: toCursor(code, end), metadata: {} };
      }
      case 'inspect_request': {
        const { code, cursor_pos } = request.content;
        const text = await analyser.call('inspect', { code, scope, offset: toOffset(code, cursor_pos) });
        return { found: text !== undefined, data: text ? { 'text/plain': text } : {}, metadata: {} };
      }
      case 'is_complete_request':
        return analyser.call('isComplete', request.content.code);
      case 'history_request':
        return { history: [] };
      case 'comm_info_request':
        return { comms: this.comms.list(request.content.target_name) };
      case 'comm_open':
        return this.comms.accept(request);
      case 'comm_msg':
        return this.comms.deliver(request);
      case 'comm_close':
        return this.comms.forget(request);
    }
  }
}

// Jupyter counts code points, and JavaScript UTF-16 units.
const toOffset = (code: string, cursor: number): number => [...code].slice(0, cursor).join('').length;
const toCursor = (code: string, offset: number): number => [...code.slice(0, offset)].length;
