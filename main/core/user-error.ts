/** Something the user can put right. Its message is shown as it is, never with a stack trace. */
export class UserError extends Error {}

/** Undefined where `work` throws a `UserError`. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
