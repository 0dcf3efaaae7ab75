import type { Case } from '../../cases/case.js';
import type { Inputs } from '../../fem/discretisation.js';
import { SparseLU, type ElementMatrix } from '../../linalg/sparse-lu.js';
import type { Background } from './background.js';
import { CellKind, type CutDomain } from './cut-domain.js';
import { Elements } from './elements.js';
import type { CutEquations } from './equations.js';

/** The share of an update that the lag in the Jacobian may get wrong. */
export const allowedLag = 0.1;
/** Scattered cells would make most fronts stale at every step. So now and then all follow that are part of the way. */
const early = { period: 8, share: 0.2 };

/**
 * The factorised Jacobian, renewed only where it has changed: in the cells that the ball's surface passes, and where
 * the velocity has drifted from the one that convection was linearised about.
 */
export class LocalJacobian {
  readonly lu: SparseLU;
  /** With the domain and the rate, this determines the matrix, whatever was renewed when. */
  readonly linearisedAt: Float64Array;
  renewals = 0;
  private readonly elements: Elements;
  private readonly inputs: Inputs;
  private readonly drifted: Uint8Array;
  private last: { domain: CutDomain; rate: number; ballStiffness: number } | undefined;

  constructor(
    private readonly background: Background,
    private readonly equations: CutEquations,
    { kind }: Case,
  ) {
    this.elements = new Elements(background, kind === 'fall' ? [] : [background.ballEntry]);
    this.lu = new SparseLU(this.elements.pattern, { precision: 'single' });
    this.elements.connect(this.elements.of.ball[0], [background.ballEntry]);
    this.linearisedAt = new Float64Array(background.size);
    this.inputs = { ...equations.inputs, unknown: this.linearisedAt };
    this.drifted = new Uint8Array(background.velocity.nodes);
  }

  /** `stiffness` is the derivative of the ball's own equation by its velocity. */
  renew(rate: number, stiffness: number): void {
    // Steps of one length differ by rounding, which the factors cannot tell.
    const ballStiffness = Math.fround(stiffness);
    const { domain, fluid } = this.equations;
    fluid.parameters.rate = rate;
    const { last } = this;
    const reconnected = this.reconnect(last?.domain, domain);
    const changed = this.followFlow(domain);
    this.last = { domain, rate, ballStiffness };
    const matrices = this.matrices(ballStiffness);
    if (last?.rate !== rate) return this.lu.factor(matrices);

    const { of } = this.elements;
    for (const cell of last.domain.cutCells.keys()) changed.push(of.cell[cell]);
    for (const cell of domain.cutCells.keys()) changed.push(of.cell[cell], of.arc[cell]);
    for (const facet of this.equations.ghostTerms.facets()) changed.push(of.patch[facet]);
    // Its element lies at the floor, and would make all fronts from there to the ball stale.
    if (ballStiffness !== last.ballStiffness) changed.push(of.ball[0]);
    this.lu.refactor(changed, matrices, reconnected);
  }

  /** Makes the next renewal a whole one. */
  invalidate(): void {
    if (this.last) this.last.rate = NaN;
  }

  private matrices(ballStiffness: number): ElementMatrix {
    const { owners, families } = this.elements;
    const { cell, arc } = this.equations.linearise(this.inputs);
    return (element, out) => {
      const family = families[element];
      if (family === 'cell') cell(owners[element], out);
      else if (family === 'arc') arc(owners[element], out);
      else if (family === 'patch') this.equations.ghostTerms.matrix(owners[element], out);
      else out[0] = ballStiffness;
    };
  }

  /** Switches the elements that differ between two domains, and lists them. Before the first there is no ball. */
  private reconnect(before: CutDomain | undefined, now: CutDomain): number[] {
    const { elements, background } = this;
    const { of } = elements;
    const { ghostTerms } = this.equations;
    const ball = background.ballFields.map(({ offset }) => offset);
    const switched: number[] = [];
    const connect = (element: number, entries: ArrayLike<number>): void => {
      elements.connect(element, entries);
      switched.push(element);
    };
    for (let cell = 0; cell < now.kinds.length; cell++) {
      const kind = now.kinds[cell];
      if (kind === (before?.kinds[cell] ?? CellKind.fluid)) continue;
      const entries = background.entriesOf(cell);
      connect(of.cell[cell], kind <= CellKind.cut ? entries : []);
      connect(of.arc[cell], kind === CellKind.cut ? [...entries, ...ball] : []);
    }
    for (const kind of ['stabilityFacets', 'extensionFacets'] as const)
      for (const facet of before?.[kind] ?? []) if (!now[kind].has(facet)) connect(of.patch[facet], []);
    for (const kind of ['stabilityFacets', 'extensionFacets'] as const)
      for (const facet of now[kind])
        if (!before?.[kind].has(facet)) connect(of.patch[facet], ghostTerms.entries(facet));
    return switched;
  }

  /** Brings `linearisedAt` up to date where it has drifted too far, and returns the cells that this changes. */
  private followFlow({ kinds }: CutDomain): number[] {
    const { linearisedAt, drifted } = this;
    const { nodes, cellNodes } = this.background.velocity;
    const { nodeSizes } = this.background;
    const state = this.equations.inputs.unknown;
    const { law, parameters } = this.equations.fluid;
    const { rate, viscosity, density } = parameters;
    // An error Δu in the transport weighs Δu/ℓ on a mode of length ℓ, against α + ν/ℓ² from inertia and friction.
    const diffusivity = viscosity / density;
    const worstLength = Math.sqrt(diffusivity / rate);
    const share = ++this.renewals % early.period === 0 ? early.share : 1;
    for (let node = 0; node < nodes; node++) {
      const length = Math.max(nodeSizes[node] / 3, worstLength);
      const limit = rate > 0 ? allowedLag * (rate * length + diffusivity / length) : 0;
      const axial = nodes + node;
      const drift = Math.abs(state[node] - linearisedAt[node]) + Math.abs(state[axial] - linearisedAt[axial]);
      // A law's viscosity hangs on differences between nodes, which must then all be nearly up to date.
      const forLaw = law ? allowedLag ** 2 * (Math.abs(state[node]) + Math.abs(state[axial])) : Infinity;
      drifted[node] = drift <= share * Math.min(limit, forLaw) ? 0 : 1;
      if (drifted[node] === 0) continue;
      linearisedAt[node] = state[node];
      linearisedAt[axial] = state[axial];
    }
    const changed: number[] = [];
    for (let cell = 0; cell < kinds.length; cell++) {
      let touched = 0;
      for (let k = 6 * cell; k < 6 * cell + 6; k++) touched |= drifted[cellNodes[k]];
      if (touched && kinds[cell] === CellKind.fluid) changed.push(this.elements.of.cell[cell]);
    }
    return changed;
  }
}
