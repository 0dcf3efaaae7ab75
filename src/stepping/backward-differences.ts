import { lagrangeLine } from '../fem/basis.js';
import { VectorSpace } from '../linalg/vector-space.js';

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
  private readonly freed: Float64Array[] = [];
  private readonly space: VectorSpace;
  private readonly prediction: Float64Array;

  /** It keeps one state more than the differences need, for the predictor. */
  constructor(
    private readonly order: number,
    initial: Float64Array,
  ) {
    this.space = new VectorSpace(initial.length, order + 3);
    [this.past, this.prediction] = [this.space.create(), this.space.create()];
    this.push(0, initial);
  }

  /** Keeps a copy of the state. */
  push(time: number, state: Float64Array): void {
    const full = this.states.length > this.order;
    if (full) this.times.pop();
    const copy = full ? this.states.pop()! : (this.freed.pop() ?? this.space.create());
    copy.set(state);
    this.times.unshift(time);
    this.states.unshift(copy);
  }

  stepTo(time: number): Step {
    const [rate, ...weights] = differenceWeights(time, this.times.slice(0, this.order));
    this.combine(weights, this.past);
    return { time, rate, past: this.past };
  }

  predict(time: number, out: Float64Array): void {
    this.combine([...lagrangeWeights(this.times, time).values], this.prediction);
    out.set(this.prediction);
  }

  save(): { times: Float64Array; states: Float64Array } {
    const size = this.past.length;
    const states = new Float64Array(size * this.states.length);
    this.states.forEach((state, age) => states.set(state, age * size));
    return { times: Float64Array.from(this.times), states };
  }

  restore(times: Float64Array, states: Float64Array): void {
    const size = this.past.length;
    this.times.length = 0;
    this.freed.push(...this.states.splice(0));
    for (let age = times.length - 1; age >= 0; age--)
      this.push(times[age], states.subarray(age * size, (age + 1) * size));
  }

  private combine(weights: number[], out: Float64Array): void {
    const { space, states } = this;
    space.combine(out, weights[0], states[0], weights[1], states[1]);
    for (let age = 2; age < weights.length; age++) space.addScaled(out, weights[age], states[age]);
  }
}

/** The weights in ∂ₜy of y at `time`, and then of y at the earlier times. */
export function differenceWeights(time: number, earlier: number[]): number[] {
  return [...lagrangeWeights([time, ...earlier], time).slopes];
}

function lagrangeWeights(times: number[], at: number): { values: Float64Array; slopes: Float64Array } {
  const jets = new Float64Array(2 * times.length);
  lagrangeLine(times).evaluate([at], jets);
  return { values: jets.subarray(0, times.length), slopes: jets.subarray(times.length) };
}
