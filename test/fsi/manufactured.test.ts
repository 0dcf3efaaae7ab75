import { describe, expect, it } from 'vitest';
import { cases } from '#src/cases/catalogue.js';
import { FLUID, SOLID } from '#src/mesh/patch-fit.js';
import { CoupledEquations } from '#src/methods/fsi/equations.js';
import { PatchJacobian } from '#src/methods/fsi/jacobian.js';
import { Region } from '#src/methods/fsi/region.js';
import { fsiSettings } from '#src/methods/fsi/settings.js';
import { boundaryEntries, SlabSolver } from '#src/methods/fsi/solver.js';
import { moduliOf } from '#src/physics/elasticity.js';
import { bodyForce, errorDensities } from '../fem/support.js';
import { nodal, sphereIn, unitGrid } from './support.js';

const RATE = 2;
const fluid = { density: 1.5, viscosity: 0.7 };
const axes = [0, 1, 2];

function equationsFor(grid, poissonRatio, dry, solidElement = 'mixed') {
  const setup = { fluid, tank: {}, gravity: 0, ball: { density: 2, youngsModulus: 9, poissonRatio } };
  const settings = { ...fsiSettings(cases.rubber22, 'draft', {}), dry, solidElement, newtonTolerance: 1e-9 };
  return { equations: new CoupledEquations(setup, settings, grid), settings, ball: setup.ball };
}

// Sources come from differences of the equations in Cartesian coordinates, and share nothing with the weak forms.
const inSpace = (field) => (x) => {
  const r = Math.hypot(x[0], x[1]);
  const [radial, axial, pressure] = field(r, x[2]);
  return [(radial * x[0]) / r, (radial * x[1]) / r, axial, pressure];
};

/** slopes[j][i] = ∂fᵢ/∂xⱼ */
const slopesOf = (f, x) =>
  axes.map((j) => {
    const [ahead, behind] = [1e-4, -1e-4].map((h) => f(x.with(j, x[j] + h)));
    return ahead.map((value, i) => (value - behind[i]) / 2e-4);
  });

const stressOf = (field, law) => (x) => {
  const [slopes, pressure] = [slopesOf(field, x), field(x)[3]];
  const stress = [];
  for (const i of axes) for (const j of axes) stress.push(law(slopes, i, j) - (i === j ? pressure : 0));
  return stress;
};

function sourceOf(field, stress, density, convects) {
  return ([r, z]) => {
    const x = [r, 0, z];
    const [u, slopes, change] = [field(x), slopesOf(field, x), slopesOf(stress, x)];
    return [0, 2].map((i) =>
      axes.reduce(
        (sum, j) => sum + convects * density * u[j] * slopes[j][i] - change[j][3 * i + j],
        density * RATE * u[i],
      ),
    );
  };
}

/** Free of divergence, at rest on floor and wall, and free of shear on the lid. */
function swirl(r, z) {
  const [f, df] = [(4 - r * r) ** 2 / 16, (-r * (4 - r * r)) / 4];
  const [g, dg] = [(z * z * (4 - z) ** 3) / 32, (z * (4 - z) ** 2 * (8 - 5 * z)) / 32];
  return [-r * f * dg, (2 * f + r * df) * g];
}

/** Minus the load: body forces on each side, and the jump of the traction on the interface. */
function loadOf(equations, sources, stressJump) {
  const { mesh } = equations.slab;
  const load = new Float64Array(3 * mesh.points);
  equations.load(load.slice());
  for (const side of equations.dry ? [SOLID] : [FLUID, SOLID]) {
    const form = bodyForce(sources[side]);
    const region = new Region(mesh.grid, side, { patch: form, triangle: form, parameters: {}, conductance: () => 0 });
    region.use(mesh);
    region.addResidual(equations.inputs, load);
  }
  for (const facet of mesh.facets) {
    const [a, b] = Array.from(mesh.pointsOfTriangle(facet), (node) => mesh.twins.get(node));
    const outward = [mesh.z[a] - mesh.z[b], mesh.r[b] - mesh.r[a]];
    for (const s of [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)]) {
      const [r, z] = [mesh.r, mesh.z].map((x) => x[a] + s * (x[b] - x[a]));
      const jump = stressJump([r, 0, z]);
      [0, 6].forEach((row, i) => {
        const traction = Math.PI * r * (jump[row] * outward[0] + jump[row + 2] * outward[1]);
        load[i * mesh.points + a] -= (1 - s) * traction;
        load[i * mesh.points + b] -= s * traction;
      });
    }
  }
  return load;
}

/** L² errors of velocity and pressure on each side. */
function errorsOf({ perUnit, centre, poissonRatio, dry, solidElement }) {
  const grid = unitGrid(perUnit);
  const mesh = sphereIn(grid, centre);
  const { equations, settings, ball } = equationsFor(grid, poissonRatio, dry, solidElement);
  const { shearModulus, bulkModulus, density } = { ...moduliOf(ball), ...ball };
  // The ball's pressure is z cos r; a wet ball's must not change its volume, so there it is zero.
  const squeeze = dry ? 1 : 0;
  const exact = {
    [FLUID]: (r, z) => [...swirl(r, z), (4 - z) * Math.cos(r)],
    [SOLID]: (r, z) => {
      const [radial, axial] = swirl(r, z);
      return [radial, axial - (squeeze * RATE * z * z * Math.cos(r)) / (2 * bulkModulus), squeeze * z * Math.cos(r)];
    },
  };
  const [flow, motion] = [inSpace(exact[FLUID]), inSpace(exact[SOLID])];
  const viscous = stressOf(flow, (g, i, j) => fluid.viscosity * g[j][i]);
  const elastic = stressOf(
    motion,
    (g, i, j) => (shearModulus / RATE) * (g[j][i] + g[i][j] - (i === j ? (2 / 3) * (g[0][0] + g[1][1] + g[2][2]) : 0)),
  );
  const none = new Float64Array(2 * mesh.points);
  equations.begin({ mesh, rate: RATE, past: none, motion: none });
  const load = loadOf(
    equations,
    [sourceOf(flow, viscous, fluid.density, 1), sourceOf(motion, elastic, density, 0)],
    (x) => {
      const outside = viscous(x);
      return elastic(x).map((value, i) => value - (dry ? 0 : outside[i]));
    },
  );
  const unloaded = equations.residual.bind(equations);
  equations.residual = (x, out) => {
    unloaded(x, out);
    load.forEach((value, i) => (out[i] += value));
  };
  new SlabSolver(equations, { ...settings, relaxation: -10 }, grid, 1).solve(new Float64Array(load.length), none);

  const errorsIn = (region, side) =>
    Object.values(region.probe(errorDensities(exact[side]), ['velocity', 'pressure'])(equations.inputs)).map(Math.sqrt);
  return [...errorsIn(equations.solid, SOLID), ...(dry ? [] : errorsIn(equations.fluid, FLUID))];
}

function ordersOf(problem) {
  const [coarse, fine] = [4, 12].map((perUnit) => errorsOf({ ...problem, perUnit }));
  return { fine, orders: coarse.map((error, i) => Math.log(error / fine[i]) / Math.log(3)) };
}

describe('manufactured solutions', () => {
  it('the solid alone converges at second order, and does not lock', () => {
    const [compressible, rubber] = [0.3, 0.4999].map((poissonRatio) =>
      ordersOf({ centre: 2.03, poissonRatio, dry: true }),
    );
    for (const { orders } of [compressible, rubber]) {
      expect(orders[0]).toBeGreaterThan(1.8);
      expect(orders[1]).toBeGreaterThan(1);
    }
    expect(rubber.fine[0]).toBeLessThan(2 * compressible.fine[0]);
  });

  it('the paper’s displacement elements converge too, but lock for rubber', () => {
    const [compressible, rubber] = [0.3, 0.4999].map((poissonRatio) =>
      ordersOf({ centre: 2.03, poissonRatio, dry: true, solidElement: 'displacement' }),
    );
    expect(compressible.orders[0]).toBeGreaterThan(1.8);
    expect(rubber.fine[0]).toBeGreaterThan(5 * compressible.fine[0]);
  });

  // The last two graze corners of the patches, and leave slivers on one side and on the other.
  it.each([2.0371, 2 + 1e-7, 2.25 - 1e-3])('fluid and solid converge together with the centre at %d', (centre) => {
    const { orders } = ordersOf({ centre, poissonRatio: 0.46, dry: false });
    expect(Math.min(orders[0], orders[2])).toBeGreaterThan(1.8);
    expect(Math.min(orders[1], orders[3])).toBeGreaterThan(1);
  });
});

describe('the Jacobian', () => {
  it.each([
    ['mixed', 'double', 1e-5],
    ['displacement', 'double', 1e-5],
    ['mixed', 'single', 1e-2],
  ])('inverts differences of the residual, after a local renewal too (%s, %s)', (element, precision, limit) => {
    const grid = unitGrid(3);
    const { equations } = equationsFor(grid, 0.46, false, element);
    const jacobian = new PatchJacobian(equations, grid, precision);
    for (const centre of [1.6, 1.1]) {
      const mesh = sphereIn(grid, centre);
      const fixed = boundaryEntries(mesh, false);
      const rough = (seed, count) =>
        nodal(mesh, (r, z, point) => axes.slice(0, count).map((i) => Math.sin(seed * point + i)));
      equations.begin({ mesh, rate: RATE, past: rough(1, 2), motion: rough(2, 2) });
      const [x, direction] = [rough(3, 3), rough(5, 3).map((value, i) => (fixed[i] ? 0 : value))];
      const [ahead, behind] = [1, -1].map((sign) => {
        const residual = x.slice();
        equations.residual(
          x.map((value, i) => value + sign * direction[i]),
          residual,
        );
        return residual;
      });
      // The residual is quadratic, so its central difference is exact.
      const change = ahead.map((value, i) => (fixed[i] ? 0 : (value - behind[i]) / 2));
      equations.load(x);
      jacobian.update(fixed, 0);
      jacobian.solve(change, change);
      expect(Math.max(...change.map((value, i) => Math.abs(value - direction[i])))).toBeLessThan(limit);
    }
  });
});
