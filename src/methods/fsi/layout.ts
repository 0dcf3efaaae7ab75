import type { FallCase } from '../../cases/case.js';
import { amount, refuse } from '../../cases/validate.js';
import { Unsupported } from '../../errors.js';
import { gradedLines } from '../../mesh/patch-grid.js';
import { THINNEST_FILM, type FsiSettings } from './settings.js';

const MOST_LINES = 50_000;

/** The lines of the patch grid: finest where the ball lands, even along its path, and coarse beside and above it. */
export function gridLines(setup: FallCase, settings: FsiSettings): { r: Float64Array; z: Float64Array } {
  refuse(conflicts(setup, settings));
  const { ball, tank, release, gravity } = setup;
  const { growth, largestPatch } = settings;
  const grading = (contact: number, path: number, pathEnd: number) => (x: number) => {
    const alongPath = Math.min(path, contact + growth * Math.max(0, x - 4 * contact));
    return Math.min(largestPatch, alongPath + growth * Math.max(0, x - pathEnd));
  };
  const buoyancy = settings.dry ? 0 : setup.fluid.density / ball.density;
  const climb = Math.max(0, release.velocity[2]) ** 2 / (2 * gravity * (1 - buoyancy));
  const pathTop = release.gap + climb + 2.3 * ball.radius;
  const r = gradedLines(tank.radius, grading(settings.contactWidth, settings.pathWidth, 1.3 * ball.radius), MOST_LINES);
  const z = gradedLines(tank.height, grading(settings.contactHeight, settings.pathHeight, pathTop), MOST_LINES);
  if (r && z) return { r, z };
  throw new Unsupported(
    `The fixed mesh of fsi would be over ${MOST_LINES} patches long. Choose larger patches or a smaller release.gap.`,
  );
}

function conflicts({ ball, release }: FallCase, settings: FsiSettings): string[] {
  const metres = (value: number): string => amount(value, 'm');
  const { relaxation, contactHeight, pathHeight, largestPatch } = settings;
  const problems = (['pathWidth', 'pathHeight'] as const)
    .filter((key) => settings[key] > ball.radius / 2)
    .map((key) => `${key} must be at most ${metres(ball.radius / 2)} (half of ball.radius), not ${settings[key]}.`);
  const thinnest = THINNEST_FILM * Math.min(contactHeight, pathHeight, largestPatch);
  if (relaxation < thinnest) {
    problems.push(`relaxation must be at least ${metres(thinnest)}, not ${relaxation}: for less, lower contactHeight.`);
  }
  if (relaxation > release.gap) {
    problems.push(
      `release.gap must be at least ${metres(relaxation)} (the setting relaxation), not ${release.gap}: the ball would start beyond contact.`,
    );
  }
  return problems;
}
