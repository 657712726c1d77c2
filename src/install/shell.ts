/** One word for a POSIX shell, whatever the text holds. */
export const shellQuote = (text: string): string =>
  /^[\w./@:+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
