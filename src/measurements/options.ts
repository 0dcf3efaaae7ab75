import * as z from 'zod';
import type { Case, FallCase } from '../cases/case.js';
import { editable, type Editable } from '../cases/edit.js';
import { validate } from '../cases/validate.js';
import { InputError } from '../errors.js';
import type { MeasureOptions } from './types.js';

const column = z
  .union([z.string().min(1), z.int().min(1)])
  .meta({ expected: 'a heading, or a position counted from 1' });

const nameOrNumber = z.union([z.string().min(1), z.number()]);

const schema = z.strictObject({
  sheet: column.meta({ expected: 'a name, or a position counted from 1' }).optional(),
  variable: z.string().min(1).optional(),
  track: nameOrNumber.optional(),
  from: nameOrNumber.optional(),
  to: nameOrNumber.optional(),
  timeColumn: column.optional(),
  heightColumn: column.optional(),
  timeUnit: z.enum(['s', 'ms', 'us', 'min']).optional(),
  frameRate: z.number().positive().meta({ unit: 'frames per second' }).optional(),
  heightUnit: z
    .union([z.enum(['m', 'cm', 'mm', 'um', 'in', 'diameter', 'radius']), z.number().positive(), z.number().negative()])
    .meta({ expected: 'm, cm, mm, um, in, diameter, radius, or the metres in one step of the column' })
    .optional(),
  heightIs: z.enum(['gap', 'centre']).optional(),
  floor: z.number().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  label: z.string().max(200).optional(),
});

const rivals = [
  ['timeUnit', 'frameRate'],
  ['heightIs', 'floor'],
] as const;

export function checkOptions(given: MeasureOptions): MeasureOptions {
  const options = validate(schema, given, 'option');
  for (const [one, other] of rivals) {
    if (options[one] !== undefined && options[other] !== undefined)
      throw new InputError(`Give ${option(one)} or ${option(other)}, not both.`);
  }
  return options;
}

/** An option as a message names it, for users of the library and of the command alike. */
export function option(name: keyof MeasureOptions): string {
  const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return flag === name ? `--${flag}` : `--${flag} (${name})`;
}

export function checkFall(setup: Case): Editable<FallCase> {
  const checked = editable(setup);
  if (checked.kind === 'fall') return checked as Editable<FallCase>;
  throw new InputError(`A measurement needs a case of kind fall, such as ptfe6 or rubber22, not ${checked.kind}.`);
}
