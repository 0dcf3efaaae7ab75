import type { FallCase } from '../../cases/case.js';
import { reynoldsNumber, surfaceSpeed } from '../../cases/scales.js';
import { gradedLayout } from '../../mesh/graded-layout.js';
import type { Layout } from '../../mesh/skeleton.js';
import type { Ale3dSettings } from './settings.js';

/** The mesh lines of the half-plane that is revolved. */
export function layoutOf(setup: FallCase, { refinement }: Ale3dSettings): Layout {
  const { tank, ball, release } = setup;
  const features = {
    // The box around the ball has to fit on the side where the wall is nearest.
    tank: { ...tank, radius: tank.radius - Math.hypot(...release.offset) },
    radius: ball.radius,
    gaps: [Math.min(1.8 * ball.radius, release.gap / 2), release.gap] as [number, number],
    reynolds: reynoldsNumber(setup, surfaceSpeed(setup)),
    wake: { above: true, below: release.velocity[2] > 0 },
    impact: false,
  };
  const layout = gradedLayout(features, refinement);
  return (gap) => ({ ...layout(gap), tank });
}
