import type { FallCase } from '../../cases/case.js';
import { lawOf } from '../../cases/laws.js';
import { ballMass, netWeight, speedScale } from '../../cases/scales.js';
import { Probe } from '../../fem/probe.js';
import { combine } from '../../formulas/form.js';
import { Hertz } from '../../physics/contact.js';
import { flowEnergies } from '../../physics/flow.js';
import { RigidBall } from '../../physics/rigid-ball.js';
import type { Step } from '../../stepping/backward-differences.js';
import { excessSuction } from './cavitation.js';
import type { Domain } from './domain.js';
import type { FlowEquations } from './flow-equations.js';
import { slots, type Motion } from './motion.js';

/** A free ball. While it indents, the fluid sees a gap of the roughness. */
export class Falling implements Motion {
  private readonly ball: RigidBall;
  private readonly scalars: Float64Array;
  private readonly hertz: Hertz;
  private readonly suction: () => number = () => 0;
  private readonly energies?: Probe<'fluidEnergy' | 'dissipation'>;
  /** The indentation that shapes the surface's velocity; the predicted one, held through a step. */
  private flattening = 0;

  /** `impact` says whether the run may reach the floor; it then also keeps an energy budget. */
  constructor(
    private readonly setup: FallCase,
    private readonly domain: Domain,
    private readonly equations: FlowEquations,
    impact: boolean,
    ambientPressure: number | null,
  ) {
    this.hertz = new Hertz(setup.ball);
    const law = lawOf(setup, 'contact') ?? (impact ? this.hertz.law : undefined);
    this.ball = new RigidBall(setup, domain.inputs.unknown, domain.flowSize, {
      law,
      roughness: impact ? setup.ball.roughness : 0,
    });
    this.scalars = domain.inputs.unknown.subarray(domain.flowSize);
    this.scalars[slots.impactSpeed] = speedScale(setup);
    if (!impact) return;
    const { constitution, parameters } = equations.fluid;
    this.energies = new Probe(
      domain.discretisation,
      combine(constitution, flowEnergies),
      ['fluidEnergy', 'dissipation'],
      parameters,
    );
    if (ambientPressure !== null)
      this.suction = excessSuction(domain, ambientPressure, (r, z) => this.surfaceShare(r, z));
  }

  get gap(): number {
    return this.ball.gap();
  }

  begin(step: Step, last: Float64Array): void {
    const { mesh, inputs } = this.domain;
    this.hertz.constants.impactSpeed = this.scalars[slots.impactSpeed] = last[slots.impactSpeed];
    this.ball.locate(step);
    this.flattening = this.ball.indentation();
    for (const node of mesh.boundaries.ball) {
      const z = mesh.nodes + node;
      this.equations.unknowns.factors[z] = this.surfaceShare(inputs.coordinates[node], inputs.coordinates[z]);
    }
  }

  locate(step: Step): [number, number] {
    this.ball.locate(step);
    return [this.gap, this.ball.indentation() > 0 ? 0 : this.ball.velocity];
  }

  demand(step: Step): number {
    return this.ball.demand(slots.rise, step) - this.suction();
  }

  stiffness(step: Step): number {
    return this.ball.stiffness(step);
  }

  finish(step: Step): void {
    const { ball, scalars, domain } = this;
    // The ball's equation holds, so this is the force that the residual of the flow gives.
    scalars[slots.force] = ball.demand(slots.rise, step);
    if (!this.energies) return;
    const accumulate = (slot: number, power: number): number =>
      (scalars[slot] = (power - step.past[domain.flowSize + slot]) / step.rate);
    // A torn film does not dissipate the work that the ball is spared.
    accumulate(
      slots.viscousLoss,
      this.energies.integrals(domain.inputs, domain.cells).dissipation - this.suction() * ball.velocity,
    );
    accumulate(slots.contactLoss, (this.elasticForce - ball.contactLoad().force) * ball.velocity);
    accumulate(slots.appliedWork, ball.appliedLoad(step.time).force * ball.velocity);
    if (ball.indentation() === 0) scalars[slots.impactSpeed] = Math.max(-ball.velocity, 1e-3 * speedScale(this.setup));
  }

  /** The ball may cross only a share of the film, or of its indentation, in a step. */
  longestStep(time: number, travel: number): number {
    const { ball, setup, scalars } = this;
    const { velocity } = ball;
    const [height, roughness, mass] = [scalars[slots.height], ball.gap(0), ballMass(setup.ball)];
    ball.checkRoom();
    const headroom = setup.tank.height - height - 2 * setup.ball.radius;
    const onset = Math.min(roughness, 0.3 * this.hertz.depth(velocity, netWeight(setup)));
    const clearance = Math.min(Math.abs(height - roughness) + onset, headroom);
    // Half as far outside the film, where the wall's pull on the flow sets in steeply and t* is taken.
    const distance = clearance / (1 + clearance / (clearance + 0.5 * setup.ball.radius));
    const acceleration =
      (scalars[slots.force] + ball.contactLoad().force + ball.appliedLoad(time).force - netWeight(setup)) / mass;
    // A user's law may set in anywhere, so the step is held to the oscillation that it will cause just ahead.
    const ahead = setup.laws?.contact ? ball.contactLoad(height + Math.sign(velocity) * travel * distance).byHeight : 0;
    return (
      travel *
      Math.min(
        distance / Math.abs(velocity),
        Math.sqrt(distance / Math.abs(acceleration)),
        Math.sqrt(mass / Math.abs(ahead)),
      )
    );
  }

  sample(): { gap: number; velocity: number; force: number } {
    const { ball, setup, scalars, domain } = this;
    const row = { gap: this.gap, velocity: ball.velocity, force: scalars[slots.force] };
    if (!this.energies) return row;
    const budget = {
      indentation: ball.indentation(),
      contactForce: ball.contactLoad().force,
      kineticEnergy: 0.5 * ballMass(setup.ball) * ball.velocity ** 2,
      fluidEnergy: this.energies.integrals(domain.inputs, domain.cells).fluidEnergy + this.equations.surfaceEnergy,
      potentialEnergy: netWeight(setup) * scalars[slots.height] - scalars[slots.appliedWork],
      elasticEnergy: 0.4 * this.elasticForce * ball.indentation(),
      viscousLoss: scalars[slots.viscousLoss],
      contactLoss: scalars[slots.contactLoss],
    };
    return { ...row, ...budget };
  }

  /** All the work of a user's law counts as lost, and as regained when the law gives it back. */
  private get elasticForce(): number {
    return this.setup.laws?.contact ? 0 : this.hertz.elasticForce(this.ball.indentation());
  }

  private surfaceShare(r: number, z: number): number {
    return z < this.setup.ball.radius ? this.hertz.surfaceShare(this.flattening, r) : 1;
  }
}
