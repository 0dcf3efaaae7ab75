import type { Case } from '../../cases/case.js';
import type { Discretisation, Parameters } from '../../fem/discretisation.js';
import { Integrator } from '../../fem/integrator.js';
import { Probe } from '../../fem/probe.js';
import { freeSurface } from '../../physics/flow.js';
import type { Step } from '../../stepping/backward-differences.js';
import type { Domain } from './domain.js';

/** The first zero of J₁, which is the wave number of the lowest symmetric sloshing mode times the tank's radius. */
const LOWEST_MODE = 3.8317;

/** The longest step at a `travel` of 1. The release's waves are followed for a dozen periods; a slow fall then outgrows them. */
export function waveStep({ tank, fluid, gravity }: Case, time: number): number {
  if (tank.lid !== 'surface') return Infinity;
  const k = LOWEST_MODE / tank.radius;
  const restoring = gravity * k + ((fluid.surfaceTension ?? 0) * k ** 3) / fluid.density;
  const period = (2 * Math.PI) / Math.sqrt(restoring * Math.tanh(k * tank.height));
  return Math.max(period / 8, time / 96);
}

/** The surface's elevation at the lid's nodes, which ends the state. No slip on the wall pins it there. */
export class FreeSurface {
  readonly cells: number[];
  readonly integrator: Integrator;
  private readonly probe: Probe<'surfaceEnergy'>;
  private readonly nodes: number[];
  private readonly offset: number;

  constructor(
    private readonly domain: Domain,
    parameters: Parameters,
  ) {
    const { mesh, inputs, velocitySpace } = domain;
    const lid: Discretisation = {
      ...domain.onSide(3),
      known: { elevationPast: [{ space: velocitySpace, offset: 0 }] },
    };
    [this.cells, this.nodes] = [mesh.edges.lid.map(({ cell }) => cell), mesh.boundaries.lid];
    this.integrator = new Integrator(lid, freeSurface, parameters);
    this.probe = new Probe(lid, freeSurface, ['surfaceEnergy'], parameters);
    this.offset = inputs.unknown.length - this.nodes.length;
    inputs.elevationPast = new Float64Array(mesh.nodes);
  }

  /** On the axis. */
  get elevation(): number {
    return this.domain.inputs.unknown[this.offset];
  }

  begin({ past }: Step): void {
    this.nodes.forEach((node, i) => (this.domain.inputs.elevationPast[node] = past[this.offset + i]));
  }

  finish({ rate, past }: Step): void {
    const { inputs, mesh } = this.domain;
    const { unknown } = inputs;
    this.nodes.forEach(
      (node, i) => (unknown[this.offset + i] = (unknown[mesh.nodes + node] - past[this.offset + i]) / rate),
    );
  }

  energy(): number {
    return this.probe.integrals(this.domain.inputs, this.cells).surfaceEnergy;
  }
}
