import * as z from 'zod';
import { setting } from '../../cases/setting.js';

export const schema = z.object({
  innerSize: setting.positive('m', "The size of the cells along the ball's path, the paper's h_inner"),
  outerSize: setting.positive('m', 'That of the largest cells, h_max'),
  innerRadius: setting.positive('m', 'The width of the fine region'),
  innerHeight: setting.positive('m', 'Its height'),
  timeStep: setting.positive('s', 'The longest step'),
  stepTravel: setting.positive('m', "The most that the ball's height may change in a step").nullable(),
  stepVelocity: setting.positive('m/s', 'The most that its velocity may').nullable(),
  nitschePenalty: setting.number(1, 1e6, 'σ'),
  velocityPenalty: setting.number(1e-6, 1e3, 'The ghost penalty γ_u,s'),
  pressurePenalty: setting.number(1e-6, 1e3, 'The ghost penalty γ_p,s'),
  extensionPenalty: setting.number(1e-6, 1e3, 'The ghost penalty γ_u,e, which extends the velocity into the ball'),
  stripWidth: setting.number(2, 20, 'c_δ, the depth of that extension in steps of the ball; BDF2 reaches two back'),
  gradDiv: setting.number(0, Infinity, 'γ in the term γh div u div v, for a cell h thick', 'Pa·s/m'),
  contactDistance: setting.positive('m', 'dist₀, within which the contact force acts'),
  contactStrength: setting.positive('N', 'γ_c, its strength'),
  couplingTolerance: setting.number(
    1e-10,
    Infinity,
    "How far the ball's velocity may be from the one that placed it in the mesh",
    'm/s',
  ),
  newtonTolerance: setting.number(1e-11, 0.1, 'The relative error that the iteration leaves in a step'),
});
export type CutFemSettings = z.infer<typeof schema>;
