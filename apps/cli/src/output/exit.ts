export const EXIT_ANSWER_IS_NO = 1;
export const EXIT_BAD_INPUT = 2;

/** Flags that do not go together, or an output that cannot be written. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

// By name, because the tracing package is loaded only when it is asked for.
const USERS_ERRORS = ["UsageError", "InputError", "OptionError", "ClockRangeError", "ExportError"];

/** Whether the message says all that the user needs. Any other error is our bug, and keeps its stack. */
export function isUsersError(error: unknown): error is Error {
  return error instanceof Error && USERS_ERRORS.includes(error.name);
}
