import { CommanderError } from 'commander';

const FAILED = 1;
const BAD_INPUT = 2;

/** Prints one message for an error that ended a command, and returns the exit code. */
export function reportFailure(error: unknown): number {
  // Commander has already printed its message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (process.env.PLUMMET_DEBUG) console.error(error);
  else console.error(`plummet: ${error instanceof Error ? error.message : String(error)}`);
  // By name, because an error that crossed from a worker has lost its class.
  return error instanceof Error && error.name === 'InputError' ? BAD_INPUT : FAILED;
}
