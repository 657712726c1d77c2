/** A failure that the user can mend. Its message names the place, the cause and the way out. */
export class NumbumpError extends Error {
  override name = 'NumbumpError';
}

/** For `catch`, where a fault in the user's input means no more than "no answer". A bug is still thrown. */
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
