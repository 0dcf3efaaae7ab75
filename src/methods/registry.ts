// The one place outside their folders that names the methods.
import { ale } from './ale/index.js';
import { ale3d } from './ale3d/index.js';
import { cutfem } from './cutfem/index.js';
import { fsi } from './fsi/index.js';
import type { Method } from './method.js';

export type MethodName = 'ale' | 'cutfem' | 'fsi' | 'ale3d';

export const methods: Record<MethodName, Method> = { ale, cutfem, fsi, ale3d };

/** It is also the one that is quick enough to run in a page. */
export const defaultMethod: MethodName = 'ale';

/** How a method's bounce differs from that of release 0.1.0, whose sites `verify` still checks. */
export const correctedBounces: Partial<Record<MethodName, string>> = {
  ale: "the film's pressure now deforms ball and floor",
};
