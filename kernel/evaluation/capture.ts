import { Console } from 'node:console';
import { syncBuiltinESMExports } from 'node:module';
import { captureChildren } from './children.js';
import type { Outputs } from './outputs.js';
import type { Prompts } from './prompts.js';
import { captureInput } from './stdin.js';
import type { Tracebacks } from './traceback.js';

/** Joins this process's standard streams to the notebook, and keeps a stray error from ending the kernel. */
export function captureStreams(outputs: Outputs, prompts: Prompts, tracebacks: Tracebacks): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const decoder = new TextDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      outputs.write(name, typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true }));
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }
  const { stdout, stderr } = process;
  Object.assign(console, new Console({ stdout, stderr, colorMode: false, ignoreErrors: false }));
  captureChildren(outputs);
  captureInput(prompts);
  syncBuiltinESMExports();

  const report = (error: unknown): void =>
    outputs.write('stderr', `Uncaught ${tracebacks.describe(error).traceback.join('\n')}\n`);
  process.on('uncaughtException', report).on('unhandledRejection', report);
}
