import { types } from 'node:util';
import type { MimeBundle } from '../../src/views/display.js';

/** The only types under which nbformat allows more than a string. */
const JSON_TYPE = /^application\/(.*\+)?json$/;
const TEXT_TYPE = /^text\/|[/+](xml|javascript)$/;

/** A bundle as nbformat stores it: JSON as it is, text as a string, and other bytes in base64. */
export function storable(bundle: MimeBundle): MimeBundle {
  const given = Object.entries(bundle).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([type, value]) => [type, encode(type, value)]));
}

function encode(type: string, value: unknown): unknown {
  const bytes = bytesOf(value);
  if (JSON_TYPE.test(type)) return bytes ? JSON.parse(bytes.toString()) : value;
  if (bytes) return bytes.toString(TEXT_TYPE.test(type) ? 'utf8' : 'base64');
  if (Array.isArray(value) && value.every((line) => typeof line === 'string')) return value.join('');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function bytesOf(value: unknown): Buffer | undefined {
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? Buffer.from(value) : undefined;
}
