import type { Case, FallCase } from './case.js';

const inRelease = (components: (release: FallCase['release']) => number[]) => (setup: Case) =>
  setup.kind === 'fall' && components(setup.release).some((component) => component !== 0);

/** What a case may ask for and a method may lack. Each is named by its key, and tells whether a case asks for it. */
const features = {
  'release.offset': inRelease(({ offset }) => offset),
  'a sideways release.velocity': inRelease(({ velocity }) => velocity.slice(0, 2)),
  'release.spin': inRelease(({ spin }) => spin),
  'ball.centreOfMass': ({ ball }) => Boolean(ball.centreOfMass?.some((component) => component !== 0)),
  'laws.viscosity': ({ laws }) => laws?.viscosity !== undefined,
  'laws.force': ({ laws }) => laws?.force !== undefined,
  'laws.contact': ({ laws }) => laws?.contact !== undefined,
  'floor.youngsModulus and floor.poissonRatio': (setup) => setup.kind === 'fall' && setup.floor !== undefined,
  'tank.lid = wall': ({ tank }) => tank.lid === 'wall',
  'tank.lid = surface': ({ tank }) => tank.lid === 'surface',
  'fluid.surfaceTension': ({ fluid }) => Boolean(fluid.surfaceTension),
} satisfies Record<string, (setup: Case) => boolean>;

export type Feature = keyof typeof features;

/** Those of a release that need all six of the ball's freedoms. */
export const freeRelease: Feature[] = ['release.offset', 'a sideways release.velocity', 'release.spin'];

/** Whether anything sets one side of the axis apart. A spin about the axis does not, nor a mass that lies on it. */
export function isLopsided(setup: Case): boolean {
  return inRelease(({ offset, velocity, spin }) =>
    [offset, velocity, spin, setup.ball.centreOfMass ?? []].flatMap((vector) => vector.slice(0, 2)),
  )(setup);
}

export function featuresOf(setup: Case): Feature[] {
  return (Object.keys(features) as Feature[]).filter((name) => features[name](setup));
}
