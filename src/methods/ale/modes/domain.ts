import { SWIRL, termsOf } from '../../../fem/azimuth.js';
import { componentsOn, type Inputs } from '../../../fem/discretisation.js';
import type { RingDiscretisation } from '../../../fem/ring-sampler.js';
import { stackFields, type Field } from '../../../fem/space.js';
import { nodesOnSide } from '../../../mesh/quadrilaterals.js';
import type { Layout, Skeleton } from '../../../mesh/skeleton.js';
import type { Boundary } from '../../../mesh/tank-mesh.js';
import { Domain } from '../domain.js';
import type { Element } from '../elements.js';

const components = { r: 0, z: 1, theta: SWIRL };

/**
 * The half-plane's mesh, turned about the vertical through the ball. The state holds the Fourier terms of u_r, u_z,
 * u_θ and p, then those of any free surface, then the caller's scalars. An `entry` counts the fields' nodes, and its
 * terms start at entry · terms.
 */
export class ModalDomain {
  readonly plane: Domain;
  readonly terms: number;
  readonly fields: Field[];
  readonly entries: number;
  /** Where the flow ends in the state, and where the scalars start. */
  readonly flowSize: number;
  readonly scalarsAt: number;
  readonly discretisation: RingDiscretisation;
  /** `sway` is the share of the ball's sideways motion that a node follows. */
  readonly inputs: Inputs;
  /** The offset at which the cells would fold against the wall. */
  readonly widestOffset: number;

  /** `offset` is the ball's distance from the tank's axis at release. */
  constructor(
    layout: Layout,
    element: Element,
    readonly modes: number,
    { gap, offset, scalars }: { gap: number; offset: number; scalars: number },
  ) {
    const { mesh, velocitySpace: space, fields, inputs } = (this.plane = new Domain(layout, element, gap, 0));
    const skeleton = layout(gap);
    this.terms = termsOf(modes);
    ({ fields: this.fields, size: this.entries } = stackFields([space, space, space, fields[2].space]));
    this.flowSize = this.entries * this.terms;
    this.scalarsAt = this.flowSize + (skeleton.tank.lid === 'surface' ? mesh.boundaries.lid.length * this.terms : 0);
    this.discretisation = {
      geometry: space,
      unknown: {
        u: { components: this.fields.slice(0, 3), test: 'v' },
        p: { components: this.fields.slice(3), test: 'q' },
      },
      known: { uPast: componentsOn(space, 3), w: componentsOn(space, 2), sway: componentsOn(space, 1) },
      rule: element.rule,
      modes,
      symmetric: ['w', 'sway'],
    };
    const { swayAt, steepest } = swayOf(skeleton, offset);
    this.widestOffset = 1 / steepest;
    this.inputs = {
      coordinates: inputs.coordinates,
      w: inputs.w,
      sway: inputs.coordinates.slice(0, mesh.nodes).map(swayAt),
      unknown: new Float64Array(this.scalarsAt + scalars),
    };
  }

  /** Those of some components of the velocity on some boundaries. */
  entriesOn(names: (keyof typeof components)[], ...boundaries: Boundary[]): number[] {
    const nodes = boundaries.flatMap((boundary) => this.plane.mesh.boundaries[boundary]);
    return names.flatMap((name) => nodes.map((node) => this.fields[components[name]].offset + node));
  }

  get pressuresOnAxis(): number[] {
    const { space, offset } = this.fields[3];
    const { size } = space.basis;
    return this.plane.mesh.edges.axis.flatMap(({ cell, side }) =>
      nodesOnSide(Math.sqrt(size), side).map((local) => offset + space.cellNodes[cell * size + local]),
    );
  }

  /** The pressure's entry in the corner of wall and lid. */
  get cornerPressure(): number {
    return this.plane.cornerPressure + this.plane.mesh.nodes;
  }

  /** Copies one term of the state's first entries, as many as `out` has room for. */
  extract(term: number, out: Float64Array): Float64Array {
    const { terms, inputs } = this;
    for (let entry = 0; entry < out.length; entry++) out[entry] = inputs.unknown[entry * terms + term];
    return out;
  }
}

/**
 * The box follows the ball, and the cells between it and the wall take up the difference. The first of them take up
 * less, as far as there is room, so that the flow near the ball needs few modes.
 */
function swayOf(
  { tank, below, toWall }: Skeleton,
  offset: number,
): { swayAt: (r: number) => number; steepest: number } {
  const box = below[below.length - 1][0];
  const width = tank.radius - box;
  const onset = 0.1 * (1 - offset / width);
  const lag = (share: number): number => Math.hypot(share, onset) - onset;
  const slopes = toWall.slice(1).map((end, i) => (lag(end) - lag(toWall[i])) / (end - toWall[i]) / lag(1));
  // Straight within each cell, so that the elements hold it exactly.
  const swayAt = (r: number): number => {
    const share = Math.max(0, (r - box) / width);
    const cell = Math.min(
      slopes.length - 1,
      toWall.findLastIndex((start) => start <= share),
    );
    return 1 - lag(toWall[cell]) / lag(1) - slopes[cell] * (share - toWall[cell]);
  };
  return { swayAt, steepest: Math.max(...slopes) / width };
}
