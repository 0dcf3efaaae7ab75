import type { Rings } from './rings.js';

/** Over 6ū/h, the shear rate at which a power law's viscosity gives its flow through a slit, to 2 % for n from 0.3 to 1.5. */
const REPRESENTATIVE_SHEAR = 0.75;

/**
 * Reynolds' equation by finite volumes,  ∂ₜh = div(h³/12μ ∇p),  with no pressure at the rim. Where it would take more
 * suction than the ambient pressure, the film tears and the pressure stays at that limit (Swift and Stieber).
 */
export class Reynolds {
  readonly pressure: Float64Array;
  private readonly torn: Uint8Array;
  /** Through each ring's outer edge, for a unit drop of pressure. */
  private readonly conductance: Float64Array;
  /** The factors of the tridiagonal matrix. */
  private readonly inversePivots: Float64Array;
  private readonly couplings: Float64Array;

  constructor(
    private readonly rings: Rings,
    private readonly viscosityAt: (shearRate: number) => number,
    private readonly ambientPressure: number,
  ) {
    [this.pressure, this.conductance, this.inversePivots, this.couplings] = [0, 1, 2, 3].map(
      () => new Float64Array(rings.count),
    );
    this.torn = new Uint8Array(rings.count);
  }

  /** For a film of some thickness that opens at some rate. */
  solve(thickness: Float64Array, opening: Float64Array): void {
    const { rings, conductance, pressure, torn, ambientPressure } = this;
    const { count, edges, middles, areas } = rings;
    for (let i = 0, flow = 0; i < count; i++) {
      const next = Math.min(i + 1, count - 1);
      const inner = thickness[i];
      const outer = thickness[next];
      const r = edges[i + 1];
      flow -= areas[i] * opening[i];
      const viscosity = this.viscosityAt((REPRESENTATIVE_SHEAR * 3 * Math.abs(flow)) / (Math.PI * r * inner * outer));
      // Exact where the thickness is linear in r², as under a rigid ball.
      const span = (next > i ? middles[next] : r) ** 2 - middles[i] ** 2;
      conductance[i] = (2 * Math.PI * (r * inner * outer) ** 2) / (3 * viscosity * span * (inner + outer));
    }
    // The matrix is an M-matrix, so this active-set iteration ends.
    for (let round = 0, changed = true; changed && round <= count; round++) {
      this.factor();
      for (let i = 0; i < count; i++) pressure[i] = torn[i] ? -ambientPressure : -areas[i] * opening[i];
      this.substitute(pressure);
      changed = false;
      for (let i = 0; i < count; i++) {
        const tears = torn[i]
          ? areas[i] * opening[i] + this.outflow(i) - (i > 0 ? this.outflow(i - 1) : 0) > 0
          : pressure[i] < -ambientPressure * (1 + 1e-10);
        changed ||= tears !== Boolean(torn[i]);
        torn[i] = Number(tears);
      }
    }
  }

  /** The change of the pressure with the thickness of one ring, whose rate of opening changes `rate` times as much. */
  response(ring: number, thickness: Float64Array, rate: number, out: Float64Array): void {
    const { count, areas } = this.rings;
    out.fill(0);
    out[ring] = -areas[ring] * rate;
    for (let edge = Math.max(0, ring - 1); edge <= ring; edge++) {
      const other = thickness[edge === ring ? Math.min(ring + 1, count - 1) : edge];
      const change =
        this.outflow(edge) * (2 / thickness[ring] - 1 / (thickness[ring] + other)) * (edge === count - 1 ? 2 : 1);
      out[edge] -= change;
      if (edge + 1 < count) out[edge + 1] += change;
    }
    for (let i = Math.max(0, ring - 1); i <= ring + 1 && i < count; i++) if (this.torn[i]) out[i] = 0;
    this.substitute(out);
  }

  private outflow(ring: number): number {
    return this.conductance[ring] * (this.pressure[ring] - (ring + 1 < this.rings.count ? this.pressure[ring + 1] : 0));
  }

  /** A pivot is kept as its outer conductance plus an excess, since conductances span thirty orders of magnitude. */
  private factor(): void {
    const { conductance, torn, inversePivots, couplings } = this;
    for (let i = 0, excess = 0; i < torn.length; i++) {
      inversePivots[i] = torn[i] ? 1 : 1 / (conductance[i] + excess);
      couplings[i] = torn[i] ? 0 : conductance[i] * inversePivots[i];
      excess = torn[i] ? conductance[i] : excess * couplings[i];
    }
  }

  private substitute(x: Float64Array): void {
    const { conductance, torn, inversePivots, couplings } = this;
    for (let i = 0; i < x.length; i++)
      x[i] = (x[i] + (i > 0 && !torn[i] ? conductance[i - 1] * x[i - 1] : 0)) * inversePivots[i];
    for (let i = x.length - 2; i >= 0; i--) x[i] += couplings[i] * x[i + 1];
  }
}
