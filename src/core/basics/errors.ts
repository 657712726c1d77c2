/** An error that the user can fix. Its message says where it is, what happened and what to do. */
export class NumbumpError extends Error {
  override name = 'NumbumpError';
}

/** A `catch` handler that turns an error in the user's input into undefined. Any other error is thrown again. */
export function ignoreFault(error: unknown): undefined {
  if (!(error instanceof NumbumpError)) throw error;
}

export function unlessFault<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return ignoreFault(error);
  }
}
