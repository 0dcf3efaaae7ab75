// The linearised flow, without a matrix. The lanes of a vector are the three velocities and the pressure.
//
// Each quadrature point keeps seven vectors: the gradients of the three reference coordinates, the transport velocity,
// and the derivatives of the velocity along x, y and z. Spare lanes hold the cell's thickness and the point's weight.
import { VECTOR_BYTES, bytes, multiplyAdd, sumOfLanes } from '../../../linalg/wasm/assembly/simd';
import { rowBytes } from '../../../linalg/multigrid/assembly/cells';
import { addMultiple, cube, evaluate, gather, integrate, vectors } from '../../../linalg/multigrid/assembly/tensor';

const THICKNESS: usize = 12;
const TRANSPORT = 3 * VECTOR_BYTES;
const WEIGHT = TRANSPORT + 12;
const SLOPES = 4 * VECTOR_BYTES;
const POINT_BYTES = 7 * VECTOR_BYTES;

/** a·s₀ + b·s₁ + c·s₂, for three scalars that lie `step` bytes apart. */
function mix(scalars: usize, step: usize, a: v128, b: v128, c: v128): v128 {
  const sum = addMultiple(scalars + step, b, f32x4.mul(v128.load32_splat(scalars), a));
  return addMultiple(scalars + 2 * step, c, sum);
}

/** The physical derivative along an axis, from the reference jet at `jet`. */
function slope(point: usize, axis: usize, jet: usize, block: usize): v128 {
  const a = v128.load(jet + block);
  return inline.always(mix(point + 4 * axis, VECTOR_BYTES, a, v128.load(jet + 2 * block), v128.load(jet + 3 * block)));
}

/** Overwrites a jet with the weighted fluxes that multiply a test function and its derivatives along x, y and z. */
function storeFlux(point: usize, jet: usize, block: usize, value: v128, x: v128, y: v128, z: v128): void {
  const weight = v128.load32_splat(point + WEIGHT);
  v128.store(jet, f32x4.mul(weight, value));
  v128.store(jet + block, f32x4.mul(weight, inline.always(mix(point, 4, x, y, z))));
  v128.store(jet + 2 * block, f32x4.mul(weight, inline.always(mix(point + VECTOR_BYTES, 4, x, y, z))));
  v128.store(jet + 3 * block, f32x4.mul(weight, inline.always(mix(point + 2 * VECTOR_BYTES, 4, x, y, z))));
}

function cross(a: v128, b: v128): v128 {
  const forward = f32x4.mul(f32x4.shuffle(a, a, 1, 2, 0, 3), f32x4.shuffle(b, b, 2, 0, 1, 3));
  return f32x4.sub(forward, f32x4.mul(f32x4.shuffle(a, a, 2, 0, 1, 3), f32x4.shuffle(b, b, 1, 2, 0, 3)));
}

/** Fills the points from three nodal vectors whose last lanes are zero. */
// prettier-ignore
export function sampleCells(first: i32, last: i32, work: usize, n: i32, q: i32, tables: usize, points: usize, cellNodes: usize, weights: usize, position: usize, velocity: usize, transport: usize): void {
  const size = cube(n), count = cube(q), block = vectors(count);
  const x = work + block, u = x + 4 * block, a = u + 4 * block;
  for (let cell = first; cell < last; cell++) {
    for (let field = 0; field < 3; field++) {
      gather(size, cellNodes + bytes<i32>(cell * size), field == 0 ? position : field == 1 ? velocity : transport, work);
      evaluate(n, q, tables, work, x + 4 * field * block);
    }
    for (let i = 0, point = points + cell * count * POINT_BYTES; i < count; i++, point += POINT_BYTES) {
      const at = vectors(i);
      const e0 = v128.load(x + at + block), e1 = v128.load(x + at + 2 * block), e2 = v128.load(x + at + 3 * block);
      const determinant = sumOfLanes<f32>(f32x4.mul(e0, cross(e1, e2)));
      const scale = f32x4.splat(1 / determinant);
      let squares = f32x4.splat(0);
      for (let k = 0; k < 3; k++) {
        const gradient = f32x4.mul(scale, k == 0 ? cross(e1, e2) : k == 1 ? cross(e2, e0) : cross(e0, e1));
        v128.store(point + vectors(k), gradient);
        squares = multiplyAdd<f32>(gradient, gradient, squares);
      }
      store<f32>(point + THICKNESS, 1 / sqrt<f32>(sumOfLanes<f32>(squares)));
      v128.store(point + TRANSPORT, v128.load(a + at));
      store<f32>(point + WEIGHT, determinant * load<f32>(weights + bytes<f32>(i)));
      for (let axis = 0; axis < 3; axis++) v128.store(point + SLOPES + vectors(axis), slope(point, axis, u + at, block));
    }
  }
}

/** The tangent of `navierStokes` with the symmetric stress, applied to x; a test holds the two together.
 * The pressure of x is in units of `unit`. */
// prettier-ignore
export function flowCells(first: i32, last: i32, work: usize, n: i32, q: i32, tables: usize, points: usize, cellNodes: usize, rate: f32, density: f32, viscosity: f32, gradDiv: f32, unit: f32, x: usize, local: usize): void {
  const size = cube(n), count = cube(q), block = vectors(count), jets = work + block;
  const rho = f32x4.splat(density), mu = f32x4(viscosity, viscosity, viscosity, 0), c = f32x4.splat(rate);
  const alongX = f32x4(1, 0, 0, 0), alongY = f32x4(0, 1, 0, 0), alongZ = f32x4(0, 0, 1, 0);
  for (let cell = first; cell < last; cell++) {
    gather(size, cellNodes + bytes<i32>(cell * size), x, work);
    evaluate(n, q, tables, work, jets);
    let point = points + cell * count * POINT_BYTES;
    for (let jet = jets; jet < jets + block; jet += VECTOR_BYTES, point += POINT_BYTES) {
      const dx = inline.always(slope(point, 0, jet, block));
      const dy = inline.always(slope(point, 1, jet, block));
      const dz = inline.always(slope(point, 2, jet, block));

      const carried = inline.always(mix(point + TRANSPORT, 4, dx, dy, dz));
      const strained = inline.always(mix(jet, 4, v128.load(point, SLOPES), v128.load(point, SLOPES + 16), v128.load(point, SLOPES + 32)));
      const inertia = f32x4.mul(rho, multiplyAdd<f32>(c, v128.load(jet), f32x4.add(carried, strained)));
      const divergence = f32x4.extract_lane(dx, 0) + f32x4.extract_lane(dy, 1) + f32x4.extract_lane(dz, 2);

      // The shuffles transpose the velocity gradient.
      const low = f32x4.shuffle(dx, dy, 0, 4, 1, 5), high = f32x4.shuffle(dx, dy, 2, 6, 3, 7);
      const normal = f32x4.splat(gradDiv * load<f32>(point + THICKNESS) * divergence - unit * load<f32>(jet, 12));
      const sx = multiplyAdd<f32>(mu, f32x4.add(dx, f32x4.shuffle(low, dz, 0, 1, 4, 4)), f32x4.mul(normal, alongX));
      const sy = multiplyAdd<f32>(mu, f32x4.add(dy, f32x4.shuffle(low, dz, 2, 3, 5, 5)), f32x4.mul(normal, alongY));
      const sz = multiplyAdd<f32>(mu, f32x4.add(dz, f32x4.shuffle(high, dz, 0, 1, 6, 6)), f32x4.mul(normal, alongZ));
      inline.always(storeFlux(point, jet, block, f32x4.replace_lane(inertia, 3, -divergence), sx, sy, sz));
    }
    integrate(n, q, tables, jets, local + vectors(cell * size));
  }
}

/** The cells' matrices of ∫ (mass·u + convection·a·∇u) v + (diffusion + perThickness·h) ∇u·∇v, four columns at a time. */
// prettier-ignore
export function transportMatrices(first: i32, last: i32, work: usize, n: i32, q: i32, tables: usize, points: usize, mass: f32, convection: f32, diffusion: f32, perThickness: f32, matrices: usize): void {
  const size = cube(n), count = cube(q), block = vectors(count), jets = work + block, stride = rowBytes(size);
  const m = f32x4.splat(mass), c = f32x4.splat(convection);
  for (let cell = first; cell < last; cell++) {
    for (let column = 0; column < size; column += 4) {
      memory.fill(work, 0, block);
      for (let lane = 0; lane < min(4, size - column); lane++) store<f32>(work + vectors(column + lane) + 4 * lane, 1);
      evaluate(n, q, tables, work, jets);
      let point = points + cell * count * POINT_BYTES;
      for (let jet = jets; jet < jets + block; jet += VECTOR_BYTES, point += POINT_BYTES) {
        const dx = inline.always(slope(point, 0, jet, block));
        const dy = inline.always(slope(point, 1, jet, block));
        const dz = inline.always(slope(point, 2, jet, block));
        const d = f32x4.splat(diffusion + perThickness * load<f32>(point + THICKNESS));
        const value = multiplyAdd<f32>(m, v128.load(jet), f32x4.mul(c, inline.always(mix(point + TRANSPORT, 4, dx, dy, dz))));
        inline.always(storeFlux(point, jet, block, value, f32x4.mul(d, dx), f32x4.mul(d, dy), f32x4.mul(d, dz)));
      }
      integrate(n, q, tables, jets, work);
      const out = matrices + cell * size * stride + bytes<f32>(column);
      for (let row = 0; row < size; row++) v128.store(out + row * stride, v128.load(work + vectors(row)));
    }
  }
}
