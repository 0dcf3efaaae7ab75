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

/** The penalties on one facet, field by field. A facet in the strip has no factor for the pressure. */
interface Patch {
  matrices: PatchMatrix[];
  factors: number[];
}

/**
 * The ghost penalties of a cut domain: μ_h (γ_u,s + γ_u,e max(L, L³)) i_h beside the cut cells and in the strip, and
 * −(γ_p,s/μ_h) j_h beside the cut cells. L counts the cells that the ball crosses in four steps, and the viscosity
 * μ_h = μ + ρUh/2 leaves each γ without a unit.
 */
export class GhostTerms {
  private patches = new Map<number, Patch>();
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

    this.patches = new Map();
    const add = (facet: number, factors: number[]): void => {
      this.patches.set(facet, { factors, matrices: last.get(facet)?.matrices ?? this.integrate(facet) });
    };
    for (const facet of stabilityFacets) add(facet, [velocity, velocity, -pressurePenalty / viscosity]);
    for (const facet of extensionFacets) add(facet, [velocity, velocity]);
  }

  addResidual(state: Float64Array, out: Float64Array): void {
    for (const { matrices, factors } of this.patches.values()) {
      for (let field = 0; field < factors.length; field++) {
        const { nodes, values } = matrices[field];
        const { offset } = this.background.flowFields[field];
        for (let i = 0; i < nodes.length; i++) {
          let sum = 0;
          for (let j = 0; j < nodes.length; j++) sum += values[i * nodes.length + j] * state[offset + nodes[j]];
          out[offset + nodes[i]] += factors[field] * sum;
        }
      }
    }
  }

  /** The state's entries behind the rows of a facet's matrix. */
  entries(facet: number): number[] {
    const { matrices, factors } = this.patches.get(facet)!;
    const entries: number[] = [];
    for (let field = 0; field < factors.length; field++) {
      for (const node of matrices[field].nodes) entries.push(this.background.flowFields[field].offset + node);
    }
    return entries;
  }

  matrix(facet: number, out: Float64Array): void {
    const { matrices, factors } = this.patches.get(facet)!;
    out.fill(0);
    for (let field = 0, corner = 0; field < factors.length; field++) {
      const { nodes, values } = matrices[field];
      const size = nodes.length;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) out[corner + i * patchSize + j] = factors[field] * values[i * size + j];
      }
      corner += size * (patchSize + 1);
    }
  }

  private integrate(facet: number): PatchMatrix[] {
    const { mesh, flowFields } = this.background;
    return flowFields.map(({ space }, field) => ghostPenalty(mesh, space, facet, weights[field]));
  }
}
