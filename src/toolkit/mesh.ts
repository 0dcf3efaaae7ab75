import * as z from 'zod';
import type { Case, Tank } from '../cases/case.js';
import { initialCentre, reynoldsNumber, speedScale } from '../cases/scales.js';
import { parseCase } from '../cases/schema.js';
import { isRecord, validate } from '../cases/validate.js';
import { InputError } from '../errors.js';
import { lagrangeLine, tensorBasis } from '../fem/basis.js';
import { lobattoPoints } from '../fem/quadrature.js';
import type { Space as ScalarSpace } from '../fem/space.js';
import { gradedLayout } from '../mesh/graded-layout.js';
import { numberNodes, type Quadrilateral } from '../mesh/quadrilaterals.js';
import { TankMesh, type Edge } from '../mesh/tank-mesh.js';

/** Curved quadrilaterals in the half-plane (r, z). */
export interface Mesh {
  readonly tank: Tank;
  readonly ball?: { radius: number; centre: number };
  readonly cells: Quadrilateral[];
  /** By boundary: `axis`, `wall`, `floor`, `lid`, and `ball` where there is one. */
  readonly edges: Record<string, Edge[]>;
  readonly geometry: ScalarSpace;
  readonly coordinates: Float64Array;
}

/** An empty cylinder, with so many equal cells across its radius and along its height. */
export interface Tube {
  radius: number;
  height: number;
  cells: [number, number];
}

export interface MeshOptions {
  /** Multiplies the cells along every line. */
  refinement?: number;
}

/** Continuous piecewise polynomials on a mesh. */
export interface Space extends ScalarSpace {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly components: number;
  readonly test: string;
}

export interface SpaceOptions {
  degree: number;
  /** The name of its test function in forms. */
  test: string;
  /** With the components r and z. */
  vector?: boolean;
}

/** It follows the ball to about 1e-9 of its radius. */
const GEOMETRY_DEGREE = 6;
const MOST_CELLS = 20_000;

const length = z.number().positive().meta({ unit: 'm' });
const tubeSchema = z.strictObject({
  radius: length,
  height: length,
  cells: z.array(z.int().min(1).max(1000)).length(2),
});
const meshSchema = z.strictObject({ refinement: z.number().min(0.25).max(16).default(1) });
const spaceSchema = z.strictObject({
  degree: z.int().min(1).max(10),
  test: z.string(),
  vector: z.boolean().default(false),
});

/** The fluid of a case, with the ball where it starts and the cells graded for its flow; or a tube. */
export function mesh(region: Case | Tube, options: MeshOptions = {}): Mesh {
  const { refinement } = validate(meshSchema, options, 'option');
  if (isRecord(region) && 'kind' in region) return aroundBall(parseCase(region), refinement);
  const { cells, ...tank } = validate(tubeSchema, region);
  return tube(tank, Math.ceil(cells[0] * refinement), Math.ceil(cells[1] * refinement));
}

export function space(on: Mesh, options: SpaceOptions): Space {
  const { degree, test, vector } = validate(spaceSchema, options, 'option');
  if (!Array.isArray(on?.cells)) throw new InputError('space takes a mesh first, as mesh(…) gives.');
  return { ...scalarSpace(on.cells, degree), mesh: on, degree, components: vector ? 2 : 1, test };
}

export function scalarSpace(cells: Quadrilateral[], degree: number): ScalarSpace {
  return { basis: tensorBasis(lagrangeLine(lobattoPoints(degree)), 2), ...numberNodes(cells, degree) };
}

function aroundBall(setup: Case, refinement: number): Mesh {
  const { tank, ball } = setup;
  const gap = initialCentre(setup) - ball.radius;
  const reynolds = reynoldsNumber(setup, speedScale(setup));
  const wake = { above: true, below: true };
  const skeleton = gradedLayout(
    { tank, radius: ball.radius, gaps: [gap, gap], reynolds, wake, impact: false },
    refinement,
  )(gap);
  const plane = new TankMesh(skeleton, lobattoPoints(GEOMETRY_DEGREE));
  const coordinates = new Float64Array(2 * plane.nodes);
  plane.place(skeleton, coordinates);
  const { cells, edges } = plane;
  return { tank, ball: skeleton.ball, cells, edges, geometry: scalarSpace(cells, GEOMETRY_DEGREE), coordinates };
}

function tube(tank: Tank, columns: number, rows: number): Mesh {
  if (columns * rows > MOST_CELLS)
    throw new InputError(`The mesh would have ${columns * rows} cells; the limit is ${MOST_CELLS}.`);
  const all = Array.from({ length: columns * rows }, (_, cell) => ({
    cell,
    i: cell % columns,
    j: Math.floor(cell / columns),
  }));
  const cells = all.map(
    ({ cell, j }) => [0, 1, columns + 1, columns + 2].map((step) => cell + j + step) as Quadrilateral,
  );
  const geometry = scalarSpace(cells, 1);
  const coordinates = new Float64Array(2 * geometry.nodes);
  geometry.cellNodes.forEach((node, k) => {
    coordinates[node] = (tank.radius * (all[k >> 2].i + (k & 1))) / columns;
    coordinates[geometry.nodes + node] = (tank.height * (all[k >> 2].j + ((k >> 1) & 1))) / rows;
  });
  const along = (side: number): Edge[] =>
    all
      .filter(({ i, j }) => [i === 0, i === columns - 1, j === 0, j === rows - 1][side])
      .map(({ cell }) => ({ cell, side }));
  return {
    tank,
    cells,
    edges: { axis: along(0), wall: along(1), floor: along(2), lid: along(3) },
    geometry,
    coordinates,
  };
}
