import { publishStatus, type Content, type Transport } from '../protocol/messages.js';
import type { RequestOf } from '../protocol/requests.js';
import { Cell } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { formatValue } from './format.js';
import { Origin, withOrigin } from './origin.js';
import { Display, type Outputs } from './outputs.js';
import type { Prompts } from './prompts.js';
import { plainFailure, type Failure } from './traceback.js';

type ExecuteRequest = RequestOf<'execute_request'>;

const INTERRUPTED = plainFailure('Interrupted', 'The cell was stopped. Its variables are kept.');

/** Runs cells one at a time. They wait in an array, because stopping a busy loop discards pending promise callbacks. */
export class Executor {
  private readonly waiting: ExecuteRequest[] = [];
  private count = 0;
  running: Cell | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly evaluator: Evaluator,
    private readonly outputs: Outputs,
    private readonly prompts: Prompts,
  ) {}

  submit(request: ExecuteRequest): void {
    this.waiting.push(request);
    this.startNext();
  }

  private startNext(): void {
    const request = this.running ? undefined : this.waiting.shift();
    if (!request) return;
    const { code, silent, store_history } = request.content;
    if (store_history && !silent) this.count++;

    const cell: Cell = new Cell(() => {
      if (this.running !== cell) return;
      this.outputs.skipUndrawn();
      this.finish(request, origin, cell.error ? this.evaluator.tracebacks.describe(cell.error) : INTERRUPTED);
    });
    const origin = new Origin(request.header, cell, silent);
    this.running = cell;
    this.outputs.latest = origin;
    this.prompts.open(cell, request);
    publishStatus(this.transport, 'busy', request);
    this.outputs.publish('execute_input', { code, execution_count: this.count }, origin);
    void withOrigin(origin, () => this.execute(request, origin, cell));
  }

  private async execute(request: ExecuteRequest, origin: Origin, cell: Cell): Promise<void> {
    const { evaluator, outputs, count } = this;
    let failure: Failure | undefined;
    const expressions: [string, Content][] = [];
    try {
      const value = await evaluator.evaluate(request.content.code, `In[${count}]`);
      if (cell.abandoned) return;
      if (value !== undefined && !(value instanceof Display))
        outputs.publishValue('execute_result', value, { execution_count: count }, origin);
      for (const [name, code] of Object.entries(request.content.user_expressions ?? {}))
        if (!cell.signal.aborted) expressions.push([name, await this.evaluateExpression(code)]);
      outputs.releaseUpdates();
    } catch (error) {
      failure = evaluator.tracebacks.describe(error);
    }
    outputs.afterPending(() => {
      if (cell.displayError) failure ??= evaluator.tracebacks.describe(cell.displayError);
      this.finish(request, origin, cell.signal.aborted ? INTERRUPTED : failure, Object.fromEntries(expressions));
    });
  }

  /** One of a request's `user_expressions`. Its failure is not the cell's. */
  private async evaluateExpression(code: string): Promise<Content> {
    try {
      const value = await this.evaluator.evaluate(`(${code}\n)`, 'the expression');
      return { status: 'ok', data: await formatValue(value, this.outputs.formatters), metadata: {} };
    } catch (error) {
      return { status: 'error', ...this.evaluator.tracebacks.describe(error) };
    }
  }

  private finish(
    request: ExecuteRequest,
    origin: Origin,
    failure: Failure | undefined,
    user_expressions: Content = {},
  ): void {
    if (this.running !== origin.cell) return;
    this.running = undefined;
    this.prompts.close();
    if (failure && !origin.silent) this.transport.publish({ type: 'error', content: failure, parent: request.header });
    const outcome = failure ? { status: 'error', ...failure } : { status: 'ok', user_expressions, payload: [] };
    this.transport.reply(request, { ...outcome, execution_count: this.count });
    publishStatus(this.transport, 'idle', request);
    if (failure && request.content.stop_on_error && !origin.silent) this.skipWaiting();
    this.startNext();
  }

  private skipWaiting(): void {
    for (const request of this.waiting.splice(0)) {
      publishStatus(this.transport, 'busy', request);
      this.transport.reply(request, { status: 'aborted' });
      publishStatus(this.transport, 'idle', request);
    }
  }
}
