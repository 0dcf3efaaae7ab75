// The kernel of a headless run. It speaks over the pipe to its parent, and opens no port.
import { Kernel } from '../kernel.js';
import type { Broadcast, Request } from '../protocol/messages.js';

// The reply says nothing that the broadcasts do not, and no request allows input.
const kernel = new Kernel(
  { reply: () => {}, ask: () => {}, publish: (message: Broadcast) => process.send!(message) },
  true,
);

process.on('message', (request: Request) => void kernel.receive(request));
process.on('disconnect', () => process.exit());
