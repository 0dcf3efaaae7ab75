import { observeSolves } from '../../src/runs/observe.js';
import { warningNote } from '../../src/views/warnings.js';
import type { KernelHost } from '../host.js';

/** Puts a run's warnings under the cell that solves it. A study of one case in one cell gets each warning once. */
export function showWarnings(host: KernelHost): void {
  const shownByCell = new WeakMap<AbortSignal, Set<string>>();
  observeSolves(() => {
    const cell = host.cellSignal();
    if (!cell) return undefined;
    const shown = shownByCell.get(cell) ?? new Set();
    shownByCell.set(cell, shown);
    return {
      onEnd(run) {
        const keyOf = (code: string): string => JSON.stringify([code, run?.case]);
        const fresh = run?.warnings.filter(({ code }) => !shown.has(keyOf(code))) ?? [];
        for (const { code } of fresh) shown.add(keyOf(code));
        if (fresh.length > 0) host.display(warningNote(fresh));
      },
    };
  });
}
