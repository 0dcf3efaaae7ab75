import type { z } from 'zod';
import { decodeText, parseJson } from '../cases/text.js';
import { isRecord, quote } from '../cases/validate.js';
import { InputError } from '../errors.js';
import { readBounded } from './case-file.js';
import { sizeOf } from './limits.js';

const MANIFEST_DEPTH = 16;

interface ManifestFormat {
  format: string;
  /** The present one. */
  version: number;
  mostBytes: number;
}

/** Reads the JSON file that describes one of our folders, in any version up to the present one. */
export async function readManifest<T>(
  path: string,
  { format, version, mostBytes }: ManifestFormat,
  schema: z.ZodType<T>,
): Promise<T> {
  // A pipe in its place would keep the reader waiting.
  sizeOf(path);
  const content = parseJson(decodeText(await readBounded(path, mostBytes), path), path, MANIFEST_DEPTH);
  if (!isRecord(content) || content.format !== format)
    throw new InputError(`${path} does not have the format ${format}.`);
  if (!(Number(content.version) <= version)) {
    throw new InputError(
      `${path} has version ${quote(content.version)}, and this Plummet reads up to ${version}: upgrade it.`,
    );
  }
  const { data, error } = schema.safeParse(content);
  if (error) throw new InputError(`${path} is damaged at ${error.issues[0].path.join('.')}.`);
  return data;
}
