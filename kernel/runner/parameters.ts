import type TypeScript from '@tslab/typescript-for-tslab';
import { suggestion } from '../../src/suggestion.js';
import { InputError } from '../../src/errors.js';
import type { Assignments } from './assignments.js';
import type { Cell, Notebook } from './notebook.js';

/** A top-level variable of a `parameters` cell, with the place where its initial value stands or would stand. */
export interface Parameter {
  name: string;
  start: number;
  end: number;
  /** Where the cell plainly says so. Other types are left to the compiler. */
  kind?: 'number' | 'boolean';
  /** The code of its annotation and of its initial value. */
  type?: string;
  value: string;
}

/** papermill adds a cell with the second tag. It runs later, so a new value has to stand there too. */
const TAGS = ['parameters', 'injected-parameters'];

async function parametersOf(cell: Cell): Promise<Parameter[]> {
  const tagged = cell.cell_type === 'code' && cell.metadata.tags?.some((tag) => TAGS.includes(tag));
  return tagged ? parametersIn(cell.source) : [];
}

export async function parametersIn(source: string): Promise<Parameter[]> {
  const { ts } = await import('../evaluation/compiler.js');
  const file = ts.createSourceFile('parameters.ts', source, ts.ScriptTarget.Latest);
  const locate = ({ name, type, initializer, end }: TypeScript.VariableDeclaration): Parameter[] => {
    const kind = kindOf((type ?? initializer)?.getText(file) ?? '');
    const code = { type: type?.getText(file), value: initializer?.getText(file) ?? '' };
    return ts.isIdentifier(name) ? [{ name: name.text, start: (type ?? name).end, end, kind, ...code }] : [];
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
export async function parameterValues(notebook: Notebook): Promise<Record<string, string>> {
  return Object.fromEntries((await allParameters(notebook)).map(({ name, value }) => [name, value]));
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
  checkKinds(parameters.flat(), assignments);
  return names.map((own) => Object.fromEntries(entries.filter(([name]) => own.includes(name))));
}

/** Writes the values into the `parameters` cell itself, so that they are type-checked and derived values follow. */
export async function applyParameters(notebook: Notebook, assignments: Assignments): Promise<Notebook> {
  if (Object.keys(assignments).length === 0) return notebook;
  await shareParameters([notebook], assignments);
  const cells = notebook.cells.map(async (cell) => ({
    ...cell,
    source: withValues(cell.source, await parametersOf(cell), assignments),
  }));
  return { ...notebook, cells: await Promise.all(cells) };
}

export function checkKinds(parameters: Parameter[], assignments: Assignments): void {
  for (const { name, kind } of parameters) {
    if (kind && Object.hasOwn(assignments, name) && typeof assignments[name] !== kind)
      throw new InputError(`The parameter ${name} takes a ${kind}, not ${JSON.stringify(assignments[name])}.`);
  }
}

/** A cell's code with new initial values for some of its parameters. */
export function withValues(source: string, parameters: Parameter[], assignments: Assignments): string {
  const override = (code: string, { name, start, end }: Parameter): string =>
    Object.hasOwn(assignments, name)
      ? `${code.slice(0, start)} = ${literal(name, assignments[name])}${code.slice(end)}`
      : code;
  return parameters.reduceRight(override, source);
}

export function literal(name: string, value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    // JSON would write null.
    if (typeof part === 'number' && !Number.isFinite(part))
      throw new InputError(`The parameter ${name} must be finite, not ${part}.`);
    return part;
  });
}
