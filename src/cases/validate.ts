import * as z from 'zod';
import { InputError } from '../errors.js';
import { suggestion } from '../suggestion.js';

/** The part of JSON Schema that messages draw on. `unit` and `expected` come from zod's `.meta()`. */
interface Rule {
  type?: string;
  unit?: string;
  expected?: string;
  description?: string;
  enum?: unknown[];
  const?: unknown;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  maxLength?: number;
  maxItems?: number;
  minItems?: number;
  items?: Rule;
  anyOf?: Rule[];
  properties?: Record<string, Rule>;
  additionalProperties?: Rule | boolean;
}

const MOST_PROBLEMS = 12;

/** Throws every problem at once, one to a line. */
export function refuse(problems: string[]): void {
  if (problems.length === 0) return;
  const hidden = problems.length - MOST_PROBLEMS;
  throw new InputError(
    [...problems.slice(0, MOST_PROBLEMS), ...(hidden > 0 ? [`And ${hidden} more.`] : [])].join('\n'),
  );
}

/** Parses a value, or throws an InputError that gives each bad key with its unit and limits. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, noun = 'key'): T {
  // Compiling a schema would take longer than its few uses.
  const result = schema.safeParse(value, { jitless: true });
  if (!result.success) {
    const root = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as Rule;
    refuse([...new Set(result.error.issues.flatMap((issue) => explain(issue, root, value, noun)))]);
  }
  return result.data as T;
}

/** Making a schema is slow. */
const strictSchemas = new WeakMap<object, z.ZodType>();

/** A method's settings: those behind a resolution with the user's on top. Give units by `.meta({ unit: 's' })`. */
export function checkSettings<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape, z.core.$ZodObjectConfig>,
  defaults: object,
  overrides: object,
): z.output<z.ZodObject<Shape, z.core.$strict>> {
  if (!strictSchemas.has(schema)) strictSchemas.set(schema, schema.strict());
  return validate(
    strictSchemas.get(schema) as ReturnType<typeof schema.strict>,
    { ...defaults, ...overrides },
    'setting',
  );
}

/** For each key of an object's schema, what its value must be and what it means. */
export function helpFor(schema: z.ZodObject): { key: string; limits: string; meaning: string }[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input' }) as Rule;
  const meaningOf = (rule: Rule): string => rule.description ?? rule.anyOf?.[0].description ?? '';
  return Object.entries(properties).map(([key, rule]) => ({ key, limits: describe(rule), meaning: meaningOf(rule) }));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A user's value, short enough for a message. */
export function quote(value: unknown): string {
  if (isRecord(value)) return 'an object';
  if (Array.isArray(value))
    return value.length > 6 ? `a list of ${value.length}` : `[${value.map(quoteItem).join(', ')}]`;
  return typeof value === 'string' ? JSON.stringify(shorten(value)) : shorten(String(value));
}

function quoteItem(item: unknown): string {
  return Array.isArray(item) ? 'a list' : quote(item);
}

function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

function explain(issue: z.core.$ZodIssue, root: Rule, input: unknown, noun: string): string[] {
  // A bad component is reported as a bad vector.
  const path = issue.path.filter((part) => typeof part === 'string');
  if (issue.code === 'unrecognized_keys') {
    const names = issue.keys.slice(0, 100).map((key) => [...path, shorten(key)].join('.'));
    return names.map((name) => `Unknown ${noun} ${name}: ${suggestion(name, keysOf(root))}`);
  }
  const key = path.join('.') || 'The input';
  if (issue.code === 'custom') return [path.length > 0 ? `${key}: ${issue.message}` : issue.message];
  const rule = path.reduce(memberOf, root);
  const found = path.reduce((parent, part) => (isRecord(parent) ? parent[part] : undefined), input);
  if (found === undefined) return [`${key} is missing: it must be ${describe(rule)}.`];
  return [`${key} must be ${describe(rule)}, not ${quote(found)}.`];
}

function memberOf({ properties = {}, additionalProperties: other }: Rule, key: string): Rule {
  return Object.hasOwn(properties, key) ? properties[key] : typeof other === 'object' ? other : {};
}

function keysOf({ properties = {} }: Rule): string[] {
  return Object.entries(properties).flatMap(([key, rule]) => [key, ...keysOf(rule).map((inner) => `${key}.${inner}`)]);
}

function describe(rule: Rule, unit = rule.unit): string {
  if (rule.expected) return rule.expected;
  if (rule.anyOf) return rule.anyOf.map((choice) => describe(choice, unit ?? choice.unit)).join(', or ');
  if (rule.enum) return `one of ${rule.enum.join(', ')}`;
  if (rule.const !== undefined) return String(rule.const);
  if (rule.properties) return `an object with ${Object.keys(rule.properties).join(', ')}`;
  if (rule.items) {
    const count = rule.minItems === rule.maxItems ? rule.maxItems : `at most ${rule.maxItems}`;
    return `a list${count ? ` of ${count} values` : ''}, each ${describe(rule.items, unit)}`;
  }
  if (rule.type === 'number' || rule.type === 'integer') return describeNumber(rule, unit);
  if (rule.type === 'string') return rule.maxLength ? `text of at most ${rule.maxLength} characters` : 'text';
  return rule.type === 'boolean' ? 'true or false' : (rule.type ?? 'of another type');
}

function describeNumber(rule: Rule, unit: string | undefined): string {
  const limits = Object.entries({
    'greater than': rule.exclusiveMinimum,
    'at least': rule.minimum,
    'less than': rule.exclusiveMaximum,
    'at most': rule.maximum,
  }).flatMap(([words, limit]) =>
    limit === undefined || Math.abs(limit) === Number.MAX_SAFE_INTEGER ? [] : [`${words} ${amount(limit, unit)}`],
  );
  const noun = rule.type === 'integer' ? 'a whole number' : 'a number';
  if (limits.length > 0) return `${noun} ${limits.join(' and ')}`.replace('number at', 'number of at');
  return unit ? `${noun} in ${unit}` : noun;
}

/** A number with its unit, free of rounding noise. */
export function amount(value: number, unit = ''): string {
  const rounded = Number(value.toPrecision(7));
  const extreme = rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e6);
  return `${extreme ? rounded.toExponential().replace('+', '') : rounded} ${unit}`.trimEnd();
}
