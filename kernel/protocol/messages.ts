// https://jupyter-client.readthedocs.io/en/stable/messaging.html

export const PROTOCOL_VERSION = '5.3';

export type Content = Record<string, unknown>;

export interface Header {
  msg_id: string;
  msg_type: string;
  [key: string]: unknown;
}

/** The channels on which a front end sends. */
export type Inbound = 'shell' | 'control' | 'stdin';

export interface Request {
  header: Header;
  content: Content;
  buffers: Uint8Array[];
  /** The way back to the sender, over sockets. */
  route?: { channel: Inbound; identities: Uint8Array[] };
}

/** A message for every front end. */
export interface Broadcast {
  type: string;
  content: Content;
  parent: Header | undefined;
  buffers?: Uint8Array[];
}

/** The kernel's side of a connection: ZeroMQ sockets under Jupyter, a pipe under `plummet run`. */
export interface Transport {
  reply(request: Request, content: Content): void;
  /** Asks the sender of a request for a line, which comes as an `input_reply`. */
  ask(request: Request, prompt: string): void;
  publish(message: Broadcast): void;
}

export function publishStatus(transport: Transport, state: 'busy' | 'idle', { header }: Pick<Request, 'header'>): void {
  transport.publish({ type: 'status', content: { execution_state: state }, parent: header });
}

/** A value as it will be sent, so that what JSON cannot hold throws at the caller. */
export function snapshot(content: Content): Content {
  return JSON.parse(JSON.stringify(content));
}
