import { combine, form } from '../../formulas/form.js';
import { flowEnergies } from '../../physics/flow.js';
import type { CoupledEquations } from './equations.js';

/** Integrals over the ball and the fluid at one instant. */
export interface Balance {
  volume: number;
  /** The ball's mean upward velocity. */
  velocity: number;
  /** The ball's mean upward displacement in the step. */
  rise: number;
  kineticEnergy: number;
  elasticEnergy: number;
  fluidEnergy: number;
  /** The power of the viscous stresses. */
  dissipation: number;
}

const ofBall = form`
  volume = 1
  velocity = u.z
  rise = d.z
  kineticEnergy = density * dot(u, u) / 2`;

/** In the film, the pressure's diffusion is the Poiseuille flow, and its loss is a viscous one. */
const ofFluid = combine(flowEnergies, form`dissipation = dissipation + squeezing`);

/** The function gives the balance of the vector that the equations last loaded. */
export function balanceOf({ solid, fluid, inputs, dry }: CoupledEquations): () => Balance {
  const overBall = solid.probe(ofBall, ['volume', 'velocity', 'rise', 'kineticEnergy', 'elasticEnergy']);
  const overFluid = dry
    ? () => ({ fluidEnergy: 0, dissipation: 0 })
    : fluid.probe(ofFluid, ['fluidEnergy', 'dissipation']);
  return () => {
    const ball = overBall(inputs);
    return { ...ball, velocity: ball.velocity / ball.volume, rise: ball.rise / ball.volume, ...overFluid(inputs) };
  };
}
