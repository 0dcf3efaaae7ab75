import { quarters, type FittedMesh } from '../../mesh/fitted-mesh.js';
import { FLUID, SOLID, type Side } from '../../mesh/patch-fit.js';
import { vonMises } from '../../physics/elasticity.js';
import type { CellBlock, FieldFrame, PointField, Region } from '../frame.js';
import { Interpolant } from './interpolant.js';
import { componentsOf, type State } from './state.js';

const regions: Record<Side, Region> = { [FLUID]: 'fluid', [SOLID]: 'solid' };

export function frameOf(state: State, shearModulus: number, radius: number, relaxation: number): FieldFrame {
  const { mesh, centre, totals } = state;
  const [velocityR, velocityZ, pressure] = componentsOf(state.solution, mesh);
  const [displacementR, displacementZ] = componentsOf(state.displacement, mesh);
  // On the interface the fluid's own value also holds momentum that is yet to be handed to the ball.
  const velocity = (values: Float64Array): PointField => ({
    unit: 'm/s',
    values: new Float32Array(mesh.usedPoints).map((_, point) => values[mesh.twins.get(point) ?? point]),
  });
  const within = (side: Side, unit: string, at: (point: number) => number): PointField => ({
    unit,
    values: new Float32Array(mesh.usedPoints).map((_, point) => (mesh.sideOfPoint[point] === side ? at(point) : 0)),
    region: regions[side],
  });
  const touches = (point: number): boolean =>
    totals.contactForce > 0 && mesh.z[point] > 0 && mesh.z[point] < 1.02 * relaxation;
  return {
    time: totals.time,
    dimension: 2,
    ball: { centre: [0, centre], radius, rigid: false },
    points: new Float32Array(2 * mesh.usedPoints).map((_, k) => (k % 2 ? mesh.z : mesh.r)[k >> 1]),
    pointData: {
      velocityR: velocity(velocityR),
      velocityZ: velocity(velocityZ),
      pressure: within(FLUID, 'Pa', (point) => pressure[point]),
      stress: within(SOLID, 'Pa', vonMisesAt(mesh, [displacementR, displacementZ], shearModulus)),
      solidPressure: within(SOLID, 'Pa', (point) => pressure[point]),
      displacementR: within(SOLID, 'm', (point) => displacementR[point]),
      displacementZ: within(SOLID, 'm', (point) => displacementZ[point]),
    },
    blocks: ([FLUID, SOLID] as const).flatMap((side) => [wholePatches(mesh, side), splitPatches(mesh, side, touches)]),
  };
}

function vonMisesAt(mesh: FittedMesh, displacement: Float64Array[], shearModulus: number): (point: number) => number {
  const field = new Interpolant(mesh, SOLID, displacement, mesh.patches[SOLID]);
  return (point) => {
    const radial = field.slope(0, point, 0);
    const hoop = mesh.r[point] > 0 ? displacement[0][point] / mesh.r[point] : radial;
    return (
      shearModulus *
      vonMises(radial, field.slope(1, point, 1), hoop, field.slope(0, point, 1) + field.slope(1, point, 0))
    );
  };
}

function wholePatches({ grid, patches }: FittedMesh, side: Side): CellBlock {
  const corners = quarters.flatMap(([corner, next, centre, previous]) => [corner, next, previous, centre]);
  const connectivity = new Int32Array(16 * patches[side].length).map(
    (_, k) => grid.patchNodes[9 * patches[side][k >> 4] + corners[k % 16]],
  );
  return { region: regions[side], shape: 'quadrilateral', degree: 1, connectivity, marks: {} };
}

function splitPatches(mesh: FittedMesh, side: Side, touches: (point: number) => boolean): CellBlock {
  const cells = mesh.triangles[side].map((triangle) => Array.from(mesh.pointsOfTriangle(triangle)));
  const marks = {
    'split patch': new Uint8Array(cells.length).fill(1),
    contact: Uint8Array.from(cells, (points) => Number(points.some(touches))),
  };
  return { region: regions[side], shape: 'triangle', degree: 1, connectivity: Int32Array.from(cells.flat()), marks };
}
