import type TypeScript from '@tslab/typescript-for-tslab';
import { suggestion } from '../../src/suggestion.js';
import { InputError } from '../../src/errors.js';
import type { Assignments } from './assignments.js';
import type { Cell, Notebook } from './notebook.js';

/** A top-level variable of a `parameters` cell, with the place where its initial value stands or would stand. */
interface Parameter {
  name: string;
  start: number;
  end: number;
  /** Where the cell plainly says so. Other types are left to the compiler. */
  kind?: 'number' | 'boolean';
}

async function parametersOf(cell: Cell): Promise<Parameter[]> {
  if (cell.cell_type !== 'code' || !cell.metadata.tags?.includes('parameters')) return [];
  const { ts } = await import('../evaluation/compiler.js');
  const file = ts.createSourceFile('parameters.ts', cell.source, ts.ScriptTarget.Latest);
  const locate = ({ name, type, initializer, end }: TypeScript.VariableDeclaration): Parameter[] => {
    const kind = kindOf((type ?? initializer)?.getText(file) ?? '');
    return ts.isIdentifier(name) ? [{ name: name.text, start: (type ?? name).end, end, kind }] : [];
  };
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap((statement) => statement.declarationList.declarations.flatMap(locate));
}

function kindOf(typeOrValue: string): Parameter['kind'] {
  if (/^(boolean|true|false)$/.test(typeOrValue)) return 'boolean';
  return /^(number|-?[\d.][\d._e+-]*)$/i.test(typeOrValue) ? 'number' : undefined;
}

async function allParameters(notebook: Notebook): Promise<Parameter[]> {
  return (await Promise.all(notebook.cells.map(parametersOf))).flat();
}

export async function parameterNames(notebook: Notebook): Promise<string[]> {
  return (await allParameters(notebook)).map(({ name }) => name);
}

/** The code of each parameter's initial value. */
export async function parameterValues({ cells }: Notebook): Promise<Record<string, string>> {
  const valuesOf = async (cell: Cell): Promise<string[][]> =>
    (await parametersOf(cell)).map(({ name, start, end }) => [
      name,
      cell.source.slice(start, end).replace(/^\s*=\s*/, ''),
    ]);
  return Object.fromEntries((await Promise.all(cells.map(valuesOf))).flat());
}

/** Gives each notebook the assignments that it has a parameter for. A name that none of them has is an error. */
export async function shareParameters(notebooks: Notebook[], assignments: Assignments): Promise<Assignments[]> {
  const entries = Object.entries(assignments);
  if (entries.length === 0) return notebooks.map(() => ({}));
  const parameters = await Promise.all(notebooks.map(allParameters));
  const names = parameters.map((own) => own.map(({ name }) => name));
  const known = [...new Set(names.flat())];
  const unknown = entries.find(([name]) => !known.includes(name))?.[0];
  if (unknown !== undefined) {
    const advice = known.length > 0 ? suggestion(unknown, known) : 'declare it in a cell that is tagged "parameters".';
    throw new InputError(`There is no parameter ${unknown}: ${advice}`);
  }
  for (const { name, kind } of parameters.flat()) {
    if (kind && Object.hasOwn(assignments, name) && typeof assignments[name] !== kind)
      throw new InputError(`The parameter ${name} takes a ${kind}, not ${JSON.stringify(assignments[name])}.`);
  }
  return names.map((own) => Object.fromEntries(entries.filter(([name]) => own.includes(name))));
}

/** Writes the values into the `parameters` cell itself, so that they are type-checked and derived values follow. */
export async function applyParameters(notebook: Notebook, assignments: Assignments): Promise<Notebook> {
  if (Object.keys(assignments).length === 0) return notebook;
  await shareParameters([notebook], assignments);
  const override = (source: string, { name, start, end }: Parameter): string =>
    Object.hasOwn(assignments, name)
      ? `${source.slice(0, start)} = ${JSON.stringify(assignments[name])}${source.slice(end)}`
      : source;
  const cells = notebook.cells.map(async (cell) => ({
    ...cell,
    source: (await parametersOf(cell)).reduceRight(override, cell.source),
  }));
  return { ...notebook, cells: await Promise.all(cells) };
}
