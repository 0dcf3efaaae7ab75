import { defaultMethod } from '../../methods/registry.js';
import type { Choices } from '../../runs/run.js';
import type { FormRequest } from '../format.js';

/** Whether a solve is quick enough to follow each change. Others wait for the Run button. */
export function isQuick({ method, resolution, settings = {} }: FormRequest): boolean {
  return method === defaultMethod && resolution === 'draft' && Object.keys(settings).length === 0;
}

/** A form draws no fields of a ball that moves, so it keeps none. */
export function choicesOf({ case: setup, method, resolution, until, settings }: FormRequest): Choices {
  return { method, resolution, until, settings, frames: setup.kind === 'stationary' ? 1 : 0 };
}
