import { observeSolves } from '../../src/runs/observe.js';
import { warningNote } from '../../src/views/warnings.js';
import type { KernelHost } from '../host.js';

/** Puts the warnings of a run or a fit under the cell that computes it. A study of one case in one cell gets each warning once. */
export function showWarnings(host: KernelHost): void {
  const shownByCell = new WeakMap<AbortSignal, Set<string>>();
  observeSolves(({ label, plan }) => {
    const cell = host.cellSignal();
    if (!cell) return undefined;
    const shown = shownByCell.get(cell) ?? new Set();
    shownByCell.set(cell, shown);
    return {
      onWarnings(warnings) {
        const keyOf = (code: string): string => JSON.stringify([code, plan?.case ?? label]);
        const fresh = warnings.filter(({ code }) => !shown.has(keyOf(code)));
        for (const { code } of fresh) shown.add(keyOf(code));
        if (fresh.length > 0) host.display(warningNote(fresh));
      },
    };
  });
}
