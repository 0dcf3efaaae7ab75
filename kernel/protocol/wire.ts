import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import { PROTOCOL_VERSION, type Broadcast, type Content, type Header, type Inbound, type Request } from './messages.js';

const DELIMITER = Buffer.from('<IDS|MSG>');

/** Turns messages into signed ZeroMQ frames and back. */
export class Wire {
  private readonly session = randomUUID();
  private readonly hash: string;

  constructor(
    private readonly key: string,
    scheme: string,
  ) {
    this.hash = scheme.replace(/^hmac-/, '');
  }

  encode({ type, content, parent, buffers = [] }: Broadcast, identities: Uint8Array[]): Uint8Array[] {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.session,
      username: 'plummet',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent ?? {}, {}, content].map((part) => Buffer.from(JSON.stringify(part)));
    return [...identities, DELIMITER, this.sign(parts), ...parts, ...buffers];
  }

  /** Undefined for a message that is malformed or wrongly signed. */
  decode(frames: Buffer[], channel: Inbound): Request | undefined {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4) return undefined;
    const expected = this.sign(parts);
    if (this.key && (signature.length !== expected.length || !timingSafeEqual(signature, expected))) return undefined;

    const [header, parent, metadata, content] = parts.map(parseObject);
    if (typeof header?.msg_id !== 'string' || typeof header.msg_type !== 'string' || !parent || !metadata || !content)
      return undefined;
    return {
      header: header as Header,
      content,
      buffers: frames.slice(start + 6),
      route: { channel, identities: frames.slice(0, start) },
    };
  }

  /** The signature covers the four JSON frames, and not the buffers. */
  private sign(parts: Buffer[]): Buffer {
    if (!this.key) return Buffer.alloc(0);
    return Buffer.from(parts.reduce((hmac, part) => hmac.update(part), createHmac(this.hash, this.key)).digest('hex'));
  }
}

function parseObject(frame: Buffer): Content | undefined {
  try {
    const value = JSON.parse(frame.toString());
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
