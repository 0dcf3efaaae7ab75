import { quantitiesOf, type Quantities } from '../analysis/quantities.js';
import { amount } from '../cases/validate.js';
import type { FieldFrame } from '../methods/frame.js';
import type { Sample } from '../methods/method.js';
import { rowsOf, type Outcome, type Update } from './driver.js';
import type { Plan } from './plan.js';
import type { Progress, RunSummary } from './run.js';

/** All of a run, in a form that survives structured cloning. */
export interface RunData extends RunSummary {
  columns: Record<string, string>;
  samples: Sample[];
  frames: FieldFrame[];
}

/** Adds up a driver's updates. At any moment it holds the run so far. */
export class Recording {
  private readonly samples: Sample[] = [];
  private frames: FieldFrame[] = [];
  private first: Update | undefined;
  private latest: Update | undefined;

  constructor(private readonly plan: Plan) {}

  get outcome(): Outcome | undefined {
    return this.latest?.outcome;
  }

  add(update: Update): Progress {
    for (const sample of update.samples) this.samples.push(sample);
    this.frames = [...this.frames, ...update.frames].filter(({ time }) => update.frameTimes.includes(time));
    this.first ??= update;
    this.latest = update;
    const gained = update.fraction - this.first.fraction;
    const secondsLeft =
      gained > 0.005 ? ((update.seconds - this.first.seconds) * (1 - update.fraction)) / gained : undefined;
    return { fraction: update.fraction, secondsLeft, steps: update.steps, rows: update.samples };
  }

  /** `otherwise` stands in for the outcome of a driver that never reported one. */
  data(otherwise: Outcome = { status: 'stopped' }): RunData {
    const { plan, samples, frames } = this;
    const { dof = 0, steps = 0, seconds = 0, warnings = [], resumedAt } = this.latest ?? {};
    const { quantities, undefinedKeys } = finiteQuantities(quantitiesOf(plan.case, samples));
    let { status, cause } = this.outcome ?? otherwise;
    if (status === 'complete' && undefinedKeys.length > 0) {
      [status, cause] = ['failed', `It gives no finite ${undefinedKeys.join(', ')}. Choose a smaller time step.`];
    }
    const when =
      steps > 0 ? `after step ${steps}, at t = ${amount(samples.at(-1)!.time, 's')}` : 'before its first step was done';
    const error = cause && `The ${plan.method} solve failed ${when}. ${cause}`;
    const rows = rowsOf(plan, samples);
    return { ...plan, status, error, resumedAt, dof, steps, seconds, quantities, warnings, samples: rows, frames };
  }
}

function finiteQuantities(all: Quantities): { quantities: Quantities; undefinedKeys: string[] } {
  const entries = Object.entries(all).filter(([, value]) => value !== undefined);
  const undefinedKeys = entries.filter(([, value]) => ![value].flat().every(Number.isFinite)).map(([key]) => key);
  return { quantities: Object.fromEntries(entries.filter(([key]) => !undefinedKeys.includes(key))), undefinedKeys };
}
