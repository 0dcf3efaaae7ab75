// A thread that shares in one solve's work, until the solve's worker ends it.
import { workerData } from 'node:worker_threads';
import type { MethodName } from '../../methods/registry.js';
import { methodsAt } from '../registries.js';

export interface HelperData {
  registry: string;
  method: MethodName;
  job: unknown;
}

const { registry, method, job } = workerData as HelperData;
const methods = await methodsAt(registry);
methods[method]?.assist?.(job);
