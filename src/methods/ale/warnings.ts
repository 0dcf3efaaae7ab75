import type { Problem, Sample, Warning } from '../method.js';
import { assumedBounce, dampedImpact, flowWarnings, warnIf } from '../warnings.js';
import type { AleSettings } from './settings.js';

export function aleWarnings({ case: setup, settings }: Problem<AleSettings>, samples: readonly Sample[]): Warning[] {
  const { tank, ball, laws } = setup;
  const bounces = samples.some(({ velocity }, i) => velocity > 0 && samples[i - 1]?.contactForce > 0);
  // The surface bends over about the depth of the ball's centre.
  const isSteep = samples.some(
    ({ elevation = 0, gap }) => Math.abs(elevation) > 0.1 * (tank.height - gap - ball.radius),
  );
  return [
    ...flowWarnings(setup, samples, true),
    ...(bounces
      ? assumedBounce(setup, laws?.contact ? ['ball.roughness'] : ['ball.roughness', 'ball.restitution'])
      : []),
    ...(settings.timeStep === null && settings.timeOrder > 1 ? [] : dampedImpact(samples, settings.timeOrder)),
    ...warnIf(
      isSteep,
      'steep-surface',
      'The free surface moves by over a tenth of the ball’s depth, and its model is for small slopes. Release the ball deeper.',
    ),
  ];
}
