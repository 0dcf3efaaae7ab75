import { publishStatus, type Broadcast, type Content, type Header, type Request, type Transport } from './messages.js';

const GATHER_MS = 50;

/** Joins runs of text into few messages, and keeps the kernel shown as busy while a cell runs. */
export class Broadcaster implements Transport {
  /** The request of the cell that is running. */
  running: Header | undefined;
  private text: Broadcast | undefined;

  constructor(private readonly sockets: Transport) {}

  reply(request: Request, content: Content): void {
    this.flush();
    this.sockets.reply(request, content);
  }

  ask(request: Request, prompt: string): void {
    this.flush();
    this.sockets.ask(request, prompt);
  }

  publish(message: Broadcast): void {
    if (message.type === 'stream') return this.gather(message);
    this.flush();
    this.sockets.publish(message);
    if (message.type === 'status') this.trackStatus(message);
  }

  private trackStatus({ parent, content }: Broadcast): void {
    const idle = content.execution_state === 'idle';
    if (parent?.msg_type === 'execute_request') this.running = idle ? undefined : parent;
    else if (idle && this.running) publishStatus(this.sockets, 'busy', { header: this.running });
  }

  private gather(message: Broadcast): void {
    const { text } = this;
    if (text && text.content.name === message.content.name && text.parent?.msg_id === message.parent?.msg_id) {
      text.content.text += message.content.text as string;
      return;
    }
    this.flush();
    this.text = message;
    setTimeout(() => this.flush(), GATHER_MS);
  }

  private flush(): void {
    if (this.text) this.sockets.publish(this.text);
    this.text = undefined;
  }
}
