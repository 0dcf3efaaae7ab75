import { methods } from '../methods/registry.js';
import type { Methods } from './plan.js';

/** Workers find the methods by the URL of a module that exports them. */
export const REGISTRY: string = new URL('../methods/registry.js', import.meta.url).href;

export async function methodsAt(registry: string): Promise<Methods> {
  return registry === REGISTRY ? methods : ((await import(registry)) as { methods: Methods }).methods;
}
