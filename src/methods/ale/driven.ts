import type { MovingCase } from '../../cases/case.js';
import { speedScale } from '../../cases/scales.js';
import { drivenMotion } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Domain } from './domain.js';
import type { FlowEquations } from './flow-equations.js';
import { slots, type Motion } from './motion.js';

/** A ball on a prescribed path. */
export class Driven implements Motion {
  readonly demand = (): number => 0;
  readonly stiffness = (): number => 0;
  private readonly scalars: Float64Array;

  constructor(
    private readonly setup: MovingCase,
    private readonly domain: Domain,
    private readonly equations: FlowEquations,
  ) {
    this.scalars = domain.inputs.unknown.subarray(domain.flowSize);
    this.scalars[slots.height] = drivenMotion(setup, 0).gap;
  }

  get gap(): number {
    return this.scalars[slots.height];
  }

  begin({ time }: Step): void {
    const { gap, velocity } = drivenMotion(this.setup, time);
    [this.scalars[slots.height], this.scalars[slots.rise]] = [gap, velocity];
    for (const entry of this.domain.entries('z', 'ball')) this.domain.inputs.unknown[entry] = velocity;
  }

  locate(): [number, number] {
    return [this.gap, this.scalars[slots.rise]];
  }

  finish(): void {
    this.scalars[slots.force] = this.equations.force();
  }

  longestStep(_: number, travel: number): number {
    const { period, duration, tank, ball } = this.setup;
    const clearance = Math.min(this.gap, tank.height - this.gap - 2 * ball.radius);
    const speed = Math.abs(this.scalars[slots.rise]) + 0.1 * speedScale(this.setup);
    return travel * Math.min(period / 12, duration / 4, clearance / speed);
  }

  sample(): { gap: number; velocity: number; force: number } {
    return { gap: this.gap, velocity: this.scalars[slots.rise], force: this.scalars[slots.force] };
  }
}
