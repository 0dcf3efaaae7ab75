import type { Pixels } from '../drawing/shapes.js';
import { colourise } from '../field/colours.js';
import { fieldOf } from '../field/derived.js';
import { rasterise, type Grid } from '../field/raster.js';
import type { Plane } from '../field/slice.js';
import type { Snapshot } from '../field/snapshot.js';
import type { Range, TankView } from '../format.js';
import { unpackColumns } from '../packing.js';
import { clamp, interpolate } from '../ranges.js';
import type { Quaternion } from './rotation.js';
import type { Surface } from './vortices.js';

export type Vector = number[];

export interface BallPath {
  label: string;
  times: Float64Array;
  centres: Vector[];
  poseAt(time: number): { centre: Vector; orientation: Quaternion };
}

/** An orthographic camera that looks at `target` and shows `span` metres from top to bottom. Angles are in radians. */
export interface Orbit {
  azimuth: number;
  elevation: number;
  target: Vector;
  span: number;
}

/** A coloured rectangle in space. */
export interface SliceImage {
  pixels: Pixels;
  /** Of the image: top left, top right, bottom left. */
  corners: [Vector, Vector, Vector];
}

export interface TankScene {
  paths: BallPath[];
  time: number;
  orbit: Orbit;
  slice?: SliceImage;
  vortices?: Surface;
}

const SLICE_PIXELS = 720;
/** In radii. */
export const WAKE_SPAN = 40;

export function pathsOf({ paths }: TankView): BallPath[] {
  return paths.map(({ label, data }) => {
    const [times, ...columns] = unpackColumns(data);
    return {
      label,
      times,
      centres: Array.from(times, (_, row) => columns.slice(0, 3).map((values) => values[row])),
      poseAt(time) {
        const pose = columns.map((values) => interpolate(times, values, clamp(time, times[0], times.at(-1)!)) ?? 0);
        const length = Math.hypot(...pose.slice(3));
        return { centre: pose.slice(0, 3), orientation: pose.slice(3).map((part) => part / length) };
      },
    };
  });
}

export function wholeTank({ tank }: TankView): Orbit {
  return {
    azimuth: -1.1,
    elevation: 0.3,
    target: [0, 0, tank.height / 2],
    span: 1.06 * Math.hypot(tank.height, 2 * tank.radius),
  };
}

/** The whole tank, unless the ball's wake would be lost in it. */
export function firstOrbit(view: TankView, path: BallPath): { orbit: Orbit; following: boolean } {
  const [orbit, span] = [wholeTank(view), WAKE_SPAN * view.ballRadius];
  if (!view.vortices?.shown || orbit.span < 3 * span) return { orbit, following: false };
  return { orbit: { ...orbit, span, target: path.poseAt(view.time).centre }, following: true };
}

/** The camera's unit vectors: to the right, up, and back toward the viewer. */
export function cameraAxes({ azimuth, elevation }: Orbit): [Vector, Vector, Vector] {
  const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
  const [level, rise] = [Math.cos(elevation), Math.sin(elevation)];
  return [
    [-sin, cos, 0],
    [-rise * cos, -rise * sin, level],
    [level * cos, level * sin, rise],
  ];
}

export function tankRange({ tank }: TankView, axis: number): Range {
  return axis === 2 ? [0, tank.height] : [-tank.radius, tank.radius];
}

/** The floor's and the top's rims, and four lines down the wall. */
export function tankLines({ tank: { radius, height } }: TankView): Vector[][] {
  const around = (turn: number, z: number): Vector => [
    radius * Math.cos(2 * Math.PI * turn),
    radius * Math.sin(2 * Math.PI * turn),
    z,
  ];
  const rims = [0, height].map((z) => Array.from({ length: 97 }, (_, step) => around(step / 96, z)));
  return [...rims, ...[0, 0.25, 0.5, 0.75].map((turn) => [around(turn, 0), around(turn, height)])];
}

/** The part of a plane that lies in the tank and within `reach` of a point. */
export function sliceImage(
  view: TankView,
  snapshot: Snapshot,
  field: string,
  plane: Plane,
  near: Vector,
  reach: number,
): SliceImage {
  const inPlane = [0, 1, 2].filter((axis) => axis !== plane.axis);
  const [x, z] = inPlane.map(
    (axis) => [near[axis] - reach, near[axis] + reach].map((end) => clamp(end, ...tankRange(view, axis))) as Range,
  );
  const perMetre = SLICE_PIXELS / Math.max(x[1] - x[0], z[1] - z[0]);
  const grid = { x, z, width: Math.ceil((x[1] - x[0]) * perMetre), height: Math.ceil((z[1] - z[0]) * perMetre) };
  const inSpace = (across: number, up: number): Vector => [across, up].toSpliced(plane.axis, 0, plane.position);
  const { frame } = snapshot.section([field], plane);
  const raster = snapshot.axisymmetric
    ? revolve(view, snapshot, field, grid, inSpace)
    : rasterise(frame, fieldOf(frame, field), grid);
  return {
    pixels: colourise(raster, grid.width, snapshot.scale(field)),
    corners: [inSpace(x[0], z[1]), inSpace(x[1], z[1]), inSpace(x[0], z[0])],
  };
}

/** Looks each pixel of a plane up in a raster of the half plane (r, z). */
function revolve(
  view: TankView,
  snapshot: Snapshot,
  field: string,
  grid: Grid,
  inSpace: (across: number, up: number) => Vector,
): Float32Array {
  const [from, to] = [inSpace(grid.x[0], grid.z[1]), inSpace(grid.x[1], grid.z[0])];
  const level = from[2] === to[2];
  const heights: Range = level ? [from[2], from[2] + 1e-6 * view.tank.height] : grid.z;
  const rings = 2 * SLICE_PIXELS;
  const half = rasterise(snapshot.frame, snapshot.field(field), {
    x: [0, view.tank.radius],
    z: heights,
    width: rings,
    height: level ? 1 : grid.height,
  });
  return new Float32Array(grid.width * grid.height).map((_, at) => {
    const [across, down] = [((at % grid.width) + 0.5) / grid.width, (Math.floor(at / grid.width) + 0.5) / grid.height];
    const radius = Math.hypot(
      from[0] + across * (to[0] - from[0]),
      from[1] + (level ? down : across) * (to[1] - from[1]),
    );
    const ring = Math.floor((radius / view.tank.radius) * rings);
    return ring < rings ? half[(level ? 0 : Math.floor(at / grid.width)) * rings + ring] : NaN;
  });
}
