import { parse } from 'yaml';
import { decodeText } from '../../src/cases/text.js';
import { isRecord } from '../../src/cases/validate.js';
import { InputError } from '../../src/errors.js';
import { readBounded } from '../../src/runs/case-file.js';
import type { Assignments } from './assignments.js';

const MAX_BYTES = 2 ** 20;

/** Reads papermill's parameter file: names and values in YAML, of which JSON is a part. */
export async function readParameterFile(path: string): Promise<Assignments> {
  const text = decodeText(await readBounded(path, MAX_BYTES), path).replace(/\r\n?/g, '\n');
  let values: unknown;
  try {
    values = parse(text, { merge: true, logLevel: 'error' }) ?? {};
    // An alias can make a value that contains itself.
    JSON.stringify(values);
  } catch (error) {
    throw new InputError(`${path} is neither YAML nor JSON: ${(error as Error).message.replace(/:?\n[^]*/, '')}.`);
  }
  if (!isRecord(values)) throw new InputError(`${path} must give names and values, as in "viscosity: 0.01".`);
  return values;
}
