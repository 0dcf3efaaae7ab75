import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Case } from './case.js';
import { inconsistencies } from './consistency.js';
import { lawNames, lawProblems } from './laws.js';
import { LARGEST_CONSTANT, parameters, type Parameter } from './parameters.js';
import { isRecord, quote, refuse, validate } from './validate.js';

const CASE_VERSION = 1;

const kindSchema = z.looseObject({ kind: z.enum(['stationary', 'moving', 'fall']) });
const schemas = new Map<Case['kind'], z.ZodType>();

/** A checked copy of a case, with the keys that may be left out filled in. */
export function parseCase(value: unknown): Case {
  if (!isRecord(value)) throw new InputError(`A case must be an object such as cases.rubber22, not ${quote(value)}.`);
  const { version = CASE_VERSION, ...keys } = value;
  if (version !== CASE_VERSION) {
    throw new InputError(
      `version must be the number ${CASE_VERSION}, not ${quote(version)}. A later one needs a newer Plummet.`,
    );
  }
  const setup = validate(caseSchema(validate(kindSchema, keys).kind), keys) as Case;
  refuse([...inconsistencies(setup), ...lawProblems(setup)]);
  return setup;
}

function caseSchema(kind: Case['kind']): z.ZodType {
  if (!schemas.has(kind)) {
    const identity = { kind: z.literal(kind), name: z.string().max(200).optional() };
    const shape = shapeOf(parameters.filter(({ kinds }) => kinds?.includes(kind) ?? true));
    const tank = (shape.tank as z.ZodObject).extend({ lid: z.enum(['slip', 'wall', 'surface']).optional() });
    schemas.set(kind, z.strictObject({ ...identity, ...shape, tank, laws: lawsSchema().optional() }));
  }
  return schemas.get(kind)!;
}

function lawsSchema(): z.ZodType {
  // `--set laws.force=0.01` gives a number.
  const formula = z.union([z.string(), z.number().transform(String)]).meta({ expected: 'a formula, as text' });
  const constants = z.record(z.string(), z.number().min(-LARGEST_CONSTANT).max(LARGEST_CONSTANT));
  return z.strictObject({
    ...Object.fromEntries(lawNames.map((name) => [name, formula.optional()])),
    constants: constants.meta({ expected: 'an object of names and numbers' }).optional(),
  });
}

function shapeOf(list: Parameter[]): Record<string, z.ZodType> {
  const shape: Record<string, z.ZodType> = {};
  for (const parameter of list) {
    const [head, tail] = parameter.key.split('.');
    if (head in shape) continue;
    shape[head] = tail ? z.strictObject(shapeOf(membersOf(head, list))) : valueSchema(parameter);
    if (tail && parameter.optional === 'group') shape[head] = shape[head].optional();
  }
  return shape;
}

function membersOf(group: string, list: Parameter[]): Parameter[] {
  return list
    .filter(({ key }) => key.startsWith(`${group}.`))
    .map((member) => ({ ...member, key: member.key.slice(group.length + 1) }));
}

function valueSchema({ unit, min, max, length, fallback, optional }: Parameter): z.ZodType {
  const scalar = z.number().min(min).max(max).meta({ unit });
  const value: z.ZodType = length === undefined ? scalar : z.array(scalar).length(length);
  if (optional === true) return value.optional();
  if (fallback === undefined) return value;
  return value.default(() => (length === undefined ? fallback : new Array<number>(length).fill(fallback)));
}
