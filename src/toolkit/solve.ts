import { InputError, SolverError } from '../errors.js';
import { Integrator } from '../fem/integrator.js';
import { jetName, pointOf } from '../fem/point.js';
import { cellCentres, localEntries } from '../fem/space.js';
import { Unknowns } from '../fem/unknowns.js';
import { form, Form } from '../formulas/form.js';
import { evaluate, programOf } from '../formulas/program.js';
import { asScalar } from '../formulas/tensors.js';
import { SparseLU } from '../linalg/sparse-lu.js';
import { addScaled, norm } from '../linalg/vector.js';
import { Fields, type Values } from './fields.js';
import type { Space } from './mesh.js';
import { nodesOn, regionsOf } from './region.js';
import { Solution } from './solution.js';

/** Find the unknowns for which the integral of the form vanishes, for all test functions. */
export interface Problem {
  /** By their names in the form. */
  unknown: Record<string, Space>;
  form: Form;
  /** Further terms, integrated over boundaries, where `n` is the outward normal. */
  boundary?: Record<string, Form>;
  /** For a field or a component such as `u.z`, its values on boundaries. A vector's `r` is zero on the axis anyway. */
  fixed?: Record<string, Record<string, number | Form>>;
  parameters?: Record<string, number>;
  /** Fields of other solutions. */
  known?: Record<string, Values>;
  /** The first guess of Newton's method, from the same spaces; zero by default. */
  start?: Solution;
}

const MOST_ITERATIONS = 60;

/** Solves by Newton's method, with the tangent derived from the form. Throws InputError or SolverError. */
export function solve(problem: Problem): Solution {
  const { boundary = {}, fixed = {}, parameters = {}, known = {}, start } = problem;
  const fields = new Fields(problem.unknown, known, parameters);
  const { mesh, discretisation, inputs, stacked } = fields;
  const terms = [[undefined, problem.form] as const, ...Object.entries(boundary)].flatMap(([name, part]) => {
    if (!(part instanceof Form)) throw new InputError('A weak form is written with the tag form`…`.');
    return regionsOf(mesh, discretisation, name).map((region) => ({
      ...region,
      integrator: new Integrator(region.discretisation, part, parameters),
    }));
  });
  for (const name of Object.keys(start ? problem.unknown : {})) {
    const [from, to] = [start!.fields[name], fields.valuesOf(name)];
    if (from && from.space !== to.space) throw new InputError(`start has ${name} in another space: use the same one.`);
    if (from) to.values.set(from.values);
  }
  const unknowns = new Unknowns(inputs.unknown.length, impose(fixed, fields));

  const elements = terms.flatMap(({ cells }, term) => cells.map((cell) => ({ cell, term })));
  const cells = elements.map(({ cell }) => cell);
  const { entries, perCell } = localEntries(stacked, cells);
  const residual = new Float64Array(inputs.unknown.length);
  const lu = new SparseLU({
    unknowns: residual.length,
    offsets: Int32Array.from({ length: cells.length + 1 }, (_, i) => i * perCell),
    indices: entries.map((entry) => unknowns.of[entry]),
    dimension: 2,
    centres: cellCentres(mesh.geometry, mesh.coordinates, cells),
  });
  const residualNow = (): Float64Array => {
    residual.fill(0);
    for (const term of terms) term.integrator.addResidual(inputs, term.cells, residual);
    const rows = residual.slice();
    unknowns.collect(rows);
    return rows;
  };
  dampedNewton(inputs.unknown, residualNow, lu, () => {
    const matrices = terms.map(({ integrator }) => integrator.linearise(inputs));
    lu.factor((i, out) => matrices[elements[i].term](cells[i], out));
  });
  return new Solution(fields, residual, unknowns.count);
}

/** Writes the fixed values into the unknown vector, and returns their entries. Later boundaries win at corners. */
function impose(fixed: NonNullable<Problem['fixed']>, fields: Fields): number[] {
  const { discretisation, parameters, inputs, unknown } = fields;
  const onAxis = Object.keys(unknown).flatMap((name) =>
    unknown[name].components > 1 ? [[`${name}.r`, { axis: 0 }] as const] : [],
  );
  return [...Object.entries(fixed), ...onAxis].flatMap(([name, boundaries]) =>
    Object.entries(boundaries).flatMap(([boundary, given]) => {
      const components = fields.componentsOf(name);
      const value = form`${given}`.read(
        pointOf({ ...discretisation, unknown: {}, known: {} }, Object.keys(parameters)).scope,
      )!;
      if (given !== 0 && Array.isArray(value) !== components.length > 1)
        throw new InputError(
          `${name} on ${boundary} must be ${components.length > 1 ? 'a vector, as in form`[0, 1]`' : 'a scalar'}.`,
        );
      const program = programOf(components.map((_, i) => asScalar(Array.isArray(value) ? value[i] : value)));
      return [...nodesOn(components[0].space as Space, boundary)].flatMap(([node, x]) => {
        const values = evaluate(program, (key) =>
          key in parameters ? parameters[key] : x[key === jetName(0, 0) ? 0 : 1],
        );
        components.forEach(({ offset }, i) => (inputs.unknown[offset + node] = values[i]));
        return components.map(({ offset }) => offset + node);
      });
    }),
  );
}

/** Halves a step until the next update, by the same factors, is the smaller (Deuflhard's monotonicity test). */
function dampedNewton(x: Float64Array, residualNow: () => Float64Array, lu: SparseLU, factor: () => void): void {
  const updateFor = (rows: Float64Array): Float64Array => (lu.solve(rows, rows), rows);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const rows = residualNow();
    if (!Number.isFinite(norm(rows)))
      throw new SolverError('The form is not finite at the first guess. Check its parameters, or give a start.');
    factor();
    const [update, before] = [updateFor(rows), x.slice()];
    let left = Infinity;
    for (let share = 1; !(left <= norm(update) || left <= 1e-10 * norm(x)) && share > 1e-4; share /= 2) {
      x.set(before);
      addScaled(x, -share, update);
      left = norm(updateFor(residualNow()));
    }
    if (left <= 1e-10 * norm(x) && lu.perturbedPivots === 0) return;
    if (!(left <= norm(update)) || lu.perturbedPivots > 0) break;
  }
  throw new SolverError(
    lu.perturbedPivots > 0
      ? 'The problem is singular. Give every unknown an equation, and fix its level on a boundary or by a small term such as 1e-9 * p * q.'
      : "Newton's method did not converge. Solve an easier problem first, and give that as start.",
  );
}
