/** The request cannot be served as given. The message names the cause and the fix. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A valid request whose computation could not go on. The message says when, and what to change. */
export class SolverError extends Error {
  override name = 'SolverError';
}

/** A request that one method cannot serve, though another may. Whoever knows the methods adds which. */
export class Unsupported extends InputError {}
