import * as three from 'three';
import { Line2 } from 'three/examples/jsm/lines/Line2.js';
import { LineGeometry } from 'three/examples/jsm/lines/LineGeometry.js';
import { LineMaterial } from 'three/examples/jsm/lines/LineMaterial.js';
import type { Box } from '../../src/views/drawing/shapes.js';
import type { TankView } from '../../src/views/format.js';
import { pathColour } from '../../src/views/tank/drawing.js';
import {
  cameraAxes,
  tankLines,
  type Orbit,
  type SliceImage,
  type TankScene,
  type Vector,
} from '../../src/views/tank/scene.js';
import { VORTEX_COLOUR, VORTEX_OPACITY, type Surface } from '../../src/views/tank/vortices.js';
import type { Theme } from '../../src/views/theme.js';
import { canvasOf, pixelRatio } from '../common/canvas.js';

type Part = three.Mesh<three.BufferGeometry, three.Material & { map?: three.Texture | null }>;

/** A browser allows few WebGL contexts, so all viewers draw in this one and copy the picture out. Null without WebGL. */
let shared: three.WebGLRenderer | null | undefined;

/** The scene on a canvas that is valid until the next call, or undefined where there is no WebGL. */
export function renderTank(view: TankView, scene: TankScene, stage: Box, theme: Theme): HTMLCanvasElement | undefined {
  if (shared === undefined) shared = createRenderer();
  if (!shared || shared.getContext().isContextLost()) return undefined;
  const camera = cameraOf(view, scene.orbit, stage);
  const parts = [
    ...(scene.slice ? [slicePlane(scene.slice)] : []),
    ball(view, scene),
    ...(scene.vortices ? vortexSkins(scene.vortices) : []),
    ...glass(view, theme),
    ...tankLines(view).map((points) => line(points, theme.muted, 1)),
    ...scene.paths.map(({ centres }, index) => inFront(line(centres, pathColour(index, theme), 1.6))),
  ];
  const light = new three.DirectionalLight('#ffffff', 1.9);
  light.position.set(-0.5, 0.7, 1).applyQuaternion(camera.quaternion);
  shared.setDrawingBufferSize(stage.width, stage.height, pixelRatio());
  shared.render(new three.Scene().add(new three.AmbientLight('#ffffff', 1.3), light, ...parts), camera);
  // Materials are left to the garbage collector: disposing of them would discard their compiled shaders too.
  for (const { geometry, material } of parts) {
    geometry.dispose();
    material.map?.dispose();
  }
  return shared.domElement;
}

function createRenderer(): three.WebGLRenderer | null {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  return context && new three.WebGLRenderer({ canvas, context, alpha: true });
}

function cameraOf({ tank }: TankView, orbit: Orbit, stage: Box): three.Camera {
  const distance = 2 * (tank.height + tank.radius);
  const [halfWidth, halfHeight] = [(orbit.span * stage.width) / stage.height / 2, orbit.span / 2];
  const camera = new three.OrthographicCamera(-halfWidth, halfWidth, halfHeight, -halfHeight, 0, 2 * distance);
  const [right, up, back] = cameraAxes(orbit).map(vector);
  camera.quaternion.setFromRotationMatrix(new three.Matrix4().makeBasis(right, up, back));
  camera.position.copy(vector(orbit.target)).addScaledVector(back, distance);
  return camera;
}

/** Chequered, so that its turning shows. */
function ball({ ballRadius }: TankView, { paths, time }: TankScene): Part {
  const geometry = new three.SphereGeometry(ballRadius, 64, 32).rotateX(Math.PI / 2);
  const squares = [0, 1, 0, 1, 1, 0, 1, 0].flatMap((dark) => (dark ? [120, 126, 136, 255] : [240, 241, 243, 255]));
  const map = Object.assign(new three.DataTexture(Uint8Array.from(squares), 4, 2), {
    colorSpace: three.SRGBColorSpace,
    needsUpdate: true,
  });
  const mesh = new three.Mesh(geometry, new three.MeshLambertMaterial({ map }));
  const { centre, orientation } = paths[0].poseAt(time);
  mesh.position.fromArray(centre);
  mesh.quaternion.fromArray(orientation);
  return mesh;
}

function slicePlane({ pixels, corners }: SliceImage): Part {
  const [topLeft, topRight, bottomLeft] = corners.map(vector);
  const geometry = new three.PlaneGeometry().setFromPoints([
    topLeft,
    topRight,
    bottomLeft,
    topRight.clone().add(bottomLeft).sub(topLeft),
  ]);
  const map = Object.assign(new three.CanvasTexture(canvasOf(pixels)), {
    colorSpace: three.SRGBColorSpace,
    generateMipmaps: false,
    minFilter: three.LinearFilter,
  });
  return new three.Mesh(geometry, new three.MeshBasicMaterial({ map, side: three.DoubleSide, alphaTest: 0.5 }));
}

/** The first skin only marks the nearest side, so that the second shows that alone, with the ball through it. */
function vortexSkins({ positions, normals, triangles }: Surface): Part[] {
  const geometry = new three.BufferGeometry()
    .setAttribute('position', new three.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new three.Float32BufferAttribute(normals, 3))
    .setIndex(triangles);
  const look = { color: `rgb(${VORTEX_COLOUR.join()})`, opacity: VORTEX_OPACITY, transparent: true };
  return [false, true].map((colorWrite, order) =>
    Object.assign(new three.Mesh(geometry, new three.MeshLambertMaterial({ ...look, colorWrite })), {
      renderOrder: 1 + order,
    }),
  );
}

/** The far wall and the floor, faintly. */
function glass({ tank: { radius, height } }: TankView, { muted }: Theme): Part[] {
  const tint = (side: three.Side, opacity: number): three.Material =>
    new three.MeshBasicMaterial({ color: muted, side, opacity, transparent: true, depthWrite: false });
  const wall = new three.CylinderGeometry(radius, radius, height, 96, 1, true)
    .rotateX(Math.PI / 2)
    .translate(0, 0, height / 2);
  return [
    new three.Mesh(wall, tint(three.BackSide, 0.07)),
    new three.Mesh(new three.CircleGeometry(radius, 96), tint(three.DoubleSide, 0.14)),
  ];
}

function line(points: Vector[], color: string, linewidth: number): Part {
  const ends = points.length > 1 ? points : [points[0], points[0]];
  return new Line2(new LineGeometry().setPositions(ends.flat()), new LineMaterial({ color, linewidth }));
}

/** Paths run inside the ball and in the plane of the slice, which must not hide them. */
function inFront(part: Part): Part {
  Object.assign(part.material, { depthTest: false, transparent: true });
  part.renderOrder = 3;
  return part;
}

function vector([x, y, z]: Vector): three.Vector3 {
  return new three.Vector3(x, y, z);
}
