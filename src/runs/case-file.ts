import { createReadStream } from 'node:fs';
import type { Case } from '../cases/case.js';
import { cases, presetNames, type PresetName } from '../cases/catalogue.js';
import { editable, type Editable } from '../cases/edit.js';
import { decodeText, parseJson } from '../cases/text.js';
import { suggestion } from '../suggestion.js';
import { InputError } from '../errors.js';

const CASE_FILE_BYTES = 2 ** 20;
const CASE_FILE_DEPTH = 16;

/** The checked case that a preset's name or a JSON file's path stands for. */
export async function loadCase(source: string): Promise<Editable<Case>> {
  const content = await readCaseSource(source);
  try {
    return editable(content as Case);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}

/** A preset or a file's JSON, unchecked, for callers that change it first. */
export async function readCaseSource(source: string): Promise<unknown> {
  if (Object.hasOwn(cases, source)) return cases[source as PresetName];
  const missing = /[./\\]/.test(source)
    ? undefined
    : `No preset or file is named ${source}: ${suggestion(source, presetNames)}`;
  const bytes = await readBounded(source, CASE_FILE_BYTES, missing);
  return parseJson(decodeText(bytes, source), source, CASE_FILE_DEPTH);
}

/** Reads a user's file, or pipe, and gives up as soon as it passes the limit. */
export async function readBounded(
  path: string,
  limit: number,
  missing = `There is no file ${path}.`,
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: limit })) chunks.push(chunk);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new InputError(missing);
    throw new InputError(code === 'EISDIR' ? `${path} is a folder, not a file.` : `Cannot read ${path}: ${message}.`);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > limit) throw new InputError(`${path} is larger than the limit of ${limit / 2 ** 20} MB.`);
  return bytes;
}
