// The work of papermill's translator, cli/installation/plummet_papermill.py: a request in, an answer out, as JSON.
import { json } from 'node:stream/consumers';
import { InputError } from '../../src/errors.js';
import type { Assignments } from './assignments.js';
import { checkKinds, literal, parametersIn, withValues, type Parameter } from './parameters.js';

/**
 * The cell that papermill inserts: the `parameters` cell again, with the new values. So they keep their types and
 * derived values follow, as under `plummet run`. A name that the cell lacks is declared, as papermill's users expect.
 */
function injectedCell(source: string, parameters: Parameter[], given: Assignments): string {
  const values = { ...given };
  const known = parameters.filter(({ name }) => Object.hasOwn(given, name));
  for (const { name, kind } of known) if (kind) values[name] = parsedIfText(values[name]);
  checkKinds(known, values);
  const added = Object.keys(values).filter((name) => !known.some((parameter) => parameter.name === name));
  const lines = added.map((name) => {
    if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name))
      throw new InputError(`${JSON.stringify(name)} cannot be the name of a variable.`);
    return `const ${name} = ${literal(name, values[name])};`;
  });
  return [...(known.length > 0 ? [withValues(source, known, values)] : []), ...lines].join('\n');
}

/** papermill leaves `true` as text, and its YAML does the same with `1e-3`. */
function parsedIfText(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

const { source, values } = (await json(process.stdin)) as { source: string; values: Assignments };
try {
  const parameters = await parametersIn(source);
  console.log(JSON.stringify({ parameters, code: injectedCell(source, parameters, values) }));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
