import type { MethodName } from '../src/methods/registry.js';
import type { FormReply, FormRequest } from '../src/views/format.js';

/** What the live widgets need from their host: a kernel in JupyterLab, a worker on a published page. */
export interface Services {
  methods: MethodName[];
  /** Replies with progress, and last with a result or an error. */
  solve(request: FormRequest, reply: (message: FormReply) => void): Solving;
  /** Readies the solver for requests like this one, which may come soon. */
  prepare?(request: FormRequest): void;
  /** Stops a solve that a cell started. */
  stop?(id: string): void;
}

export interface Solving {
  /** Ends the solve, which replies with the run so far. */
  stop(): void;
  /** Ends the solve, which replies no more. */
  cancel(): void;
}
