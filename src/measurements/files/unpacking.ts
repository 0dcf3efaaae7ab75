import { InputError } from '../../errors.js';

/** Of all that a packed file holds. */
export const MOST_UNPACKED = 50 * 2 ** 20;

export function tooLargeUnpacked(): InputError {
  return new InputError(
    `The file unpacks to more than the limit of ${MOST_UNPACKED / 2 ** 20} MB. Save the one fall in a file of its own.`,
  );
}

/** Turns whatever a reader throws at a broken file into a refusal. */
export async function orDamaged<T>(kind: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(`This ${kind} cannot be read (${cause.slice(0, 100)}). Save it again, or as CSV.`);
  }
}
