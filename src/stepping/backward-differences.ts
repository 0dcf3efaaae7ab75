import { lagrangeLine } from '../fem/basis.js';
import { addScaled } from '../linalg/vector.js';

/** One step of backward differences, to `time`:  ∂ₜy = rate · y + past. */
export interface Step {
  time: number;
  rate: number;
  past: Float64Array;
}

/** The last few states of a solution at uneven times, and the polynomials through them: BDF and its predictor. */
export class History {
  /** Newest first. */
  readonly times: number[] = [];
  readonly states: Float64Array[] = [];
  /** That of the last step begun. */
  readonly past: Float64Array;

  /** It keeps one state more than the differences need, for the predictor. */
  constructor(
    private readonly order: number,
    initial: Float64Array,
  ) {
    this.past = new Float64Array(initial.length);
    this.push(0, initial);
  }

  /** Keeps a copy of the state. */
  push(time: number, state: Float64Array): void {
    const full = this.states.length > this.order;
    if (full) this.times.pop();
    const copy = full ? this.states.pop()! : new Float64Array(state.length);
    copy.set(state);
    this.times.unshift(time);
    this.states.unshift(copy);
  }

  stepTo(time: number): Step {
    return backwardStep(time, this.times.slice(0, this.order), this.states, this.past);
  }

  predict(time: number, out: Float64Array): void {
    combine(lagrangeWeights(this.times, time).values, this.states, out);
  }

  save(): { times: Float64Array; states: Float64Array } {
    const size = this.past.length;
    const states = new Float64Array(size * this.states.length);
    this.states.forEach((state, age) => states.set(state, age * size));
    return { times: Float64Array.from(this.times), states };
  }

  restore(times: Float64Array, states: Float64Array): void {
    const size = this.past.length;
    this.times.length = this.states.length = 0;
    for (let age = times.length - 1; age >= 0; age--)
      this.push(times[age], states.subarray(age * size, (age + 1) * size));
  }
}

/** The differences through the states at the given times, newest first. It overwrites `past`. */
export function backwardStep(time: number, times: number[], states: Float64Array[], past: Float64Array): Step {
  const weights = lagrangeWeights([time, ...times], time).slopes;
  combine(weights.subarray(1), states, past);
  return { time, rate: weights[0], past };
}

function combine(weights: Float64Array, states: Float64Array[], out: Float64Array): void {
  out.fill(0);
  weights.forEach((weight, age) => addScaled(out, weight, states[age]));
}

function lagrangeWeights(times: number[], at: number): { values: Float64Array; slopes: Float64Array } {
  const jets = new Float64Array(2 * times.length);
  lagrangeLine(times).evaluate([at], jets);
  return { values: jets.subarray(0, times.length), slopes: jets.subarray(times.length) };
}
