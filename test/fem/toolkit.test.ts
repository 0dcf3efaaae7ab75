import { describe, expect, test } from 'vitest';
import { cases, InputError, SolverError, view } from 'plummet';
import { form, mesh, solve, space } from 'plummet/fem';
import { flowView } from '#src/views/field/flow.js';
import { convergedOf } from '../ale/support';

const tube = (cells) => mesh({ radius: 1, height: 2, cells });

test('the stationary test, from a mesh and a weak form, has the converged force to 1e-5', () => {
  const { fluid, tank, inflowSpeed } = cases.stationary;
  const grid = mesh(cases.stationary, { refinement: 1.5 });
  const flow = solve({
    unknown: { u: space(grid, { degree: 5, vector: true, test: 'v' }), p: space(grid, { degree: 4, test: 'q' }) },
    form: form`density * dot(grad(u) * u, v) + inner(viscosity * grad(u) - p * I, grad(v)) - q * div(u)`,
    fixed: { u: { lid: form`[0, -${inflowSpeed} * (1 - (r / ${tank.radius})^2)]`, wall: 0, ball: 0 } },
    parameters: fluid,
  });
  expect(Math.abs(flow.reaction('u.z', 'ball') / convergedOf(cases.stationary).force - 1)).toBeLessThan(1e-5);
  expect(flow.integral(form`dot(u, n)`, 'floor') / flow.integral(form`-dot(u, n)`, 'lid')).toBeCloseTo(1, 9);
  expect(flowView(flow, { field: ['speed', 'pressure'] })).toMatchObject({ tank, steady: true, zoom: 'ball' });
  expect(() => view.flow(flow)).not.toThrow();
});

test.each([1, 2, 3])('a nonlinear heat equation with a flux through the wall converges at degree %i', (degree) => {
  const errors = [4, 8].map((cells) => {
    const exact = form`2 + cos(r) * sin(z)`;
    const heat = solve({
      unknown: { T: space(tube([cells, cells]), { degree, test: 's' }) },
      form: form`
        flux(T) = (1 + T^2) * grad(T)
        dot(flux(T), grad(s)) + div(flux(${exact})) * s`,
      boundary: { wall: form`-dot((1 + ${exact}^2) * grad(${exact}), n) * s` },
      fixed: { T: { floor: exact, lid: exact } },
    });
    return Math.sqrt(heat.integral(form`(T - ${exact})^2`));
  });
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(degree + 1, 0.7);
});

test('the divergence of a stress about the axis agrees with its weak form', () => {
  const exact = form`[r * sin(z), exp(r * r / 2) * z]`;
  const stress = form`stress(a) = 2 * sym(grad(a)) + div(a) * I`;
  const solved = solve({
    unknown: { d: space(tube([2, 2]), { degree: 7, vector: true, test: 'v' }) },
    form: form`
      ${stress}
      inner(stress(d), grad(v)) + dot(div(stress(${exact})), v)`,
    fixed: { d: { wall: exact, floor: exact, lid: exact } },
  });
  expect(Math.sqrt(solved.integral(form`dot(d - ${exact}, d - ${exact})`))).toBeLessThan(1e-7);
});

describe('a problem is refused for', () => {
  const T = space(tube([1, 1]), { degree: 1, test: 's' });
  const laplace = { unknown: { T }, form: form`dot(grad(T), grad(s)) - s`, fixed: { T: { wall: 0 } } };
  test.each([
    [{ form: form`conductivty * T * s`, parameters: { conductivity: 1 } }, /did you mean conductivity/],
    [{ form: form`T * s + 1` }, /one test function as a factor/],
    [{ form: form`s * s` }, /one test function as a factor/],
    [{ form: form`grad(T) + s` }, /a vector and a scalar/],
    [{ form: form`div(grad(T)) * s` }, /second derivatives/],
    [{ form: 'T * s' }, /the tag form/],
    [{ fixed: { T: { wal: 0 } } }, /Unknown boundary wal: did you mean wall/],
    [{ fixed: { t: { wall: 0 } } }, /Unknown field t/],
    [{ fixed: { T: { wall: form`[0, 1]` } } }, /must be a scalar/],
    [{ parameters: { r: 1 } }, /name r is taken/],
  ])('fault %#', (change, message) => {
    expect(() => solve({ ...laplace, ...change })).toThrow(InputError);
    expect(() => solve({ ...laplace, ...change })).toThrow(message);
  });

  test('having no solution', () => {
    expect(() => solve({ ...laplace, fixed: {} })).toThrow(SolverError);
  });
});
