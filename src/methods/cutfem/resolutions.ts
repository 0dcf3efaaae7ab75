import type { Case, FallCase } from '../../cases/case.js';
import { ptfe6 } from '../../cases/presets.js';
import {
  ballMass,
  drivingForce,
  initialCentre,
  pullAtRelease,
  referenceSpeed,
  reynoldsNumber,
  speedScale,
  virtualMass,
} from '../../cases/scales.js';
import { amount, checkSettings, refuse } from '../../cases/validate.js';
import type { Resolution, Settings } from '../method.js';
import { nearerPaperCase } from '../paper-case.js';
import { schema, type CutFemSettings } from './settings.js';

type Sizes = Pick<
  CutFemSettings,
  'innerSize' | 'outerSize' | 'innerRadius' | 'innerHeight' | 'timeStep' | 'stepTravel' | 'stepVelocity'
>;

/** Cells and steps, as multiples of those of `standard`. */
const coarseness = { draft: 2.2, standard: 1, fine: 0.65 };
/** About a minute, in the units of `withinBudget`. */
const affordableWork = 9e5;

/** The height that the top of the ball may reach. */
function highestPoint(setup: Case): number {
  if (setup.kind === 'fall' && (setup.release.velocity[2] > 0 || pullAtRelease(setup) < 0)) return setup.tank.height;
  const centre = setup.kind === 'moving' ? setup.centre + Math.abs(setup.amplitude) : initialCentre(setup);
  return Math.min(setup.tank.height, centre + setup.ball.radius);
}

export function cutFemSettings(setup: Case, resolution: Resolution, overrides: Settings): CutFemSettings {
  const settings = checkSettings(schema, defaultSettings(setup, resolution), overrides);
  refuse(misfits(setup, settings));
  return settings;
}

function misfits(setup: Case, settings: CutFemSettings): string[] {
  const { radius } = setup.ball;
  const rule = (key: keyof CutFemSettings, side: 'most' | 'least', limit: number, reason: string): string[] => {
    const value = settings[key]!;
    const holds = side === 'most' ? value <= limit : value >= limit;
    return holds ? [] : [`${key} must be at ${side} ${amount(limit, 'm')} (${reason}), not ${amount(value)}.`];
  };
  return [
    ...rule('innerSize', 'most', radius / 2, 'half of ball.radius'),
    ...rule('outerSize', 'least', settings.innerSize, 'innerSize'),
    ...rule('innerRadius', 'least', radius, 'ball.radius'),
    ...rule('innerHeight', 'least', highestPoint(setup), 'the top of the ball’s path'),
    ...(setup.kind === 'fall' ? rule('contactDistance', 'most', setup.release.gap, 'release.gap') : []),
  ];
}

export function defaultSettings(setup: Case, resolution: Resolution): CutFemSettings {
  const sizes =
    resolution in coarseness
      ? ownSizes(setup, coarseness[resolution as keyof typeof coarseness])
      : paperSizes(setup, Number(resolution.slice(-1)));
  const tolerance = resolution === 'draft' ? 5e-3 : 1e-3;
  return {
    ...sizes,
    nitschePenalty: 100,
    velocityPenalty: 0.01,
    pressurePenalty: 0.01,
    extensionPenalty: 0.1,
    stripWidth: 4,
    gradDiv: 0,
    ...contactOf(setup),
    couplingTolerance: 3 * tolerance * referenceSpeed(setup),
    newtonTolerance: setup.kind === 'stationary' ? 1e-8 : tolerance,
  };
}

/** The paper's values for PTFE6. Like the paper we scale the strength with the mass, which gives its 12 N for Rubber22. */
function contactOf(setup: Case): Pick<CutFemSettings, 'contactDistance' | 'contactStrength'> {
  const room = setup.kind === 'fall' ? setup.release.gap / 2 : Infinity;
  return {
    contactDistance: Math.min(2e-4, setup.ball.radius / 15, room),
    contactStrength: Number(((0.38 * ballMass(setup.ball)) / ballMass(ptfe6.ball)).toPrecision(3)),
  };
}

/** A row of the paper's tables, with the cells scaled from the more similar of its two balls. */
function paperSizes(setup: Case, row: number): Sizes {
  const { ball, tank } = setup;
  const halvings = 2 ** (row - 1);
  const { name, model } = nearerPaperCase(setup);
  const ratio = { ptfe6: 7, rubber22: 4 }[name];
  const innerSize = ((0.008 / halvings / ratio) * ball.radius) / model.ball.radius;
  return {
    innerSize,
    outerSize: Math.max(innerSize, ((0.008 / halvings) * tank.radius) / model.tank.radius),
    innerRadius: (4 / 3) * ball.radius,
    innerHeight: tank.height,
    timeStep: setup.kind === 'moving' ? setup.period / 500 / halvings : 1 / 2000,
    stepTravel: null,
    stepVelocity: null,
  };
}

function ownSizes(setup: Case, factor: number): Sizes {
  const { ball, tank } = setup;
  const speed = referenceSpeed(setup);
  const innerSize = factor * ball.radius * relativeCellSize(setup);
  // The boundary layer sweeps through the fixed cells, so the error in time depends on the cells crossed per step.
  const stepTravel = 0.26 * innerSize;
  const sizes = {
    innerSize,
    outerSize: Math.max(innerSize, (Math.min(factor, 1.5) * Math.min(tank.radius, tank.height)) / 6),
    innerRadius: 1.1 * ball.radius,
    innerHeight: highestPoint(setup),
  };
  if (setup.kind !== 'moving') {
    return { ...sizes, timeStep: (2.5 * stepTravel) / speed, stepTravel, stepVelocity: 0.06 * factor * speed };
  }
  const longest = Math.min(stepTravel / speed, (factor * Math.min(setup.period, 4 * setup.duration)) / 200);
  const timeStep = setup.duration / Math.ceil(setup.duration / longest);
  return { ...sizes, timeStep, stepTravel: null, stepVelocity: null };
}

/** The cells of `standard` in ball radii: small enough for the boundary layer and for the narrowest passage. */
function relativeCellSize(setup: Case): number {
  const { ball, tank, fluid } = setup;
  const boundaryLayer = 2.5 / Math.sqrt(reynoldsNumber(setup, referenceSpeed(setup)));
  // The flow in a gap g varies along it over √(2rg).
  const passage = (gap: number): number => Math.sqrt((2 * gap) / ball.radius) / 5;
  const needed = Math.min(boundaryLayer, passage(tank.radius - ball.radius));
  if (setup.kind === 'fall') return withinBudget(setup, Math.max(1 / 16, Math.min(1 / 6, needed)));
  const lowest = setup.centre - ball.radius - (setup.kind === 'moving' ? Math.abs(setup.amplitude) : 0);
  const atEnds = passage(Math.max(0, Math.min(lowest, tank.height - highestPoint(setup))));
  if (setup.kind === 'stationary') return Math.max(1 / 32, Math.min(1 / 10, needed / 2, atEnds));
  const stokesLayer = Math.sqrt((fluid.viscosity * setup.period) / (Math.PI * fluid.density)) / ball.radius;
  return Math.max(1 / 24, Math.min(1 / 8, needed / 2, atEnds, stokesLayer));
}

/** The work grows with the square of the fall, so a long one takes larger cells, as far as its accuracy allows. */
function withinBudget(setup: FallCase, size: number): number {
  const { ball, release } = setup;
  // Only the share of the energy that goes into drag feels the error, and what is left lifts the ball again.
  const kept = Math.min(1, (virtualMass(setup) * speedScale(setup) ** 2) / (2 * drivingForce(setup) * release.gap));
  const work = ((1 + kept) * (release.gap / ball.radius) ** 2) / size ** 3;
  const allowed = Math.min(1.8, 1.2 / Math.sqrt(1 - kept));
  return size * Math.min(allowed, Math.max(1, Math.cbrt(work / affordableWork)));
}
