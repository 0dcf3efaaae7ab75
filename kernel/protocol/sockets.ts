import { Publisher, Router } from 'zeromq';
import type { Broadcast, Content, Inbound, Request, Transport } from './messages.js';
import { Wire } from './wire.js';

const CHANNELS = ['shell', 'control', 'iopub', 'stdin', 'hb'] as const;
type Channel = (typeof CHANNELS)[number];

/** The file that Jupyter hands to a kernel. */
export type Connection = Record<`${Channel}_port`, number> & {
  transport: string;
  ip: string;
  key: string;
  signature_scheme?: string;
};

/** Nothing is dropped for a slow reader: output is throttled where it is made. */
const OPTIONS = { sendHighWaterMark: 0, linger: 1000 };

/** A kernel's five ZeroMQ sockets. */
export class Sockets implements Transport {
  private readonly sockets = {
    shell: new Router(OPTIONS),
    control: new Router(OPTIONS),
    iopub: new Publisher(OPTIONS),
    stdin: new Router(OPTIONS),
    hb: new Router(OPTIONS),
  };
  /** A socket takes one send at a time. */
  private readonly sending = new Map<Channel, Promise<void>>();
  private readonly wire: Wire;

  constructor(private readonly connection: Connection) {
    this.wire = new Wire(connection.key, connection.signature_scheme ?? 'hmac-sha256');
  }

  async bind(): Promise<void> {
    const { transport, ip } = this.connection;
    const address = (channel: Channel): string =>
      `${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${this.connection[`${channel}_port`]}`;
    await Promise.all(CHANNELS.map((channel) => this.sockets[channel].bind(address(channel))));
  }

  /** Runs until the sockets close. */
  async serve(onRequest: (request: Request) => void, onDropped: () => void): Promise<void> {
    const listen = async (channel: Inbound): Promise<void> => {
      for await (const frames of this.sockets[channel]) {
        try {
          const request = this.wire.decode(frames, channel);
          if (request) onRequest(request);
          else onDropped();
        } catch {
          // JSON nested too deeply to be copied or echoed.
          onDropped();
        }
      }
    };
    const echoHeartbeat = async (): Promise<void> => {
      for await (const frames of this.sockets.hb) this.send('hb', frames);
    };
    await Promise.all([listen('shell'), listen('control'), listen('stdin'), echoHeartbeat()]);
  }

  reply({ header, route }: Request, content: Content): void {
    const type = header.msg_type.replace(/_request$/, '_reply');
    this.send(route!.channel, this.wire.encode({ type, content, parent: header }, route!.identities));
  }

  /** A front end gives its shell and stdin sockets the same identity. */
  ask({ header, route }: Request, prompt: string): void {
    const content = { prompt, password: false };
    this.send('stdin', this.wire.encode({ type: 'input_request', content, parent: header }, route!.identities));
  }

  publish(message: Broadcast): void {
    this.send('iopub', this.wire.encode(message, [Buffer.from(message.type)]));
  }

  async close(): Promise<void> {
    await Promise.all(this.sending.values());
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private send(channel: Channel, frames: Uint8Array[]): void {
    const socket = this.sockets[channel];
    const previous = this.sending.get(channel) ?? Promise.resolve();
    this.sending.set(
      channel,
      previous.then(() => (socket.closed ? undefined : socket.send(frames))),
    );
  }
}
