/** The worker of a published page: answers each request with its plan, then with the driver's updates. */
import { defaultMethod, methods } from '../../src/methods/registry.js';
import { drive, type Update } from '../../src/runs/driver.js';
import { planSolve, type Plan } from '../../src/runs/plan.js';
import { choicesOf } from '../../src/views/form/request.js';
import type { FormRequest } from '../../src/views/format.js';

export type SolverMessage = { plan: Plan } | { update: Update } | { error: string };

const MEMORY_BYTES = 2 ** 31;

const send: (message: SolverMessage) => void = (message) => postMessage(message);

onmessage = ({ data: request }: MessageEvent<FormRequest>) => {
  try {
    const plan = planSolve({ [defaultMethod]: methods[defaultMethod] }, request.case, choicesOf(request), MEMORY_BYTES);
    send({ plan });
    drive(methods[plan.method], plan, { report: (update) => send({ update }) });
  } catch (error) {
    send({ error: (error as Error).message });
  }
};
