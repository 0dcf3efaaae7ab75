import type { Case } from '../../cases/case.js';
import { constantsOf, parametersOf, textKeys } from '../../cases/parameters.js';
import { parseCase } from '../../cases/schema.js';
import { defaultMethod, methods } from '../../methods/registry.js';
import { memoryLimit } from '../../runs/environment.js';
import { execute } from '../../runs/execute.js';
import { planSolve } from '../../runs/plan.js';
import { FailedSolve } from '../../runs/run.js';
import { checkChoice } from '../field/flow.js';
import type { FormView } from '../format.js';
import type { FormOptions } from '../options.js';
import { choicesOf, isQuick } from './request.js';
import { formResult } from './result.js';

const firstKeys: Record<Case['kind'], string[]> = {
  stationary: ['fluid.viscosity', 'inflowSpeed', 'ball.radius', 'tank.radius'],
  moving: ['fluid.viscosity', 'amplitude', 'period', 'ball.radius'],
  fall: ['fluid.viscosity', 'ball.density', 'ball.radius', 'release.gap'],
};

/** Holds the first result where that is quick to get, so that a saved form shows one. */
export async function formView(input: Case, options: FormOptions): Promise<FormView> {
  const setup = parseCase(input);
  const {
    title,
    method = defaultMethod,
    resolution = 'draft',
    until,
    settings,
    keys = [...constantsOf(setup).map(({ key }) => key), ...firstKeys[setup.kind]],
  } = options;
  for (const name of keys)
    checkChoice(
      'key',
      name,
      [...parametersOf(setup), ...textKeys].map(({ key }) => key),
    );
  const request = { case: setup, method, resolution, until, settings };
  const plan = planSolve(methods, setup, choicesOf(request), memoryLimit());
  // Not `solve`, which would put a progress display beside the form.
  const run = isQuick(request) ? await execute(plan, {}) : undefined;
  if (run?.status === 'failed') throw new FailedSolve(run);
  return { kind: 'form', title, request, keys: [...keys], result: run && formResult(run) };
}
