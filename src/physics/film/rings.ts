/** The cap of a ball as concentric rings, on each of which the pressure is constant. */
export class Rings {
  readonly count: number;
  readonly edges: number[] = [0];
  readonly middles: Float64Array;
  readonly areas: Float64Array;
  /** The ball's height above its lowest point, r²/2a, at the middles. */
  readonly sag: Float64Array;

  /** So many even rings lie across `contactRadius`; a little beyond it they grow, until the pressure has died away. */
  constructor(ballRadius: number, contactRadius: number, across: number) {
    const { edges } = this;
    for (let r = 0; r < 1.5 * ballRadius; edges.push(r))
      r += (contactRadius + 4 * Math.max(0, r - 1.1 * contactRadius)) / across;
    this.count = edges.length - 1;
    this.middles = Float64Array.from({ length: this.count }, (_, i) => (edges[i] + edges[i + 1]) / 2);
    this.areas = this.middles.map((r, i) => 2 * Math.PI * r * (edges[i + 1] - edges[i]));
    this.sag = this.middles.map((r) => (r * r) / (2 * ballRadius));
  }

  /** The integral of a pressure, or of its product with another field. */
  total(pressure: Float64Array, times?: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.areas[i] * pressure[i] * (times ? times[i] : 1);
    return sum;
  }
}
