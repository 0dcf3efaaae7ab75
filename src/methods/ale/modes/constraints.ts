import type { Tank } from '../../../cases/case.js';
import { modeOf } from '../../../fem/azimuth.js';
import { slots } from '../../../physics/rigid-ball.js';
import type { ModalDomain } from './domain.js';

/** A freedom of the ball, as its slot and a sign. */
type Freedom = [slot: number, sign: number];

/** Each of the first three terms carries a velocity and a spin of the ball. The third is the second, turned. */
export const freedomsOfTerm: [Freedom, Freedom][] = [
  [
    [slots.rise, 1],
    [slots.spin + 2, 1],
  ],
  [
    [slots.velocity, 1],
    [slots.spin + 1, 1],
  ],
  [
    [slots.velocity + 1, 1],
    [slots.spin, -1],
  ],
];

/** Which entries of one mode are not solved for. */
export interface Conditions {
  /** Those that are zero, or move with the ball. */
  held: Int32Array;
  /** Pairs of an entry and the one whose value it takes. */
  tied: [number, number][];
}

/** What walls, axis and ball demand of each term. Modes above the second have the conditions of the second. */
export class Constraints {
  readonly byMode: Conditions[];
  /** The entries of u_r, u_z and u_θ on the ball. */
  readonly wetted: number[];
  /** For modes 0 and 1, their values in a motion of unit velocity, and in one of unit spin. */
  readonly rigid: Float64Array[][];

  constructor(
    private readonly domain: ModalDomain,
    lid: Tank['lid'] = 'slip',
  ) {
    const all = ['r', 'z', 'theta'] as const;
    this.wetted = domain.entriesOn([...all], 'ball');
    const walls = [
      ...domain.entriesOn([...all], 'ball', 'floor', 'wall'),
      ...domain.entriesOn(lid === 'wall' ? [...all] : lid === 'slip' ? ['z'] : [], 'lid'),
    ];
    // A field has one value on the axis: only u_z and p of mode 0 survive there, and a level velocity, which is mode 1.
    const onAxis = [
      [...domain.entriesOn(['r', 'theta'], 'axis'), ...(lid === 'surface' ? [] : [domain.cornerPressure])],
      [...domain.entriesOn(['z'], 'axis'), ...domain.pressuresOnAxis],
      [...domain.entriesOn([...all], 'axis'), ...domain.pressuresOnAxis],
    ];
    const swirls = domain.entriesOn(['theta'], 'axis');
    const level = domain.entriesOn(['r'], 'axis').map((entry, i): [number, number] => [swirls[i], entry]);
    this.byMode = onAxis.map((entries, mode) => ({
      held: Int32Array.from(new Set([...walls, ...entries])),
      tied: mode === 1 ? level.filter(([, entry]) => !walls.includes(entry)) : [],
    }));
    this.rigid = [0, 1].map(() => [0, 1].map(() => new Float64Array(this.wetted.length)));
  }

  of(mode: number): Conditions {
    return this.byMode[Math.min(mode, 2)];
  }

  /** Finds V + ω × x on the ball, whose nodes slide over it as the mesh moves. */
  follow(centre: number): void {
    const { mesh, inputs } = this.domain.plane;
    const [[rising, twirling], [sliding, rolling]] = this.rigid;
    const { ball } = mesh.boundaries;
    for (let i = 0; i < ball.length; i++) {
      const [r, z] = [inputs.coordinates[ball[i]], inputs.coordinates[mesh.nodes + ball[i]] - centre];
      const [axial, swirl] = [ball.length + i, 2 * ball.length + i];
      rising[axial] = sliding[i] = sliding[swirl] = 1;
      twirling[swirl] = r;
      rolling[axial] = -r;
      rolling[i] = rolling[swirl] = z;
    }
  }

  /** Zeroes the entries of a flow that are not solved for. */
  clear(flow: Float64Array): void {
    const { terms } = this.domain;
    for (let term = 0; term < terms; term++) {
      const { held, tied } = this.of(modeOf(term));
      for (let i = 0; i < held.length; i++) flow[held[i] * terms + term] = 0;
      for (const [entry] of tied) flow[entry * terms + term] = 0;
    }
  }

  /** Fills them in, in a flow that has been cleared, given the ball's velocity and spin. */
  impose(motion: Float64Array, flow: Float64Array): void {
    this.eachTie((at, leader) => (flow[at] = flow[leader]));
    this.eachWetted((at, slot, share) => (flow[at] += share * motion[slot]));
  }

  /**
   * The transpose of `impose`. The residual's rows on the ball, tested with a rigid motion, are minus the fluid's force
   * and torque (Babuška–Miller), which this adds to the ball's equations.
   */
  collect(residual: Float64Array, ballRows: Float64Array): void {
    this.eachTie((at, leader) => (residual[leader] += residual[at]));
    this.eachWetted((at, slot, share) => (ballRows[slot] += share * residual[at]));
    this.clear(residual);
  }

  private eachTie(visit: (at: number, leader: number) => void): void {
    const { terms } = this.domain;
    for (const term of [1, 2])
      for (const [entry, leader] of this.of(1).tied) visit(entry * terms + term, leader * terms + term);
  }

  private eachWetted(visit: (at: number, slot: number, share: number) => void): void {
    const { wetted, domain } = this;
    freedomsOfTerm.forEach((freedoms, term) =>
      freedoms.forEach(([slot, sign], kind) => {
        const shares = this.rigid[modeOf(term)][kind];
        for (let i = 0; i < wetted.length; i++) visit(wetted[i] * domain.terms + term, slot, sign * shares[i]);
      }),
    );
  }
}
