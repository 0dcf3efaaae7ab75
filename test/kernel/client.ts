// A small Jupyter client, which starts the kernel as its kernelspec does.
import { spawn } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { Dealer, Subscriber } from 'zeromq';
import { kernelspec } from '#cli/installation/jupyter.js';

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export class Client {
  key = randomUUID();
  messages = [];
  events = new EventEmitter().setMaxListeners(0);
  sockets = {
    shell: new Dealer({ linger: 0, routingId: this.key }),
    stdin: new Dealer({ linger: 0, routingId: this.key }),
    control: new Dealer({ linger: 0 }),
    iopub: new Subscriber(),
  };
  sending = Promise.resolve();
  log = '';

  static async start(folder, { env = {}, argv = kernelspec().argv } = {}) {
    const client = new Client();
    const channels = ['shell', 'control', 'iopub', 'stdin', 'hb'];
    const ports = Object.fromEntries((await freePorts(5)).map((port, index) => [`${channels[index]}_port`, port]));
    const file = join(folder, `${client.key}.json`);
    writeFileSync(file, JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: client.key, ...ports }));
    const [program, ...args] = argv.map((part) => part.replace('{connection_file}', file));
    client.process = spawn(program, args, {
      cwd: folder,
      env: { ...process.env, JPY_PARENT_PID: process.pid, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    client.process.stderr.on('data', (chunk) => (client.log += chunk));
    client.exit = once(client.process, 'exit');
    client.sockets.iopub.subscribe();
    for (const [channel, socket] of Object.entries(client.sockets)) {
      socket.connect(`tcp://127.0.0.1:${ports[`${channel}_port`]}`);
      void client.listen(channel, socket);
    }
    // A subscriber misses what is published before it has joined.
    while (!client.messages.some(({ channel }) => channel === 'iopub')) {
      await client.reply(client.send('kernel_info_request', {}));
      await sleep(20);
    }
    return client;
  }

  async listen(channel, socket) {
    for await (const frames of socket) {
      const [, , header, parent, , content, ...buffers] = frames.slice(
        frames.findIndex((frame) => `${frame}` === '<IDS|MSG>'),
      );
      this.messages.push({
        channel,
        type: JSON.parse(header).msg_type,
        parent: JSON.parse(parent).msg_id,
        content: JSON.parse(content),
        buffers,
      });
      this.events.emit('message');
    }
  }

  frames(parts, key = this.key) {
    return [
      '<IDS|MSG>',
      parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', key)).digest('hex'),
      ...parts,
    ];
  }

  sendFrames(frames, channel = 'shell') {
    this.sending = this.sending.then(() => this.sockets[channel].closed || this.sockets[channel].send(frames));
  }

  send(type, content, { channel = 'shell', buffers = [], key = this.key } = {}) {
    const header = { msg_id: randomUUID(), msg_type: type, session: 'test', version: '5.3' };
    this.sendFrames(
      [
        ...this.frames(
          [header, {}, {}, content].map((part) => JSON.stringify(part)),
          key,
        ),
        ...buffers,
      ],
      channel,
    );
    return header.msg_id;
  }

  async waitFor(matches) {
    const died = this.exit.then(() => sleep(1000));
    while (!this.messages.some(matches)) {
      if (!(await Promise.race([once(this.events, 'message'), died]))) throw new Error(`The kernel died. ${this.log}`);
    }
    return this.messages.find(matches);
  }

  async reply(id) {
    return (await this.waitFor(({ parent, type }) => parent === id && type.endsWith('_reply'))).content;
  }

  request(type, content) {
    return this.reply(this.send(type, content));
  }

  submit(code, options = {}) {
    return this.send('execute_request', { code, stop_on_error: false, ...options });
  }

  /** Submits a cell, and waits until it has printed something. */
  async begin(code, options = {}) {
    const id = this.submit(code, options);
    await this.waitFor(({ parent, type }) => parent === id && ['stream', 'error'].includes(type));
    return id;
  }

  async outcome(id) {
    const reply = await this.reply(id);
    await this.waitFor(({ parent, content }) => parent === id && content.execution_state === 'idle');
    const outputs = this.messages.filter(
      ({ parent, type }) => parent === id && !/^(status|execute_input|execute_reply)$/.test(type),
    );
    const printed = (name) => outputs.map(({ content }) => (content.name === name ? content.text : '')).join('');
    const data = outputs.find(({ type }) => type === 'execute_result')?.content.data;
    const error = reply.traceback && stripVTControlCharacters(reply.traceback.join('\n'));
    return { ...reply, outputs, data, error, stdout: printed('stdout'), stderr: printed('stderr') };
  }

  execute(code, options = {}) {
    return this.outcome(this.submit(code, options));
  }

  /** Runs a cell and types the answers in turn. Its outcome also has the prompts that it showed. */
  async converse(code, ...answers) {
    const id = this.submit(code, { allow_stdin: true });
    const asked = () => this.messages.filter(({ parent, type }) => parent === id && type === 'input_request');
    for (const [index, value] of answers.entries()) {
      await this.waitFor(({ parent, type }) => asked().length > index || (parent === id && type === 'execute_reply'));
      this.send('input_reply', { value }, { channel: 'stdin' });
    }
    return { ...(await this.outcome(id)), prompts: asked().map(({ content }) => content.prompt) };
  }

  /** Runs cells that must succeed, and gives the text of the last one's result. */
  async value(...cells) {
    let outcome;
    for (const code of cells) {
      outcome = await this.execute(code);
      if (outcome.error) throw new Error(outcome.error);
    }
    return outcome.data?.['text/plain'];
  }

  interrupt() {
    return this.reply(this.send('interrupt_request', {}, { channel: 'control' }));
  }

  async stop() {
    this.send('shutdown_request', { restart: false }, { channel: 'control' });
    const [code, signal] = await this.exit;
    for (const socket of Object.values(this.sockets)) socket.close();
    return code ?? signal;
  }
}
