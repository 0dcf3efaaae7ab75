import { isLopsided } from '../../cases/features.js';
import type { Problem, Sample, Warning } from '../method.js';
import { assumedBounce, dampedImpact, flowWarnings, rounded, warnIf } from '../warnings.js';
import type { AleSettings } from './settings.js';

/** Of the radius. The contact is then over a fifth as wide as the ball. */
const SMALL_INDENTATION = 0.05;

export function aleWarnings({ case: setup, settings }: Problem<AleSettings>, samples: readonly Sample[]): Warning[] {
  const { tank, ball, laws } = setup;
  const bounces = samples.some(({ velocity, indentation }) => velocity > 0 && indentation > 0);
  const touches = samples.some(({ contactForce }) => contactForce > 0);
  const assumed = [...(touches ? ['ball.roughness'] : []), ...(laws?.contact ? [] : ['ball.restitution'])];
  const deepest = samples.reduce((most, { indentation = 0 }) => Math.max(most, indentation), 0) / ball.radius;
  // The surface bends over about the depth of the ball's centre.
  const isSteep = samples.some(
    ({ elevation = 0, gap }) => Math.abs(elevation) > 0.1 * (tank.height - gap - ball.radius),
  );
  return [
    ...flowWarnings(setup, samples, !isLopsided(setup)),
    ...(bounces ? assumedBounce(setup, assumed) : []),
    ...(settings.timeStep === null && settings.timeOrder > 1 ? [] : dampedImpact(samples, settings.timeOrder)),
    ...warnIf(
      deepest > SMALL_INDENTATION && !laws?.contact,
      'large-indentation',
      `The ball indents by ${rounded(100 * deepest)} % of its radius, and it deforms as a half-space only up to about ` +
        `${100 * SMALL_INDENTATION} %. Check the bounce by a method that solves for the whole solid.`,
    ),
    ...warnIf(
      isSteep,
      'steep-surface',
      'The free surface moves by over a tenth of the ball’s depth, and its model is for small slopes. Release the ball deeper.',
    ),
  ];
}
