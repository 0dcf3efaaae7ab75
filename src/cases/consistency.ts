import type { Case, FallCase, MovingCase } from './case.js';
import { amount, quote } from './validate.js';

const metres = (value: number): string => amount(value, 'm');

/** What is wrong with a case whose keys are each within their own limits. */
export function inconsistencies(setup: Case): string[] {
  const { ball, tank } = setup;
  const room = Math.min(tank.radius, tank.height / 2);
  if (ball.radius >= room) {
    const limit = room === tank.radius ? 'tank.radius' : 'half of tank.height';
    return [
      `ball.radius must be less than ${metres(room)} (${limit}), not ${ball.radius}: the ball does not fit in the tank.`,
    ];
  }
  const problems = setup.kind === 'fall' ? releaseProblems(setup) : heightProblems(setup);
  if (ball.roughness > ball.radius) {
    problems.push(`ball.roughness must be at most ${metres(ball.radius)} (ball.radius), not ${ball.roughness}.`);
  }
  if (setup.kind === 'stationary' && (tank.lid ?? 'slip') !== 'slip')
    problems.push(`tank.lid cannot be ${tank.lid} in a stationary case, whose fluid enters at the top: leave it out.`);
  return problems;
}

function releaseProblems({ ball, tank, fluid, gravity, release }: FallCase): string[] {
  const problems: string[] = [];
  const highest = tank.height - 2 * ball.radius;
  const widest = tank.radius - ball.radius;
  if (release.gap >= highest) {
    problems.push(
      `release.gap must be less than ${metres(highest)} (tank.height less the ball's diameter), not ${release.gap}: the ball would be outside the tank.`,
    );
  }
  if (Math.hypot(...release.offset) >= widest) {
    problems.push(
      `release.offset must be shorter than ${metres(widest)} (tank.radius less ball.radius), not ${quote(release.offset)}: the ball would be outside the tank.`,
    );
  }
  if (Math.hypot(...(ball.centreOfMass ?? [])) >= ball.radius) {
    problems.push(
      `ball.centreOfMass must be shorter than ${metres(ball.radius)} (ball.radius), not ${quote(ball.centreOfMass)}: it is measured from the ball's centre.`,
    );
  }
  if (ball.density <= fluid.density) {
    problems.push(
      `ball.density must be greater than ${amount(fluid.density, 'kg/m³')} (fluid.density), not ${ball.density}: the ball would float.`,
    );
  }
  if (gravity === 0) problems.push('gravity must be greater than 0 m/s² for a fall: the ball would not sink.');
  return problems;
}

function heightProblems(setup: Exclude<Case, FallCase>): string[] {
  const [floor, ceiling] = [setup.ball.radius, setup.tank.height - setup.ball.radius];
  const outside = (height: number): boolean => height <= floor || height >= ceiling;
  const range = `between ${metres(floor)} and ${metres(ceiling)}`;
  if (setup.kind === 'stationary') {
    return outside(setup.centre)
      ? [`centre must be ${range}, not ${setup.centre}: the ball would be outside the tank.`]
      : [];
  }
  const escape = extremeHeights(setup).find(outside);
  if (escape === undefined) return [];
  return [
    `centre and amplitude must keep the ball's centre ${range}, but it reaches ${metres(escape)}: the ball would be outside the tank.`,
  ];
}

function extremeHeights({ centre, amplitude, period, duration }: MovingCase): number[] {
  return [centre + amplitude, centre + amplitude * Math.cos(2 * Math.PI * Math.min(duration / period, 0.5))];
}
