const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

/** A terminal signals the whole process group, and npm passes its own signal on, so one Ctrl-C arrives twice. */
const ECHO_MS = 1000;

/** Ctrl-C or SIGTERM stops the work and keeps what is done. Another, more than a second later, ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  for (const [name, exitCode] of Object.entries(EXIT_CODES)) {
    const stop = (): void => {
      process.exitCode ||= exitCode;
      controller.abort();
      setTimeout(() => process.off(name, stop), ECHO_MS).unref();
    };
    process.on(name, stop);
  }
  return controller.signal;
}
