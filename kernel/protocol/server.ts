// The sockets live in this thread, so that heartbeats, output, interrupts and shutdown work during a cell's busy loop.
import { writeSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { Broadcaster } from './broadcaster.js';
import { KERNEL_INFO } from './info.js';
import { publishStatus, type Broadcast, type Content, type Request } from './messages.js';
import { parentHasGone } from './parent.js';
import { Sockets, type Connection } from './sockets.js';

export type ToKernel = { request: Request } | { signal: 'interrupt' | 'ping' | 'terminated' };
export type FromKernel =
  { reply: [Request, Content] } | { ask: [Request, string] } | { publish: Broadcast } | { signal: 'pong' };

/** How long the main thread may ignore an interrupt, and then how long it may take to draw a partial result. */
const FIRST_PATIENCE_MS = 1000;
const LATER_PATIENCE_MS = 10_000;
const EXIT_PATIENCE_MS = 2000;

const sockets = new Sockets(workerData as Connection);
const transport = new Broadcaster(sockets);
const tell = (message: ToKernel): void => parentPort!.postMessage(message);
let pings = 0;
let pongs = 0;

parentPort!.on('message', (message: FromKernel) => {
  if ('reply' in message) transport.reply(...message.reply);
  else if ('ask' in message) transport.ask(...message.ask);
  else if ('publish' in message) transport.publish(message.publish);
  else pongs++;
});

function handle(request: Request): void {
  const answer = (content: Content): void => {
    publishStatus(transport, 'busy', request);
    transport.reply(request, content);
    publishStatus(transport, 'idle', request);
  };
  switch (request.header.msg_type) {
    case 'kernel_info_request':
      return answer(KERNEL_INFO);
    case 'interrupt_request':
      transport.reply(request, { status: 'ok' });
      return void interrupt();
    case 'shutdown_request':
      answer({ status: 'ok', restart: request.content.restart === true });
      return void shutDown();
    default:
      tell({ request });
  }
}

/** Asks first. Code that does not return to the event loop is stopped by force. */
async function interrupt(): Promise<void> {
  const cell = transport.running;
  tell({ signal: 'interrupt' });
  for (let patience = FIRST_PATIENCE_MS; ; patience = LATER_PATIENCE_MS) {
    if (!(await answersWithin(patience))) return terminateExecution();
    if (!cell || transport.running !== cell) return;
  }
}

let terminations = 0;

async function answersWithin(patience: number): Promise<boolean> {
  const [ping, earlier] = [++pings, terminations];
  tell({ signal: 'ping' });
  for (let waited = 0; waited < patience; waited += 50) {
    await sleep(50);
    if (pongs >= ping || terminations > earlier) return true;
  }
  return false;
}

async function terminateExecution(): Promise<void> {
  terminations++;
  const session = new Session();
  session.connectToMainThread();
  // It is refused only while an earlier one is under way.
  await session.post('Runtime.terminateExecution').then(
    () => tell({ signal: 'terminated' }),
    () => {},
  );
  session.disconnect();
}

async function shutDown(): Promise<void> {
  await sockets.close();
  if (!(await answersWithin(EXIT_PATIENCE_MS))) process.kill(process.pid, 'SIGKILL');
  parentPort!.close();
}

function watchParent(): void {
  if (!process.env.JPY_PARENT_PID) return;
  const hasGone = parentHasGone(process.env.JPY_PARENT_PID);
  setInterval(() => hasGone() && void shutDown(), 1000).unref();
}

await sockets.bind();
watchParent();
await sockets.serve(handle, () => writeSync(2, 'plummet: dropped a malformed or wrongly signed message\n'));
