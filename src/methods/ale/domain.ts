import type { Case } from '../../cases/case.js';
import { referenceSpeed } from '../../cases/scales.js';
import { tensorBasis } from '../../fem/basis.js';
import { componentsOn, type Discretisation, type Inputs } from '../../fem/discretisation.js';
import { composite, gauss, sideRule } from '../../fem/quadrature.js';
import { stackFields, type Field, type Space } from '../../fem/space.js';
import { VectorSpace } from '../../linalg/vector-space.js';
import { numberNodes } from '../../mesh/quadrilaterals.js';
import type { Layout } from '../../mesh/skeleton.js';
import { TankMesh, type Boundary } from '../../mesh/tank-mesh.js';
import type { Element } from './elements.js';

/** The moving mesh and the fields on it. The state holds u_r, u_z and p, the caller's own scalars, and any free surface. */
export class Domain {
  readonly mesh: TankMesh;
  readonly cells: Int32Array;
  readonly velocitySpace: Space;
  /** u_r, u_z, p, and the pressure on every second node if the element has one. */
  readonly fields: Field[];
  /** Entries of the state that belong to the flow. */
  readonly flowSize: number;
  readonly discretisation: Discretisation;
  readonly inputs: Inputs;
  private readonly vectors: VectorSpace;
  private readonly anchor: Float64Array;
  private readonly slope: Float64Array;
  private anchorGap = 0;

  constructor(
    private readonly layout: Layout,
    readonly element: Element,
    gap: number,
    scalars: number,
  ) {
    const mesh = (this.mesh = new TankMesh(layout(gap), element.velocity.nodes));
    const velocity = (this.velocitySpace = {
      basis: tensorBasis(element.velocity, 2),
      nodes: mesh.nodes,
      cellNodes: mesh.cellNodes,
    });
    const pressure = { basis: tensorBasis(element.pressure, 2), ...numberNodes(mesh.cells, element.pressure.size - 1) };
    ({ fields: this.fields, size: this.flowSize } = stackFields([velocity, velocity, pressure]));
    const [radial, axial, p] = this.fields;
    const unknown: Discretisation['unknown'] = {
      u: { components: [radial, axial], test: 'v' },
      p: { components: [p], test: 'q' },
    };
    if (element.coarse) {
      const width = element.pressure.size;
      const isCoarse = (local: number): boolean => (local % width) % 2 === 0 && Math.floor(local / width) % 2 === 0;
      const cellNodes = pressure.cellNodes.filter((_, i) => isCoarse(i % pressure.basis.size));
      this.fields.push({ space: { ...pressure, basis: tensorBasis(element.coarse, 2), cellNodes }, offset: p.offset });
      unknown.coarseP = { components: this.fields.slice(3), test: 'coarseQ' };
    }
    const vector = componentsOn(velocity, 2);
    this.discretisation = { geometry: velocity, unknown, known: { uPast: vector, w: vector }, rule: element.rule };
    this.cells = Int32Array.from(mesh.cells.keys());
    const surface = layout(gap).tank.lid === 'surface' ? mesh.boundaries.lid.length : 0;
    const space = (this.vectors = new VectorSpace(2 * mesh.nodes, 5));
    const [coordinates, uPast, w, anchor, slope] = [0, 1, 2, 3, 4].map(() => space.create());
    this.inputs = { coordinates, unknown: new Float64Array(this.flowSize + scalars + surface), uPast, w };
    [this.anchor, this.slope] = [anchor, slope];
    this.anchorAt(gap);
  }

  /** The state's entries for one component of the velocity on a boundary. */
  entries(component: 'r' | 'z', ...boundaries: Boundary[]): number[] {
    const offset = component === 'r' ? 0 : this.mesh.nodes;
    return boundaries.flatMap((boundary) => this.mesh.boundaries[boundary].map((node) => offset + node));
  }

  /** The pressure's entry in the corner of wall and lid, the last node of the last cell. */
  get cornerPressure(): number {
    const { space, offset } = this.fields[2];
    return offset + space.cellNodes[space.cellNodes.length - 1];
  }

  /** Lays the mesh out for a gap, along with how it moves as the gap changes. */
  anchorAt(gap: number): void {
    const { mesh, anchor, slope } = this;
    // Downward, since the lid may be nearer than that.
    const nudge = -1e-6 * gap;
    mesh.place(this.layout(gap), anchor);
    mesh.place(this.layout(gap + nudge), slope);
    this.vectors.addScaled(slope, -1, anchor);
    this.vectors.combine(slope, 1 / nudge, slope);
    this.anchorGap = gap;
    this.moveTo(gap, 0);
  }

  /** Moves the mesh to a gap close to the anchor's, which changes at the given rate. */
  moveTo(gap: number, rate: number): void {
    const { vectors, anchor, slope, inputs } = this;
    vectors.combine(inputs.coordinates, gap - this.anchorGap, slope, 1, anchor);
    vectors.combine(inputs.w, rate, slope);
  }

  /** The same fields on one side of the cells. */
  onSide(side: number): Discretisation {
    const { velocity, pieces } = this.element;
    return { ...this.discretisation, rule: sideRule(composite(gauss(velocity.size), pieces), side) };
  }

  /** Weights on the state that make its 2-norm a relative root-mean-square velocity. The pressure follows it. */
  errorWeights(setup: Case): Float64Array {
    const { nodes } = this.mesh;
    return new Float64Array(this.inputs.unknown.length).fill(
      1 / (referenceSpeed(setup) * Math.sqrt(nodes)),
      0,
      2 * nodes,
    );
  }
}
