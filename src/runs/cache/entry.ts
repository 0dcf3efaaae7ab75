import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { Deserializer, Serializer } from 'node:v8';

const ENTRY_VERSION = 1;
const HEADER_BYTES = 4096;

export type EntryKind = 'result' | 'checkpoint';

/** The first line of an entry's file. Its value follows as a structured clone. */
interface Header {
  format: `plummet.${EntryKind}`;
  version: number;
  label: string;
  sha256: string;
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

export function encodeEntry(kind: EntryKind, label: string, value: unknown): Uint8Array {
  // Unlike `v8.serialize`, this gives back each array in a buffer of its own, not as a view of the whole file.
  const writer = new Serializer();
  const lineWith = (hash: string): Buffer => {
    const header: Header = {
      format: `plummet.${kind}`,
      version: ENTRY_VERSION,
      label: label.slice(0, 500),
      sha256: hash,
    };
    return Buffer.from(`${JSON.stringify(header)}\n`);
  };
  // The first line is filled in afterwards, which saves a copy of the rest.
  const blank = lineWith(sha256(''));
  writer.writeRawBytes(blank);
  writer.writeHeader();
  writer.writeValue(value);
  const entry = writer.releaseBuffer();
  entry.set(lineWith(sha256(entry.subarray(blank.length))));
  return entry;
}

/** Throws for a file that is cut short, altered, or of a later version. */
export function readEntry<T>(path: string): T {
  const bytes = readFileSync(path);
  const header = headerOf(bytes);
  const body = bytes.subarray(bytes.indexOf('\n') + 1);
  if (header.version !== ENTRY_VERSION || header.sha256 !== sha256(body)) throw new Error(`${path} is damaged.`);
  const reader = new Deserializer(body);
  reader.readHeader();
  return reader.readValue() as T;
}

/** Reads the first line alone. */
export function readLabel(path: string): string {
  const start = Buffer.alloc(HEADER_BYTES);
  try {
    const file = openSync(path, 'r');
    readSync(file, start);
    closeSync(file);
    return headerOf(start).label;
  } catch {
    return '(damaged)';
  }
}

function headerOf(bytes: Buffer): Header {
  return JSON.parse(bytes.toString('utf8', 0, bytes.indexOf('\n'))) as Header;
}
