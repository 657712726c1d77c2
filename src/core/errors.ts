/** A failure that the user can mend. Its message names the place, the cause and the way out. */
export class NumbumpError extends Error {
  override name = 'NumbumpError';
}
