import type { Case } from '../../cases/case.js';
import { speedScale } from '../../cases/scales.js';
import { typicalViscosity } from '../../cases/viscosity.js';
import { ghostPenalty, ghostWeights, type PatchMatrix } from '../../physics/ghost-penalty.js';
import type { Background } from './background.js';
import type { CutDomain } from './cut-domain.js';
import type { CutFemSettings } from './settings.js';

/** Rows of a facet's matrix: nine nodes for each velocity component, and four for the pressure. */
export const patchSize = 22;

const weights = [ghostWeights.radial, ghostWeights.axial, ghostWeights.pressure];

/** The penalties on one facet, field by field, and the state's entries behind their rows. */
interface Patch {
  matrices: PatchMatrix[];
  entries: number[];
  /** The fields that are penalised: in the strip, not the pressure. */
  fields: number;
}

/**
 * The ghost penalties of a cut domain: μ_h (γ_u,s + γ_u,e max(L, L³)) i_h beside the cut cells and in the strip, and
 * −(γ_p,s/μ_h) j_h beside the cut cells. L counts the cells that the ball crosses in four steps, and the viscosity
 * μ_h = μ + ρUh/2 leaves each γ without a unit.
 */
export class GhostTerms {
  private patches = new Map<number, Patch>();
  private factors: number[] = [];
  private readonly local = new Float64Array(patchSize);
  private readonly viscosity: number;

  constructor(
    private readonly background: Background,
    setup: Case,
    private readonly settings: CutFemSettings,
  ) {
    // With μ alone, convection overpowers the penalties on slivers once a cell's Reynolds number passes about 50.
    this.viscosity =
      typicalViscosity(setup, speedScale(setup)) + (setup.fluid.density * speedScale(setup) * settings.innerSize) / 2;
  }

  facets(): Iterable<number> {
    return this.patches.keys();
  }

  /** Integrates only on the facets that the last domain did not have. */
  moveTo({ stabilityFacets, extensionFacets, strip }: CutDomain): void {
    const { viscosity, patches: last } = this;
    const { velocityPenalty, pressurePenalty, extensionPenalty, innerSize, stripWidth } = this.settings;
    // The next steps uncover what was extrapolated. Beyond one cell, that feeds back unless the penalty rises steeply.
    const layers = (4 * strip) / (stripWidth * innerSize);
    const velocity = viscosity * (velocityPenalty + extensionPenalty * Math.max(layers, layers ** 3));
    this.factors = [velocity, velocity, -pressurePenalty / viscosity];

    this.patches = new Map();
    const add = (facet: number, fields: number): void => {
      const patch = last.get(facet) ?? this.integrate(facet);
      patch.fields = fields;
      this.patches.set(facet, patch);
    };
    for (const facet of stabilityFacets) add(facet, 3);
    for (const facet of extensionFacets) add(facet, 2);
  }

  addResidual(state: Float64Array, out: Float64Array): void {
    const { factors, local } = this;
    for (const { matrices, entries, fields } of this.patches.values()) {
      for (let field = 0, first = 0; field < fields; first += matrices[field++].nodes.length) {
        const { nodes, values } = matrices[field];
        const size = nodes.length;
        for (let j = 0; j < size; j++) local[j] = state[entries[first + j]];
        for (let i = 0, at = 0; i < size; i++) {
          let sum = 0;
          for (let j = 0; j < size; j++) sum += values[at++] * local[j];
          out[entries[first + i]] += factors[field] * sum;
        }
      }
    }
  }

  /** The state's entries behind the rows of a facet's matrix. */
  entries(facet: number): number[] {
    const { matrices, entries, fields } = this.patches.get(facet)!;
    return fields === matrices.length ? entries : entries.slice(0, -matrices[fields].nodes.length);
  }

  matrix(facet: number, out: Float64Array): void {
    const { matrices, fields } = this.patches.get(facet)!;
    out.fill(0);
    for (let field = 0, corner = 0; field < fields; field++) {
      const { nodes, values } = matrices[field];
      const [size, factor] = [nodes.length, this.factors[field]];
      for (let i = 0, at = 0; i < size; i++) {
        for (let to = corner + i * patchSize, end = to + size; to < end; to++) out[to] = factor * values[at++];
      }
      corner += size * (patchSize + 1);
    }
  }

  private integrate(facet: number): Patch {
    const { mesh, flowFields } = this.background;
    const matrices = flowFields.map(({ space }, field) => ghostPenalty(mesh, space, facet, weights[field]));
    const entries: number[] = [];
    flowFields.forEach(({ offset }, field) => matrices[field].nodes.forEach((node) => entries.push(offset + node)));
    return { matrices, entries, fields: matrices.length };
  }
}
