import { componentsOn, type Parameters } from '../../../fem/discretisation.js';
import { RingIntegrator, RingProbe } from '../../../fem/ring-integrator.js';
import { freeSurface } from '../../../physics/flow.js';
import type { Step } from '../../../stepping/backward-differences.js';
import type { ModalDomain } from './domain.js';

/** The terms of a free surface's elevation at the lid's nodes, which follow the flow in the state. */
export class ModalSurface {
  readonly cells: number[];
  private readonly integrator: RingIntegrator;
  private readonly probe: RingProbe<'surfaceEnergy'>;
  /** For each of those terms, its place in a field of all nodes. */
  private readonly places: number[];

  constructor(
    private readonly domain: ModalDomain,
    parameters: Parameters,
  ) {
    const { plane, terms, discretisation, inputs } = domain;
    const scalar = componentsOn(plane.velocitySpace, 1);
    const lid = { ...discretisation, rule: plane.onSide(3).rule, known: { elevationPast: scalar, sway: scalar } };
    this.cells = plane.mesh.edges.lid.map(({ cell }) => cell);
    this.integrator = new RingIntegrator(lid, freeSurface, parameters);
    this.probe = new RingProbe(lid, freeSurface, ['surfaceEnergy'], parameters);
    this.places = plane.mesh.boundaries.lid.flatMap((node) =>
      Array.from({ length: terms }, (_, k) => node * terms + k),
    );
    inputs.elevationPast = new Float64Array(plane.mesh.nodes * terms);
  }

  /** Above the ball. */
  get elevation(): number {
    return this.domain.inputs.unknown[this.domain.flowSize];
  }

  begin({ past }: Step): void {
    const { inputs, flowSize } = this.domain;
    this.places.forEach((place, i) => (inputs.elevationPast[place] = past[flowSize + i]));
  }

  addResidual(out: Float64Array): void {
    this.integrator.addResidual(this.domain.inputs, this.cells, out);
  }

  finish({ rate, past }: Step): void {
    const { inputs, flowSize, fields, terms } = this.domain;
    const [state, axial] = [inputs.unknown, fields[1].offset * terms];
    this.places.forEach((place, i) => (state[flowSize + i] = (state[axial + place] - past[flowSize + i]) / rate));
  }

  energy(): number {
    return this.probe.integrals(this.domain.inputs, this.cells).surfaceEnergy;
  }
}
