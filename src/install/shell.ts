/** Quotes any text so that a POSIX shell reads it as one word. */
export const shellQuote = (text: string): string =>
  /^[\w./@:+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
