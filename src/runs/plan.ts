import type { Case } from '../cases/case.js';
import { featuresOf } from '../cases/features.js';
import { parseCase } from '../cases/schema.js';
import { amount, quote, validate } from '../cases/validate.js';
import { InputError, Unsupported } from '../errors.js';
import type { Method, Problem, Resolution } from '../methods/method.js';
import { defaultMethod, type MethodName } from '../methods/registry.js';
import { suggestion } from '../suggestion.js';
import { commandOf } from './command.js';
import { optionsSchema } from './options.js';
import type { Choices } from './run.js';

export type Methods = Partial<Record<MethodName, Method>>;

/** A checked request with nothing left to choose. It is plain JSON. */
export interface Plan extends Problem {
  method: MethodName;
  resolution: Resolution;
  frames: number;
  fieldsAt: number[];
  command: string;
  /** Units of the method's own trajectory columns. */
  columns: Record<string, string>;
  estimate: { dof: number; bytes: number };
}

const DEFAULT_FRAMES = 40;

/** Checks a request in full before any work is done. Throws InputError. */
export function planSolve(methods: Methods, input: Case, choices: Choices = {}, memoryBytes = Infinity): Plan {
  const setup = parseCase(input);
  validate(optionsSchema, choices, 'option');
  const {
    method: name = defaultMethod,
    resolution = 'standard',
    settings: overrides = {},
    frames = DEFAULT_FRAMES,
  } = choices;
  if (!Object.hasOwn(methods, name))
    throw new InputError(`Unknown method ${quote(name)}: ${suggestion(name, Object.keys(methods))}`);
  const method = methods[name]!;
  if (setup.fluid.surfaceTension && setup.tank.lid !== 'surface')
    throw new InputError(
      'fluid.surfaceTension acts on a free surface alone: set tank.lid to surface, or leave it out.',
    );
  // Stopping after the case's own end must not drive the ball out of the tank.
  if (setup.kind === 'moving' && typeof choices.until === 'number')
    parseCase({ ...setup, duration: Math.max(choices.until, setup.duration) });
  const { estimate, ...problem } = withAlternatives(methods, setup, choices, () => pose(method, setup, choices));
  if (!(estimate.bytes <= memoryBytes)) throw tooLarge(resolution, Object.keys(overrides), estimate, memoryBytes);

  const fieldsAt = [...new Set(choices.fieldsAt)].sort((a, b) => a - b);
  const command = commandOf(setup, { ...choices, method: name, resolution });
  return { ...problem, method: name, resolution, frames, fieldsAt, command, columns: method.columns, estimate };
}

/** Throws InputError for what the method cannot solve. */
function pose(method: Method, setup: Case, choices: Choices): Problem & Pick<Plan, 'estimate'> {
  const lacking = featuresOf(setup).filter((feature) => !method.honours?.includes(feature));
  if (lacking.length > 0) throw new Unsupported(`The method ${method.name} cannot take ${lacking.join(' or ')}.`);
  const { resolution = 'standard', settings: overrides = {}, until = method.defaultUntil } = choices;
  const problem = { case: setup, until, settings: method.settings({ case: setup, resolution, until, overrides }) };
  return { ...problem, estimate: method.estimate(problem) };
}

/** Where one method cannot serve a request, the message names those that can. */
function withAlternatives<T>(methods: Methods, setup: Case, { resolution, until }: Choices, attempt: () => T): T {
  const accepts = (method: Method): boolean => {
    try {
      return Boolean(pose(method, setup, { resolution, until }));
    } catch {
      return false;
    }
  };
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    const others = Object.values(methods).filter(accepts);
    const advice = others.length > 0 ? ` Use the method ${others.map(({ name }) => name).join(' or ')}.` : '';
    throw new InputError(`${error.message}${advice}`);
  }
}

function tooLarge(
  resolution: Resolution,
  overridden: string[],
  { dof, bytes }: Plan['estimate'],
  limit: number,
): InputError {
  const gigabytes = (size: number): string => amount(Number((size / 2 ** 30).toPrecision(3)), 'GB');
  const cause = `resolution ${resolution}${overridden.length > 0 ? ` with your ${overridden.join(', ')}` : ''}`;
  return new InputError(
    `The run is too large for memory: ${cause} has about ${amount(Math.round(dof))} unknowns and needs ${gigabytes(bytes)}, ` +
      `but the limit here is ${gigabytes(limit)}. Choose a coarser resolution, or a machine with more memory.`,
  );
}
