// The program that Jupyter starts: `node main.js CONNECTION_FILE`.
import { readFileSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { Kernel } from './kernel.js';
import type { Request } from './protocol/messages.js';
import type { FromKernel, ToKernel } from './protocol/server.js';

const connection: unknown = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const server = new Worker(new URL('./protocol/server.js', import.meta.url), { workerData: connection });
const tell = (message: FromKernel): void => server.postMessage(message);
const envelopeOf = ({ header, route }: Request): Request => ({ header, route, content: {}, buffers: [] });
const kernel = new Kernel(
  {
    reply: (request, content) => tell({ reply: [envelopeOf(request), content] }),
    ask: (request, prompt) => tell({ ask: [envelopeOf(request), prompt] }),
    publish: (publish) => tell({ publish }),
  },
  false,
);

server.on('message', (message: ToKernel) => {
  if ('request' in message) void kernel.receive(message.request);
  else if (message.signal === 'interrupt') kernel.interrupt();
  else if (message.signal === 'terminated') kernel.abandonCell();
  else tell({ signal: 'pong' });
});
server.on('error', (error) => writeSync(2, `plummet: the kernel's sockets failed: ${error.message}\n`));
server.on('exit', (code) => process.exit(code));
process.on('SIGINT', () => kernel.interrupt());
