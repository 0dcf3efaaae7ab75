import type { KernelHost } from '../host.js';
import { formatValue } from './formatter.js';
import { serveForms } from './forms.js';
import { showProgress } from './progress.js';
import { showWarnings } from './warnings.js';

/** Connects the library to a kernel: progress and interrupts, the forms' solves, and rich display of its values. */
export function startLive(host: KernelHost): void {
  host.addFormatter(formatValue);
  showProgress(host);
  showWarnings(host);
  serveForms(host);
}
